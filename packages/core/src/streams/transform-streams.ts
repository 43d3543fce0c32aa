import type { TabularChunk } from '../input/source.js';
import type { CheckedOptions } from '../model/column-keys.js';
import type { RecordType, WritableType } from '../model/handler.js';
import type { ReadOptions, WriteOptions } from '../options/options.js';
import { invalidOption } from '../options/settings.js';
import type { OutputBytes } from '../output/sink.js';
import { readRecords } from '../read/read-records.js';
import { StreamingWriter } from '../write/record-writer.js';

// Each function replaces one side of a pass-through stream. A plain transformer would discard the records that it
// had queued when it met an error, and could not pause within a large chunk.

/**
 * A web `TransformStream` from text or bytes to records. It also fits Node's `pipeline`.
 *
 * @example
 * ```ts
 * const books = response.body.pipeThrough(parseStream(Book));
 * ```
 */
export function parseStream<T, Type extends RecordType<T> = never, Given = never>(
  type: RecordType<T> | Type,
  options?: CheckedOptions<ReadOptions, Type, Given>,
): TransformStream<TabularChunk, T>;
export function parseStream<T>(type: RecordType<T>, options?: ReadOptions): TransformStream<TabularChunk, T> {
  // Whatever follows a stream may queue its records, so each has to be an object of its own.
  const reuse = options?.reuse === true ? false : options?.reuse;
  if (reuse) throw invalidOption('option reuse cannot give a stream one object to fill: use readRecords');
  const stream = new TransformStream<TabularChunk, TabularChunk>();
  const chunks = stream.readable;
  const records = readRecords(type, chunks, { ...options, reuse, leaveOpen: true })[Symbol.asyncIterator]();
  const release = (reason: unknown): Promise<void> => chunks.cancel(reason).catch(() => {});
  const readable = new ReadableStream<T>(
    {
      async pull(controller) {
        const step = await records.next().catch(async (error: unknown) => {
          await release(error);
          throw error;
        });
        if (!step.done) return controller.enqueue(step.value);
        // After `take`, the rest is drained rather than refused, which a pipeline would report as a failure.
        chunks.pipeTo(new WritableStream()).catch(() => {});
        controller.close();
      },
      async cancel(reason) {
        await records.return!();
        await release(reason);
      },
    },
    { highWaterMark: 0 },
  );
  return Object.defineProperty(stream, 'readable', { value: readable }) as unknown as TransformStream<
    TabularChunk,
    T
  >;
}

/**
 * A web `TransformStream` from records to bytes. It also fits Node's `pipeline`.
 *
 * @example
 * ```ts
 * const response = new Response(books.pipeThrough(stringifyStream(Book)));
 * ```
 */
export function stringifyStream<T, Type extends RecordType<T> = never, Given = never>(
  type: WritableType<T> | Type,
  options?: CheckedOptions<WriteOptions, Type, Given>,
): TransformStream<T, OutputBytes>;
export function stringifyStream<T>(
  type: WritableType<T>,
  options?: WriteOptions,
): TransformStream<T, OutputBytes> {
  const stream = new TransformStream<Uint8Array, Uint8Array>();
  const writer = new StreamingWriter(type as RecordType<T>, stream.writable, {
    ...options,
    leaveOpen: false,
  });
  let timer: ReturnType<typeof setTimeout> | undefined;
  // A failure here comes out of the next write, or of close.
  const flush = (): Promise<void> => writer.flush().catch(() => {});
  const writable = new WritableStream<T>({
    // A pipe cancels its source when this side fails, also while no record is on its way.
    start: (controller) => void writer.channel.outlet.watch((error) => controller.error(error)),
    async write(record, controller) {
      try {
        await writer.write(record);
      } catch (error) {
        if (writer.recordsWritten) await flush();
        controller.error(error);
        await writer.abort(error);
        throw error;
      }
      // Records that come one after another share a chunk; those of a slow source do not wait for it to fill.
      timer ??= setTimeout(() => {
        timer = undefined;
        void flush();
      });
    },
    close: () => writer.close(),
    abort: (reason) => writer.abort(reason),
  });
  return Object.defineProperty(stream, 'writable', { value: writable }) as unknown as TransformStream<
    T,
    OutputBytes
  >;
}
