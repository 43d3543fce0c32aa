import { type FormatOptions, handlers, parse, TabularError } from 'tabulon';
import { guessEncoding } from '../infer/guess-encoding.js';
import { inFlagTerms } from './dialect-flags.js';
import { asUsageError, type InputFile } from './input-file.js';
import { Replay } from './replay.js';
import { ExitCode, printError } from './terminal.js';

type Chunks = AsyncIterable<Uint8Array>;

/** What to try after an error: other options, and the note that goes with them. */
async function secondTry(
  error: TabularError,
  chunks: Chunks,
  format: FormatOptions,
): Promise<[FormatOptions, string] | undefined> {
  if (/_QUOTE|LONG_ROW/.test(error.code) && !format.escape && error.raw?.includes(`\\${format.quote ?? '"'}`))
    return [{ ...format, escape: '\\' }, `A backslash escapes a quote, first on line ${error.line}.`];
  // The reader advises no encoding for what is damaged UTF-8, or no text at all.
  const mayGuess = error.code === 'INVALID_ENCODING' && !format.encoding && !format.fallbackEncoding;
  const advised = mayGuess && /encoding: '([\w-]+)'/.exec(error.reason)?.[1];
  if (!advised) return undefined;
  if (advised.startsWith('utf'))
    return [{ ...format, encoding: advised }, `The file is not UTF-8, and ${advised} is a guess.`];
  const { encoding, words } = await guessEncoding(chunks);
  return [
    // As a fallback it lets a class read the same data once that is saved as UTF-8.
    { ...format, fallbackEncoding: encoding },
    `The file is not UTF-8, and ${encoding} is a guess: check its letters (${words.join(', ')}), or use --encoding.`,
  ];
}

/**
 * Runs a command's work on its input, and again where an error shows an encoding or an escape that the file's start did
 * not; `notes` then says so. A fault of the file is printed, and sets the exit status.
 */
export async function withAttempts(
  input: InputFile,
  given: FormatOptions,
  work: (chunks: Chunks, format: FormatOptions, notes: readonly string[]) => Promise<void>,
  onFault?: () => void,
): Promise<void> {
  const replay = input.isRereadable ? undefined : new Replay(input.chunks);
  const chunks = replay ?? input.chunks;
  // The search for an encoding reads on, and may pass what can be kept of a pipe.
  const canReread = (): boolean => replay?.isWhole ?? true;
  async function attempt(format: FormatOptions, notes: readonly string[]): Promise<void> {
    try {
      await work(chunks, format, notes);
    } catch (error) {
      const mayRetry = error instanceof TabularError && canReread();
      const next = mayRetry && (await secondTry(error, chunks, format));
      if (!next || !canReread()) throw error;
      await attempt(next[0], [...notes, next[1]]);
    }
  }
  try {
    parse(handlers.array(), '', { ...given, header: false }); // Checks the flags before any input is awaited.
    await attempt(given, []);
  } catch (error) {
    if (!(error instanceof TabularError) || error.code === 'INVALID_OPTION')
      throw asUsageError(error, input.name);
    process.exitCode = ExitCode.failed;
    onFault?.();
    printError(inFlagTerms(error.message));
  } finally {
    await replay?.close();
  }
}
