import type { Command } from 'commander';
import { type FormatOptions, handlers, parse, TabularError } from 'tabulon';
import { inferClass } from '../infer/infer-class.js';
import type { InferredClass } from '../infer/inferred-class.js';
import { classNameFor, isClassName } from '../infer/names.js';
import { printClass } from '../infer/print-class.js';
import { printable } from '../output/format-diagnostic.js';
import { addDialectFlags, type DialectFlags, formatOf, inFlagTerms } from './dialect-flags.js';
import { asUsageError, type InputFile, openInput } from './input-file.js';
import { withProgressBar } from './progress-bar.js';
import { colorsFor, ExitCode, print, printError, UsageError } from './terminal.js';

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
    .option(
      '--locale <tag>',
      'how numbers and dates are spelled, such as de-DE (default: as the cells show)',
    );
  addDialectFlags(command).addHelpText('after', EXAMPLES).action(run);
}

async function run(path: string, { name = classNameFor(path), ...flags }: Flags): Promise<void> {
  if (!isClassName(name)) throw new UsageError(`--name "${name}" cannot name a class; try one such as Order`);
  const input = openInput(path);
  const format = formatOf(flags);
  try {
    parse(handlers.array(), '', { ...format, header: false }); // Checks the flags before any input is awaited.
    const inferred = await inferInAnyEncoding(name, input, format);
    print(printClass(inferred));
    // A terminal has just shown them, as comments.
    if (!process.stdout.isTTY) printNotes(inferred);
  } catch (error) {
    if (!(error instanceof TabularError) || error.code === 'INVALID_OPTION')
      throw asUsageError(error, input.name);
    printError(inFlagTerms(error.message));
    process.exitCode = ExitCode.failed;
  }
}

/** Where the reader names just one likely encoding, tries again with it, and says that it is a guess. */
async function inferInAnyEncoding(
  name: string,
  input: InputFile,
  format: FormatOptions,
): Promise<InferredClass> {
  const infer = (options: FormatOptions): Promise<InferredClass> =>
    withProgressBar(input.size, (onProgress) =>
      inferClass(name, input.chunks, options, { name: input.name, onProgress }),
    );
  try {
    return await infer(format);
  } catch (error) {
    const mayGuess = input.isRereadable && !format.encoding && !format.fallbackEncoding;
    const isEncoding =
      error instanceof TabularError &&
      error.code === 'INVALID_ENCODING' &&
      !/may be \S+ or /.test(error.reason);
    const encoding = mayGuess && isEncoding && /encoding: '([\w-]+)'/.exec(error.reason)?.[1];
    if (!encoding) throw error;
    // As a fallback it lets the class read the same data once that is saved as UTF-8.
    const inferred = await infer({
      ...format,
      [/^utf/.test(encoding) ? 'encoding' : 'fallbackEncoding']: encoding,
    });
    const note = `The file is not UTF-8, and ${encoding} is a guess: check its letters, or infer with --encoding.`;
    return { ...inferred, notes: [note, ...inferred.notes] };
  }
}

function printNotes({ notes, members }: InferredClass): void {
  const label = colorsFor(process.stderr).yellow('note');
  for (const text of [...notes, ...members.flatMap(({ key, note }) => (note ? `${key}: ${note}` : []))]) {
    process.stderr.write(`${label}: ${printable(text)}\n`);
  }
}
