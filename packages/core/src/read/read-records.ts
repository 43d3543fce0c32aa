import { TabularError } from '../errors/tabular-error.js';
import type { TabularSyncSource, TabularSource } from '../input/source.js';
import { asChunk } from '../input/feed.js';
import { guardSource } from '../input/supply.js';
import type { CheckedOptions } from '../model/column-keys.js';
import { isDescribed, type RecordType } from '../model/handler.js';
import type { Typeless } from '../model/typeless.js';
import { resolveHandler } from '../model/registry.js';
import type { ReadOptions, TabularWarning } from '../options/options.js';
import { otherPart, type Part, withPart } from '../options/part.js';
import { resolveSettings, type Settings } from '../options/settings.js';
import type { ReadBinding, ReadingHandler } from './binding.js';
import { openReader } from './model-binding.js';
import { objectReader } from './object-reader.js';
import { PAUSED, RecordDecoder } from './record-decoder.js';
import { type RecordReader, StreamingReader } from './record-reader.js';
import { modelHash } from './resumption.js';
import { keepHiddenClasses } from './specimen.js';

/** What `tryParse` gives. */
export interface ParseResult<T> {
  /** The good records. */
  readonly records: T[];
  /** The first `limits.storedErrors` errors, and one that ended the reading, if any did. */
  readonly errors: TabularError[];
  /** How many errors there were in all. */
  readonly errorCount: number;
  /** What was detected, assumed or passed over, up to `limits.storedErrors`. `tryParse` always gives them. */
  readonly warnings?: TabularWarning[];
}

/** What the engine for a type is made of. `adjust` may replace some of the checked options. */
export function prepareDecoder<T>(
  type: RecordType<T>,
  options: ReadOptions | undefined,
  adjust?: (settings: Settings) => Settings,
): [ReadingHandler<T>, ReadBinding<T>, Settings] {
  keepHiddenClasses();
  const handler: ReadingHandler<T> = resolveHandler(type);
  const model = isDescribed(handler) ? handler.model() : undefined;
  const own = resolveSettings(options, model?.description.options);
  if (own.part && !handler.takesAnyPart && (own.part as Part).model !== modelHash(handler))
    throw otherPart('for another model');
  const given = withPart(own);
  const settings = adjust?.(given) ?? given;
  return [handler, openReader(handler, settings), settings];
}

export function createDecoder<T>(...call: Parameters<typeof prepareDecoder<T>>): RecordDecoder<T> {
  return new RecordDecoder(...prepareDecoder(...call));
}

/**
 * Streams the records of any source, in constant memory.
 *
 * @example
 * ```ts
 * for await (const book of readRecords(Book, file('books.csv'))) console.log(book.title);
 * ```
 */
export function readRecords<T, Type extends RecordType<T> = never, Given = never>(
  type: RecordType<T> | Type,
  source: TabularSource,
  options?: CheckedOptions<ReadOptions, Type, Given>,
): RecordReader<T>;
export function readRecords<T>(
  type: RecordType<T>,
  source: TabularSource,
  options?: ReadOptions,
): RecordReader<T> {
  const decoder = guardSource(source, options, () => createDecoder(type, options));
  return new StreamingReader(decoder, source);
}

/** Whether an error that ended a reading is a fault in the input, rather than in the call or the source. */
export function isInInput(error: unknown): error is TabularError {
  return (
    error instanceof TabularError &&
    (!!error.line || /^(?:MISSING_HEADER|INVALID_GZIP|LIMIT_EXCEEDED)$/.test(error.code))
  );
}

function collect<T>(reader: StreamingReader<T>, records: T[]): T[] {
  reader.refuseReuse();
  for (let record; (record = reader.nextSync()) !== PAUSED;) records.push(record);
  return records;
}

/**
 * Reads all the records of a text, of bytes, or of any other synchronous source. The first bad record throws.
 *
 * @example
 * ```ts
 * const books = parse(Book, 'author,title\nAusten,Emma\n');
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export function parse<T, Type extends RecordType<T> = never, _Given = never>(
  type: RecordType<T> | Type,
  input: TabularSyncSource,
): T[];
/**
 * The same without a type: objects of strings, keyed by the header.
 *
 * @example
 * ```ts
 * const [{ title }] = parse('author,title\nAusten,Emma\n');
 * ```
 */
export function parse<T, Type extends RecordType<T> = never, Given = never>(
  input: Typeless<TabularSyncSource, Type>,
  options?: Typeless<ReadOptions, Given>,
): Record<string, string>[];
// `Parameters` and `bind` see the last overload. The first keeps calls with a type, such as one of `any`, from the second.
/** Reads all the records of a synchronous source, with options. The first bad record throws. */
export function parse<T, Type extends RecordType<T> = never, Given = never>(
  type: RecordType<T> | Type,
  input: TabularSyncSource,
  options?: CheckedOptions<ReadOptions, Type, Given>,
): T[];
export function parse(first: unknown, second?: unknown, third?: ReadOptions): unknown[] {
  const isSource = (value: unknown): boolean =>
    asChunk(value) !== undefined || Symbol.iterator in Object(value) || Symbol.asyncIterator in Object(value);
  return isSource(first) && !isSource(second)
    ? parseAs(objectReader(), first as TabularSyncSource, second as ReadOptions)
    : parseAs(first as RecordType<unknown>, second as TabularSyncSource, third);
}

function parseAs<T>(type: RecordType<T>, input: TabularSyncSource, options: ReadOptions | undefined): T[] {
  const decoder = guardSource(input, options, () =>
    createDecoder(type, options, (settings) => Object.assign(settings, { isCollecting: true })),
  );
  return collect(new StreamingReader(decoder, input), []);
}

/**
 * Like `parse`, but a fault in the input never throws: the result has the good records, the errors and the warnings.
 *
 * @example
 * ```ts
 * const { records, errors } = tryParse(Book, text);
 * ```
 */
export function tryParse<T, Type extends RecordType<T> = never, Given = never>(
  type: RecordType<T> | Type,
  input: TabularSyncSource,
  options?: CheckedOptions<ReadOptions, Type, Given>,
): Required<ParseResult<T>>;
export function tryParse<T>(
  type: RecordType<T>,
  input: TabularSyncSource,
  options?: ReadOptions,
): Required<ParseResult<T>> {
  const records: T[] = [];
  const errors: TabularError[] = [];
  let fromCaller = false;
  const adjust = (settings: Settings): Settings => ({
    ...settings,
    isCollecting: true,
    onError(error) {
      if (errors.length < settings.limits.storedErrors) errors.push(error);
      fromCaller = true;
      settings.onError?.(error);
      fromCaller = false;
    },
  });
  const decoder = guardSource(input, options, () => createDecoder(type, options, adjust));
  try {
    collect(new StreamingReader(decoder, input), records);
  } catch (error) {
    if (!isInInput(error) || fromCaller) throw error;
    errors.push(error);
    decoder.errorCount++;
  }
  return { records, errors, errorCount: decoder.errorCount, warnings: decoder.stream.warnings };
}
