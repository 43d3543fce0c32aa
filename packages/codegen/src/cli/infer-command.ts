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
import { Replay } from './replay.js';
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
  const replay = input.isRereadable ? undefined : new Replay(input.chunks);
  try {
    parse(handlers.array(), '', { ...format, header: false }); // Checks the flags before any input is awaited.
    const inferred = await inferFrom(name, input, format, replay);
    print(printClass(inferred));
    // A terminal has just shown them, as comments.
    if (!process.stdout.isTTY) printNotes(inferred);
  } catch (error) {
    if (!(error instanceof TabularError) || error.code === 'INVALID_OPTION')
      throw asUsageError(error, input.name);
    printError(inFlagTerms(error.message));
    process.exitCode = ExitCode.failed;
  } finally {
    await replay?.close();
  }
}

/** What to try after an error: other options, and the note that goes with them. */
function secondTry(
  error: TabularError,
  input: InputFile,
  format: FormatOptions,
): [FormatOptions, string] | undefined {
  if (/_QUOTE|LONG_ROW/.test(error.code) && !format.escape && error.raw?.includes(`\\${format.quote ?? '"'}`))
    return [{ ...format, escape: '\\' }, `A backslash escapes a quote, first on line ${error.line}.`];
  const mayGuess = input.isRereadable && !format.encoding && !format.fallbackEncoding;
  const isEncoding = error.code === 'INVALID_ENCODING' && !/may be \S+ or /.test(error.reason);
  const encoding = mayGuess && isEncoding && /encoding: '([\w-]+)'/.exec(error.reason)?.[1];
  if (!encoding) return undefined;
  return [
    // As a fallback it lets the class read the same data once that is saved as UTF-8.
    { ...format, [/^utf/.test(encoding) ? 'encoding' : 'fallbackEncoding']: encoding },
    `The file is not UTF-8, and ${encoding} is a guess: check its letters, or infer with --encoding.`,
  ];
}

/** Starts again where an error shows an encoding or an escape that the file's start did not. */
async function inferFrom(
  name: string,
  input: InputFile,
  format: FormatOptions,
  replay?: Replay,
): Promise<InferredClass> {
  try {
    return await withProgressBar(input.size, (onProgress) =>
      inferClass(name, replay ?? input.chunks, format, { name: input.name, onProgress }),
    );
  } catch (error) {
    const next =
      error instanceof TabularError && replay?.isWhole !== false && secondTry(error, input, format);
    if (!next) throw error;
    const inferred = await inferFrom(name, input, next[0], replay);
    return { ...inferred, notes: [next[1], ...inferred.notes] };
  }
}

function printNotes({ notes, members }: InferredClass): void {
  const label = colorsFor(process.stderr).yellow('note');
  for (const text of [...notes, ...members.flatMap(({ key, note }) => (note ? `${key}: ${note}` : []))]) {
    process.stderr.write(`${label}: ${printable(text)}\n`);
  }
}
