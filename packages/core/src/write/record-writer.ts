import { TabularError } from '../errors/tabular-error.js';
import { type AnySource, Supply } from '../input/supply.js';
import type { RecordType } from '../model/handler.js';
import type { WriteOptions } from '../options/options.js';
import { makeUsable, type Usable } from '../output/disposal.js';
import type { FileSink, TabularSink } from '../output/sink.js';
import { Channel } from './channel.js';
import { keepAlive } from './keep-alive.js';
import { RecordEncoder, settingsFor } from './record-encoder.js';

/** Writes records to a sink as they come. A record that is refused leaves nothing behind, and the writer goes on. */
export interface RecordWriter<T> extends Usable {
  /** Writes a record. It settles when the sink can take more. Writes that nobody awaits keep their order. */
  write(record: T): Promise<void>;
  /** Writes a record without waiting. A file takes its output at once; a stream queues it until `flush` is awaited. */
  writeSync(record: T): void;
  /** Writes every record of an iterable. Unless it is an array, await this before the next call. */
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

export function supplyOf(records: unknown): Supply {
  return new Supply((records ?? {}) as AnySource);
}

function openIdleWriter(type: RecordType<object>): StreamingWriter<object> {
  const ignore = async (): Promise<void> => {};
  const sink: FileSink = {
    name: type.name,
    openSink: () => ({ write: ignore, close: ignore, abort: ignore }),
    '~sink': true,
  };
  return new StreamingWriter(type, sink, undefined);
}

export class StreamingWriter<T> {
  readonly channel: Channel;
  private readonly encoder: RecordEncoder<T>;
  /** Adds the rest of an array that is waiting for the sink, so that a later call does not overtake it. */
  private catchUp: (() => void) | undefined;

  constructor(type: RecordType<T>, sink: TabularSink, options: WriteOptions | undefined) {
    const channel = (this.channel = new Channel(sink, options, () => settingsFor(type, options)));
    const encoder = (this.encoder = channel.guard(() => new RecordEncoder(type, channel.line)));
    encoder.source = channel.name;
    channel.countRecords = () => encoder.count;
    channel.guard(() => encoder.start(false));
    makeUsable(this);
    keepAlive(openIdleWriter);
  }

  get recordsWritten(): number {
    return this.encoder.count;
  }

  get bytesWritten(): number {
    return this.channel.bytes;
  }

  write(record: T): Promise<void> {
    try {
      this.add(record);
      return this.channel.outlet.ready();
    } catch (error) {
      return Promise.reject(error);
    }
  }

  writeSync(record: T): void {
    this.add(record, true);
  }

  writeAll(records: Iterable<T> | AsyncIterable<T>): Promise<void> {
    return this.writeFrom(supplyOf(records));
  }

  async writeFrom(supply: Supply): Promise<void> {
    const { source } = supply;
    requireRecords(source, [Symbol.iterator, Symbol.asyncIterator]);
    // A reader has both protocols, but only the asynchronous one works for every source.
    if (Symbol.asyncIterator in source) return this.writeAwaited(supply);
    if (Array.isArray(source)) return this.writeArray(source as T[]);
    for (const record of source as Iterable<T>) if (this.add(record)) await this.channel.outlet.ready();
  }

  flush(): Promise<void> {
    this.catchUp?.();
    return this.channel.flush();
  }

  flushSync(): void {
    this.channel.flushSync();
  }

  close(): Promise<void> {
    this.catchUp?.();
    return this.channel.close(() => this.encoder.start(true));
  }

  closeSync(): void {
    this.channel.closeSync(() => this.encoder.start(true));
  }

  abort(reason?: unknown): Promise<void> {
    return this.channel.abort(reason);
  }

  private async writeArray(records: readonly T[]): Promise<void> {
    let index = 0;
    let failure: { readonly error: unknown } | undefined;
    const addRest = (): void => {
      this.catchUp = undefined;
      try {
        while (index < records.length) this.add(records[index++]);
      } catch (error) {
        failure = { error };
      }
    };
    while (index < records.length) {
      if (!this.add(records[index++])) continue;
      this.catchUp = addRest;
      await this.channel.outlet.ready();
      if (failure) throw failure.error;
      if (this.catchUp === addRest) this.catchUp = undefined;
    }
  }

  /** The sink's failure, or the signal, also ends the wait for a record. */
  private async writeAwaited(supply: Supply): Promise<void> {
    const { outlet } = this.channel;
    let isWaiting = false;
    const takeAll = async (): Promise<void> => {
      for (;;) {
        outlet.throwIfFailed();
        isWaiting = true;
        const { done, value } = await supply.next();
        isWaiting = false;
        if (done) return;
        if (this.add(value as T)) await outlet.ready();
      }
    };
    try {
      await outlet.untilFailure(takeAll());
    } catch (error) {
      const released = supply.abandon();
      // A generator answers `return` only after its pending `next`, which may never come.
      if (!isWaiting) await released;
      throw error;
    }
    // Of the sources that have ended, only a web stream is still held.
    if (supply.source.getReader) await supply.release();
  }

  /** Gives whether output was passed on. */
  private add(record: T, preferSync: boolean = false): boolean {
    const { channel } = this;
    this.catchUp?.();
    channel.requireOpen();
    this.encoder.write(record);
    if (!channel.isFull) return false;
    channel.pass(preferSync);
    return true;
  }
}
