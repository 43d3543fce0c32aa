import { TabularError } from '../errors/tabular-error.js';
import { type AnySource, guardSource, type Step, Supply } from '../input/supply.js';
import type { CheckedOptions } from '../model/column-keys.js';
import type { RecordType, WritableType } from '../model/handler.js';
import type { WriteOptions } from '../options/options.js';
import type { OutputBytes } from '../output/sink.js';
import { requireRecords, StreamingWriter } from '../write/record-writer.js';
import { withType, writeAndClose } from '../write/write-records.js';
import { PulledSink } from './pulled-sink.js';

/**
 * Gives the bytes of some records as a web stream, such as the body of a `Response`. No record is asked for before the
 * stream is read, and cancelling it releases their source. After a failure the stream errors, and never ends.
 *
 * @example
 * ```ts
 * return new Response(toStream(Book, books), { headers: { 'Content-Type': 'text/csv; charset=utf-8' } });
 * ```
 */
export function toStream<T, Type extends RecordType<T> = never, Given = never>(
  type: WritableType<T> | Type,
  records: Iterable<T> | AsyncIterable<T>,
  options?: CheckedOptions<WriteOptions, Type, Given>,
): ReadableStream<OutputBytes>;
/**
 * The same without a type: plain objects, under the keys of the first, or arrays. Values may be of any built-in type.
 *
 * @example
 * ```ts
 * return new Response(toStream([{ title: 'Emma', pages: 474 }]));
 * ```
 */
export function toStream(
  records: Iterable<object> | AsyncIterable<object>,
  options?: WriteOptions,
): ReadableStream<OutputBytes>;
export function toStream(
  first: unknown,
  second?: unknown,
  third?: WriteOptions,
): ReadableStream<OutputBytes> {
  const [type, records, options] = withType(first, second, third);
  return guardSource(records, undefined, () => new Download(type, records, options).sink.readable);
}

/** Writes records for as long as a stream is read. */
class Download<T> {
  readonly sink = new PulledSink({ pull: () => this.pull(), cancel: (reason) => this.cancel(reason) });
  private readonly writer: StreamingWriter<T>;
  private readonly supply: Supply;
  /** Settles when the records' source is released. Absent until the stream is read or given up. */
  private done: Promise<unknown> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(type: RecordType<T>, records: unknown, options: WriteOptions | undefined) {
    requireRecords(records, [Symbol.iterator, Symbol.asyncIterator]);
    this.writer = new StreamingWriter(type, this.sink, { ...options, leaveOpen: false, autoFlush: true });
    this.supply = new WatchedSupply(records as AnySource, () => this.flushSoon());
    this.writer.channel.outlet.watch(() => (this.done ??= this.supply.abandon()));
  }

  private pull(): void {
    if (this.done) return this.flushSoon();
    // The stream tells its reader of a failure.
    this.done = writeAndClose(this.writer, this.supply)
      .catch(() => {})
      .finally(() => clearTimeout(this.timer));
  }

  private async cancel(cause: unknown): Promise<void> {
    // The writer's own `abort` would wait for a `close` that has begun, whose last chunk nobody takes.
    await this.writer.channel.outlet.abort(
      new TabularError('INVALID_SINK', 'the stream was cancelled', { cause }),
    );
    await this.done;
  }

  /** Records that come one after another share a chunk; those of a slow source do not wait for it to fill. */
  private flushSoon(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      if (this.sink.isWanted && this.writer.recordsWritten) this.writer.flush().catch(() => {});
    });
  }
}

/** Tells when a record is asked for that may have to be waited for. */
class WatchedSupply extends Supply {
  constructor(
    source: AnySource,
    private readonly onWait: () => void,
  ) {
    super(source);
  }

  override next(): Step | Promise<Step> {
    this.onWait();
    return super.next();
  }
}
