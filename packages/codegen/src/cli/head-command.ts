import type { Command } from 'commander';
import { type FormatOptions, handlers, type ReaderDialect, readRecords } from 'tabulon';
import { peek } from '../infer/peek.js';
import { readStart } from '../infer/read-start.js';
import { printable } from '../output/format-diagnostic.js';
import { withAttempts } from './attempts.js';
import { addDialectFlags, type DialectFlags, formatOf, inFlagTerms, wholeNumber } from './dialect-flags.js';
import { openInput } from './input-file.js';
import { colorsFor, count, print, printNote } from './terminal.js';
import { formatTable } from './text-table.js';

interface Flags extends DialectFlags {
  readonly rows: number;
  readonly json?: boolean;
}

/** The start of a file, as far as it could be read. */
interface Head {
  readonly headers: readonly string[] | undefined;
  readonly rows: readonly string[][];
  readonly dialect: ReaderDialect | undefined;
  readonly notes: readonly string[];
}

const EXAMPLES = `
Examples:
  tabulon head export.csv
  tabulon head export.csv.gz --rows 100 --json | jq .name

Exit status: 0 done, 1 the file cannot be read as a table, 2 misuse.`;

export function addHeadCommand(program: Command): void {
  const command = program
    .command('head')
    .description('show the first rows of a file as a table, and what was detected')
    .argument('<file>', 'a CSV or TSV file, plain or .gz; - for standard input')
    .option('-n, --rows <count>', 'how many rows to show', wholeNumber, 10)
    .option('--json', 'print each record as JSON, one a line');
  addDialectFlags(command).addHelpText('after', EXAMPLES).action(run);
}

async function run(path: string, { rows: take, json, ...flags }: Flags): Promise<void> {
  const input = openInput(path);
  let head: Head | undefined;
  const show = (): void => head && (json ? printRecords(head) : printTable(head));

  async function read(
    chunks: AsyncIterable<Uint8Array>,
    given: FormatOptions,
    guesses: readonly string[],
  ): Promise<void> {
    const [sample, whole] = await peek(chunks);
    const { format, notes } = readStart(sample, given);
    const reader = readRecords(handlers.array(), whole, { header: true, ...format, take, name: input.name });
    const rows: string[][] = [];
    try {
      for await (const cells of reader) rows.push(cells);
    } finally {
      const { headers, dialect, warnings } = reader;
      const told = warnings
        .filter(({ code }) => !code.startsWith('DETECTED_'))
        .map(({ message }) => inFlagTerms(message));
      head = {
        headers,
        rows,
        dialect,
        notes: [...guesses, ...notes.map((note) => note.replace('infer with --', 'use --')), ...told],
      };
    }
    show();
  }
  await withAttempts(input, formatOf(flags), read, () => head?.rows.length && show());
}

function printTable({ headers, rows, dialect, notes }: Head): void {
  const { bold, dim } = colorsFor(process.stdout);
  const lines = formatTable(headers, rows, process.stdout.columns || undefined);
  lines.forEach((line, index) => print(headers && !index ? bold(line) : line));
  const width = rows.reduce((most, cells) => Math.max(most, cells.length), headers?.length ?? 0);
  const { encoding = 'utf-8', delimiter = ',', quote = '"', mergeDelimiters } = dialect ?? {};
  const facts = [
    `${count(rows.length, 'row')} of ${count(width, 'column')}`,
    `encoding ${encoding}`,
    `delimiter ${delimiter === '\t' ? 'tab' : JSON.stringify(delimiter)}${mergeDelimiters ? ', merged' : ''}`,
    quote !== '"' && `quote ${quote ?? 'none'}`,
    !headers && 'no header',
  ];
  if (lines.length) print('');
  for (const line of [facts.filter(Boolean).join(', '), ...notes]) print(dim(printable(line)));
}

/** A key for each column. Where a name is missing or taken, the column's number keeps its cells from being lost. */
function keysOf(headers: readonly string[], width: number): string[] {
  const keys = new Set<string>();
  for (let at = 0; at < Math.max(width, headers.length); at++) {
    let key = headers[at] ?? '';
    while (!key || keys.has(key) || (key !== headers[at] && headers.includes(key)))
      key = `${key || 'column'}_${at + 1}`;
    keys.add(key);
  }
  return [...keys];
}

function printRecords({ headers, rows, notes }: Head): void {
  const keys =
    headers &&
    keysOf(
      headers,
      rows.reduce((most, cells) => Math.max(most, cells.length), 0),
    );
  for (const cells of rows) {
    // An object would put names such as 2024 first.
    const members = keys && cells.map((cell, at) => `${JSON.stringify(keys[at])}:${JSON.stringify(cell)}`);
    print(printable(members ? `{${members.join()}}` : JSON.stringify(cells)));
  }
  notes.forEach(printNote);
}
