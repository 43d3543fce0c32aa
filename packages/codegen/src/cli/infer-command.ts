import type { Command } from 'commander';
import { inferClass } from '../infer/infer-class.js';
import type { InferredClass } from '../infer/inferred-class.js';
import { classNameFor, isClassName } from '../infer/names.js';
import { printClass } from '../infer/print-class.js';
import { withAttempts } from './attempts.js';
import { addDialectFlags, type DialectFlags, formatOf } from './dialect-flags.js';
import { openInput } from './input-file.js';
import { withProgressBar } from './progress-bar.js';
import { print, printNote, UsageError } from './terminal.js';

interface Flags extends DialectFlags {
  readonly name?: string;
}

const EXAMPLES = `
Examples:
  tabulon infer orders.csv --name Order > src/order.ts
  tabulon infer export.csv --locale en-GB     read 01/02/2024 with the day first
  unzip -p data.zip | tabulon infer - --name Sale

Exit status: 0 done, 1 the file cannot be read as a table, 2 misuse.`;

export function addInferCommand(program: Command): void {
  const command = program
    .command('infer')
    .description('print a record class that reads every row of a file')
    .argument('<file>', 'a CSV or TSV file, plain or .gz; - for standard input')
    .option('-n, --name <name>', 'the name of the class (default: from the name of the file)')
    .option('--locale <tag>', 'how numbers and dates are spelled, such as de-DE (default: as the cells show)')
    .option('--time-zone <name>', 'the zone of times that have none, such as Europe/Paris (default: UTC)');
  addDialectFlags(command).addHelpText('after', EXAMPLES).action(run);
}

async function run(path: string, { name = classNameFor(path), ...flags }: Flags): Promise<void> {
  if (!isClassName(name)) throw new UsageError(`--name "${name}" cannot name a class; try one such as Order`);
  const input = openInput(path);
  await withAttempts(input, formatOf(flags), async (chunks, format, guesses) => {
    const found = await withProgressBar(input.size, (onProgress) =>
      inferClass(name, chunks, format, { name: input.name, onProgress }),
    );
    const inferred = { ...found, notes: [...guesses, ...found.notes] };
    print(printClass(inferred));
    // A terminal has just shown them, as comments.
    if (!process.stdout.isTTY) printNotes(inferred);
  });
}

function printNotes({ notes, members }: InferredClass): void {
  [...notes, ...members.flatMap(({ key, note }) => (note ? `${key}: ${note}` : []))].forEach(printNote);
}
