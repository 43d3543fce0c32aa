import { TabularError } from '../errors/tabular-error.js';
import type { RecordType } from '../model/handler.js';
import type { WriteOptions } from '../options/options.js';
import { makeUsable, type Usable } from '../output/disposal.js';
import type { TabularSink } from '../output/sink.js';
import { Channel } from './channel.js';
import { RecordEncoder, settingsFor } from './record-encoder.js';

/** Writes records to a sink as they come. A record that is refused leaves nothing behind, and the writer goes on. */
export interface RecordWriter<T> extends Usable {
  /** Writes a record. It settles when the sink can take more. */
  write(record: T): Promise<void>;
  /** Writes a record without waiting. A file takes its output at once; a stream queues it until `flush` is awaited. */
  writeSync(record: T): void;
  /** Writes every record of an iterable. */
  writeAll(records: Iterable<T> | AsyncIterable<T>): Promise<void>;
  /** Settles when the sink has taken all that was written. */
  flush(): Promise<void>;
  /** The same for a file. */
  flushSync(): void;
  /** Flushes and closes the sink. Only now does a file take its target's place. Closing twice is harmless. */
  close(): Promise<void>;
  /** The same for a file. */
  closeSync(): void;
  /** Drops what is buffered and gives the sink up. A file's target stays as it was. */
  abort(reason?: unknown): Promise<void>;
  /** The records written, without the header. */
  readonly recordsWritten: number;
  /** The bytes written, including those that are still buffered. */
  readonly bytesWritten: number;
}

export function requireRecords(records: unknown, protocols: readonly symbol[]): void {
  if (typeof records === 'object' && records && protocols.some((protocol) => protocol in records)) return;
  throw new TabularError(
    'INVALID_SOURCE',
    `the records must be an array or another ${protocols.length > 1 ? '' : 'synchronous '}iterable`,
  );
}

export class StreamingWriter<T> {
  readonly channel: Channel;
  private readonly encoder: RecordEncoder<T>;

  constructor(type: RecordType<T>, sink: TabularSink, options: WriteOptions | undefined) {
    const channel = (this.channel = new Channel(sink, ...settingsFor(type, options)));
    const encoder = (this.encoder = channel.guard(() => new RecordEncoder(type, channel.line)));
    encoder.source = channel.name;
    channel.countRecords = () => encoder.count;
    channel.guard(() => encoder.start(false));
    makeUsable(this);
  }

  get recordsWritten(): number {
    return this.encoder.count;
  }

  get bytesWritten(): number {
    return this.channel.bytes;
  }

  async write(record: T): Promise<void> {
    if (this.add(record) || this.channel.isBehind) await this.channel.ready();
  }

  writeSync(record: T): void {
    this.add(record, true);
  }

  async writeAll(records: Iterable<T> | AsyncIterable<T>): Promise<void> {
    requireRecords(records, [Symbol.iterator, Symbol.asyncIterator]);
    const { channel } = this;
    // A reader has both protocols, but only the asynchronous one works for every source.
    if (!(Symbol.asyncIterator in records)) {
      for (const record of records) if (this.add(record)) await channel.ready();
      return;
    }
    for await (const record of untilAborted(records, channel.line.settings.signal)) {
      if (this.add(record)) await channel.ready();
    }
  }

  flush(): Promise<void> {
    return this.channel.flush();
  }

  flushSync(): void {
    this.channel.flushSync();
  }

  close(): Promise<void> {
    return this.channel.close(() => this.encoder.start(true));
  }

  closeSync(): void {
    this.channel.closeSync(() => this.encoder.start(true));
  }

  abort(reason?: unknown): Promise<void> {
    return this.channel.abort(reason);
  }

  /** Gives whether output was passed on. */
  private add(record: T, preferSync: boolean = false): boolean {
    const { channel } = this;
    channel.requireOpen();
    this.encoder.write(record);
    if (!channel.isFull) return false;
    channel.pass(preferSync);
    return true;
  }
}

/** Stops waiting for the next record when the signal fires. */
function untilAborted<T>(records: AsyncIterable<T>, signal: AbortSignal | undefined): AsyncIterable<T> {
  if (!signal) return records;
  const iterator = records[Symbol.asyncIterator]();
  const next = (): Promise<IteratorResult<T>> =>
    new Promise((resolve, reject) => {
      const stop = (): void => {
        reject(signal.reason);
        Promise.resolve(iterator.return?.()).catch(() => {});
      };
      if (signal.aborted) return stop();
      signal.addEventListener('abort', stop);
      iterator
        .next()
        .then(resolve, reject)
        .finally(() => signal.removeEventListener('abort', stop));
    });
  return {
    [Symbol.asyncIterator]: () => ({
      next,
      return: async () => (await iterator.return?.()) ?? { done: true, value: undefined },
    }),
  };
}
