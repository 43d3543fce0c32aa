import { guardSource, type Supply } from '../input/supply.js';
import { encoder as utf8 } from '../text/utf8.js';
import type { CheckedOptions } from '../model/column-keys.js';
import type { RecordType, WritableType } from '../model/handler.js';
import type { Typeless } from '../model/typeless.js';
import type { WriteOptions } from '../options/options.js';
import type { FileSink, TabularSink } from '../output/sink.js';
import type { WritingHandler } from './binding.js';
import { FLUSH_UNITS } from './channel.js';
import { LineWriter } from './line-writer.js';
import { rowWriter } from './plain-rows.js';
import { RecordEncoder, settingsFor } from './record-encoder.js';
import { type RecordWriter, requireRecords, StreamingWriter, supplyOf } from './record-writer.js';

/**
 * Gives the text of some records, with a header.
 *
 * @example
 * ```ts
 * const text = stringify(Book, books, dialects.tsv);
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export function stringify<T, Type extends RecordType<T> = never, _Given = never>(
  type: WritableType<T> | Type,
  records: Iterable<T>,
): string;
/**
 * The same without a type: plain objects, under the keys of the first, or arrays. Values may be of any built-in type.
 *
 * @example
 * ```ts
 * const text = stringify([{ title: 'Emma', pages: 474, published: new Date('1815-12-23') }]);
 * ```
 */
export function stringify<T, Type extends RecordType<T> = never, Given = never>(
  records: Typeless<Iterable<object>, Type>,
  options?: Typeless<WriteOptions, Given>,
): string;
// `Parameters` and `bind` see the last overload. The first keeps calls with a type, such as one of `any`, from the second.
/** Gives the text of some records, with options. */
export function stringify<T, Type extends RecordType<T> = never, Given = never>(
  type: WritableType<T> | Type,
  records: Iterable<T>,
  options?: CheckedOptions<WriteOptions, Type, Given>,
): string;
export function stringify(first: unknown, second?: unknown, third?: WriteOptions): string {
  return stringifyAs(...withType(first, second, third));
}

/** The arguments of a call whose type may be left out, for plain objects or arrays. */
export function withType(
  first: unknown,
  second: unknown,
  third: WriteOptions | undefined,
): [RecordType<unknown>, Iterable<unknown>, WriteOptions | undefined] {
  const isRecords = (value: unknown): boolean =>
    Symbol.iterator in Object(value) || Symbol.asyncIterator in Object(value);
  const rows: WritingHandler<unknown> = { name: 'the row', openWriter: rowWriter };
  return isRecords(first) && !isRecords(second)
    ? [rows, first as Iterable<unknown>, second as WriteOptions]
    : [first as RecordType<unknown>, second as Iterable<unknown>, third];
}

function stringifyAs<T>(
  type: RecordType<T>,
  records: Iterable<T>,
  options: WriteOptions | undefined,
): string {
  const [line, encoder] = guardSource(records, undefined, () => {
    const line = new LineWriter(...settingsFor(type, options));
    requireRecords(records, [Symbol.iterator]);
    return [line, new RecordEncoder(type, line)] as const;
  });
  const { bom, signal, onProgress } = line.settings;
  let text = bom ? '\ufeff' : '';
  let bytes = bom ? 3 : 0;
  const take = (): void => {
    const piece = line.takeText();
    text += piece;
    onProgress?.({
      bytes: (bytes += utf8.encode(piece).length),
      totalBytes: undefined,
      records: encoder.count,
    });
    signal?.throwIfAborted();
  };

  for (const record of records) {
    encoder.write(record);
    if (line.holds(FLUSH_UNITS)) take();
  }
  encoder.start(true);
  line.endTable();
  take();
  return text;
}

/**
 * Opens a sink to write records to it one at a time.
 *
 * @example
 * ```ts
 * await using writer = createWriter(Book, file('books.csv'));
 * await writer.write(book);
 * ```
 */
export function createWriter<T, Type extends RecordType<T> = never, Given = never>(
  type: WritableType<T> | Type,
  sink: TabularSink,
  options?: CheckedOptions<WriteOptions, Type, Given>,
): RecordWriter<T>;
export function createWriter<T>(
  type: WritableType<T>,
  sink: TabularSink,
  options?: WriteOptions,
): RecordWriter<T> {
  return new StreamingWriter(type as RecordType<T>, sink, options) as StreamingWriter<T> & RecordWriter<T>;
}

/**
 * Writes all records to a sink in constant memory, closes it, and gives their number. On any failure the sink is
 * aborted, so a file's target stays as it was. An HTTP response is left untouched by a failure before the first record.
 *
 * @example
 * ```ts
 * await writeRecords(Book, file('books.csv.gz'), books);
 * ```
 */
export function writeRecords<T, Type extends RecordType<T> = never, Given = never>(
  type: WritableType<T> | Type,
  sink: TabularSink,
  records: Iterable<T> | AsyncIterable<T>,
  options?: CheckedOptions<WriteOptions, Type, Given>,
): Promise<number>;
export async function writeRecords<T>(
  type: WritableType<T>,
  sink: TabularSink,
  records: Iterable<T> | AsyncIterable<T>,
  options?: WriteOptions,
): Promise<number> {
  const open = (): StreamingWriter<T> => new StreamingWriter(type as RecordType<T>, sink, options);
  let supply = supplyOf(records);
  let writer: StreamingWriter<T>;
  try {
    const opening = (sink as Partial<FileSink> | undefined)?.inTurn?.(open) ?? open();
    // The caller may empty a batch as soon as this call returns.
    if (opening instanceof Promise && Array.isArray(records)) supply = supplyOf([...records]);
    writer = opening instanceof Promise ? await untilAborted(opening, options?.signal) : opening;
  } catch (error) {
    await supply.abandon();
    throw error;
  }
  return writeAndClose(writer, supply);
}

/** Writes all records and closes the sink, or else gives the sink up. */
export async function writeAndClose<T>(writer: StreamingWriter<T>, supply: Supply): Promise<number> {
  try {
    await writer.writeFrom(supply);
  } catch (error) {
    // A stream still gets the records before the fault. If it cannot take them, the first error is the one to tell.
    if (writer.recordsWritten) await writer.flush().catch(() => {});
    await writer.abort(error);
    throw error;
  }
  await writer.close();
  return writer.recordsWritten;
}

/** Ends the wait for a turn at the signal. When the turn comes, the signal keeps the file from being opened. */
function untilAborted<R>(opening: Promise<R>, signal: WriteOptions['signal']): Promise<R> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal?.reason);
    void opening.then(resolve, reject).then(() => signal?.removeEventListener?.('abort', stop));
    // The options have not been checked yet.
    if (signal?.aborted) stop();
    signal?.addEventListener?.('abort', stop);
  });
}
