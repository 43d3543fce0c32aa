import { excerpt } from '../errors/excerpt.js';
import type { TabularWarning } from '../options/options.js';
import { invalidOption, type Settings } from '../options/settings.js';
import type { Detected } from '../scan/grammar.js';
import { findHeader } from './find-header.js';
import { TableSearch } from './find-table.js';
import type { LineCursor, Pausable } from './line-cursor.js';
import { isIgnored, textOf, usableDelimiters } from './line-split.js';
import type { Expectation, FileLayout } from './plan.js';
import { refuseRecordsAbove } from './records-above.js';
import { SAMPLE_BYTES } from './sample.js';

/** Excel's way to name the delimiter in the file. With the flag `i` beside `u`, it would be slow to compile. */
export const SEP_LINE = /^[Ss][Ee][Pp]=([^"']) *$/u;

function refuseUtf16(lines: LineCursor, index: number, text: string): void {
  if (!/^(?:[^\0]\0){2}|^(?:\0[^\0]){2}/.test(text) || lines.input.isText) return;
  const encoding = text[0] === '\0' ? 'utf-16be' : 'utf-16le';
  const reason = `this looks like UTF-16 without a byte-order mark; set encoding: '${encoding}'`;
  throw lines.error('INVALID_ENCODING', reason, index);
}

function passedOver(text: string, line: number): TabularWarning {
  const message = `line ${line} comes before the table and was passed over: ${excerpt(text)}`;
  return { code: 'SKIPPED_LINE', line, message };
}

/** Settles the dialect, and consumes what comes before the header, or before the first record. */
export function* planLayout(
  lines: LineCursor,
  settings: Settings,
  expectation: Expectation,
  warn: (warning: TabularWarning) => void,
): Pausable<FileLayout> {
  const { header, model } = expectation;
  const given = settings.delimiter;
  for (let left = settings.skipLines ?? 0; left > 0 && (yield* lines.skip());) left--;
  if (given && !header) return { dialect: { delimiter: given }, firstLine: lines.firstLine };

  let index = 0;
  let text: string | undefined;
  for (let line; text === undefined && (line = yield* lines.line(index)) && line.start < SAMPLE_BYTES;) {
    const current = textOf(lines, line);
    if (!settings.encoding) refuseUtf16(lines, index, current);
    const named = lines.firstLine + index === 1 ? SEP_LINE.exec(current)?.[1] : undefined;
    if (named && usableDelimiters(settings, [named])[0] === named) {
      settings = { ...settings, delimiter: named };
      warn(passedOver(current, 1));
      yield* lines.consume(1);
    } else if (line.isCut || !isIgnored(current, settings)) {
      text = current;
    } else if (header) {
      yield* lines.consume(1);
    } else {
      index++;
    }
  }

  const [fallback] = usableDelimiters(settings);
  if (!fallback) throw invalidOption('option delimiter is needed with these options');
  let titles = 0;
  let dialect: Detected = { delimiter: fallback };
  const found = text !== undefined && model ? yield* findHeader(lines, settings, model) : undefined;
  if (found) {
    if (!found.match.missing.length) yield* refuseRecordsAbove(lines, settings, model!, found);
    ({ index: titles, dialect } = found);
  } else if (text !== undefined) {
    [titles, dialect] = yield* new TableSearch(lines, index, text, settings, expectation).run();
  }
  for (let before = 0; before < titles; before++) {
    const title = textOf(lines, (yield* lines.line(before))!);
    if (!isIgnored(title, settings)) warn(passedOver(title, lines.firstLine + before));
  }
  yield* lines.consume(titles);

  const notes = [
    !given && dialect.delimiter !== ',' && `the delimiter is ${excerpt(dialect.delimiter)}`,
    dialect.quote && `the quote is ${excerpt(dialect.quote)}`,
    dialect.spaceAfterDelimiter && 'a space follows each delimiter',
    dialect.mergeDelimiters && 'a run of spaces is one delimiter',
  ];
  for (const message of notes) if (message) warn({ code: 'DETECTED_DIALECT', message });
  return { dialect, firstLine: lines.firstLine };
}
