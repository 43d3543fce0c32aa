import type { Finding, FindingGroup, ValidationResult } from 'tabulon/validate';
import { printable } from '../output/format-diagnostic.js';
import { type colorsFor, count } from './terminal.js';

type Colors = ReturnType<typeof colorsFor>;

/** More kinds of fault than this are only counted. */
const MAX_GROUPS = 50;
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

const visible = (text: string): string => printable(text.replaceAll('\t', '→'));

/** The columns that a text takes in a terminal. */
function widthOf(text: string): number {
  let width = 0;
  for (const character of text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, '')) width += WIDE.test(character) ? 2 : 1;
  return width;
}

function placeOf(name: string, { line, column, field }: Finding): string {
  const cell = column && `column ${column}${field ? ` "${field.slice(0, 60)}"` : ''}`;
  return printable([name, [line && `line ${line}`, cell].filter(Boolean).join(', ')].join(' ').trimEnd());
}

function groupLines(name: string, { count: total, examples }: FindingGroup, colors: Colors): string[] {
  const [first, ...others] = examples;
  const { severity, message, line, column, snippet } = first;
  const paint = severity === 'error' ? colors.red : colors.yellow;
  const lines = [`${paint(severity)}: ${colors.bold(placeOf(name, first))}: ${printable(message)}`];
  if (snippet) {
    const { text, start, end } = snippet;
    const gutter = (label: string): string => colors.dim(`  ${label.padStart(String(line).length)} | `);
    const marker = '^'.repeat(Math.max(1, widthOf(visible(text.slice(start, end)))));
    lines.push(gutter(String(line)) + visible(text));
    if (column) lines.push(gutter('') + ' '.repeat(widthOf(visible(text.slice(0, start)))) + paint(marker));
  }
  // Faults on one line, as in a header, each need their own words.
  if (others.length && others.every((other) => other.line === line)) {
    lines.push(...others.map((other) => `  ${printable(other.message)}`));
    if (total > examples.length) lines.push(`  And ${total - examples.length} more like these.`);
  } else if (others.length) {
    const places = others.map((other) => other.line).join(', ') + (total > examples.length ? ', …' : '');
    const repeats = (total - 1).toLocaleString('en-US');
    lines.push(`  ${repeats} more like this, on line${total > 2 ? 's' : ''} ${places}`);
  }
  return [...lines, ''];
}

/** Gives the text that tells a person the result for one file. */
export function formatReport(name: string, result: ValidationResult, colors: Colors): string {
  const { valid, complete, rowCount, columnCount, errorCount, warningCount, milliseconds } = result;
  const isWarning = ({ examples }: FindingGroup): number => Number(examples[0].severity === 'warning');
  const groups = [...result.groups].sort((first, second) => isWarning(first) - isWarning(second));
  const lines = groups.slice(0, MAX_GROUPS).flatMap((group) => groupLines(name, group, colors));
  if (groups.length > MAX_GROUPS) {
    lines.push(`Not shown: ${count(groups.length - MAX_GROUPS, 'more kind')} of finding. See --json.`, '');
  }
  if (!complete) lines.push('The rest of the file could not be checked.');

  const counts = [
    count(rowCount, 'row'),
    count(columnCount, 'column'),
    count(errorCount, 'error'),
    count(warningCount, 'warning'),
  ];
  const verdict = valid ? colors.green('valid') : colors.red('invalid');
  lines.push(`${printable(name)} is ${verdict}: ${counts.join(', ')} (${Math.ceil(milliseconds)} ms)`);
  return lines.join('\n');
}
