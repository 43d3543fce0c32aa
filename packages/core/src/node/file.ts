import { statSync } from 'node:fs';
import { TabularError } from '../errors/tabular-error.js';
import type { RangedSource } from '../input/ranges.js';
import type { FileSink } from '../output/sink.js';
import { openFileSink } from './file-sink.js';
import { type LocatedFile, locateFile, type Location } from './location.js';
import { readChunks } from './read-async.js';
import { readChunksSync } from './read-sync.js';
import { inTurn } from './turns.js';

/** How a file is written. */
export interface FileOptions {
  /**
   * Adds to the end of the file, and does not replace it. One append is open at a time: `writeRecords` waits for its
   * turn, and the other calls are refused. Default: `false`.
   */
  readonly append?: boolean | undefined;
}

/** A file as a source and as a sink. Each iteration opens it anew, and gives chunks that are the caller's to keep. */
export interface TabularFile extends FileSink, Iterable<Uint8Array>, AsyncIterable<Uint8Array> {
  /** The bytes that iteration will give; `undefined` for gzip, a pipe, a device or a missing file. */
  readonly size: number | undefined;
}

/**
 * A file to read or write, with or without waiting. Nothing is opened until it is used. A name that ends in `.gz`
 * means gzip.
 *
 * Output goes to a temporary file, which replaces the target on success, so a failure leaves the old file whole.
 * A pipe or a device is written directly.
 *
 * @param path - A path, or a `file:` URL.
 * @example
 * ```ts
 * for await (const book of readRecords(Book, file('books.csv'))) console.log(book.title);
 * await writeRecords(Book, file('books.csv.gz', { append: true }), books);
 * ```
 */
export function file(path: string | { readonly href: string }, options: FileOptions = {}): TabularFile {
  const location = locateFile(path);
  const append = appendOption(options);
  const chunks = (of: Location): Iterable<Uint8Array> & AsyncIterable<Uint8Array> => ({
    [Symbol.iterator]: () => readChunksSync(of),
    [Symbol.asyncIterator]: () => readChunks(of),
  });
  const made: TabularFile & RangedSource & LocatedFile = {
    ...chunks(location),
    '~location': location,
    '~open': (request) => chunks({ ...location, request, lends: !location.gzip }),
    get '~seeks'() {
      return sizeOf(location) !== undefined;
    },
    get '~repeats'() {
      const stats = statSync(location.path, { throwIfNoEntry: false });
      return location.descriptor === undefined && (stats?.isFile() ?? true);
    },
    name: location.name,
    '~sink': true,
    get size() {
      return sizeOf(location);
    },
    openSink: () => openFileSink(location, append),
    inTurn: (open) => (append ? inTurn(location.path, open) : open()),
  };
  return made;
}

function appendOption(options: FileOptions): boolean {
  const refuse = (reason: string): TabularError => new TabularError('INVALID_OPTION', reason);
  if (typeof options !== 'object' || options === null)
    throw refuse('the options of file() must be an object');
  const unknown = Object.keys(options).find((key) => key !== 'append');
  if (unknown !== undefined) throw refuse(`unknown option \`${unknown}\`; file() takes only \`append\``);
  const { append = false } = options;
  if (typeof append !== 'boolean') throw refuse('`append` must be true or false');
  return append;
}

function sizeOf({ path, gzip, descriptor }: Location): number | undefined {
  // The files that the kernel makes up do not know their size.
  if (gzip || descriptor !== undefined || /^\/(?:proc|sys)\//.test(path)) return undefined;
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}
