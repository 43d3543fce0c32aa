import { TabularError } from '../errors/tabular-error.js';
import type { TabularSource } from '../input/source.js';
import type { TabularPart, TabularWarning } from '../options/options.js';
import { invalidOption } from '../options/settings.js';
import { Batch } from './batch.js';
import { checkpointOf } from './checkpoint.js';
import { Pump } from './pump.js';
import { PAUSED, type RecordDecoder } from './record-decoder.js';
import type { Standing } from './resumption.js';
import type { ReaderDialect } from './row-stream.js';

/**
 * The records of one source, read once, as they are asked for. Iterate with `for await`, or with `for` where the
 * source is synchronous. Leaving the loop in any way releases the source.
 */
export interface RecordReader<T> extends Iterable<T>, AsyncIterable<T> {
  /**
   * The same records in arrays: the fastest way to read with `for await`. Without a `size`, a batch holds what has
   * arrived, up to 512 records. With one, every batch but the last has that many.
   */
  batches(size?: number): Iterable<T[]> & AsyncIterable<T[]>;
  /** Reads all the records that are left. */
  toArray(): Promise<T[]>;
  /** Reads up to the end of the header and gives its names, or `undefined` where there is none. */
  readHeaders(): Promise<readonly string[] | undefined>;
  /**
   * The part that follows the last delivered record, or batch. Store it, and give it to a later reading as `part`. It
   * may be asked for at any time, also after an error, and then starts at the row that was thrown for. A `toArray` that
   * fails has delivered nothing.
   */
  checkpoint(): TabularPart;
  /** Releases the source. Closing twice is harmless. */
  close(): Promise<void>;
  /** The names in the header, once it has been read. */
  readonly headers: readonly string[] | undefined;
  /** The dialect in use, with what was detected, once reading has begun. */
  readonly dialect: ReaderDialect | undefined;
  /** The scanner in use, once reading has begun. */
  readonly scanner: 'simd' | 'scalar' | undefined;
  /** What was detected or passed over so far, up to `limits.storedErrors`. */
  readonly warnings: readonly TabularWarning[];
  /** The physical line on which the record that was just delivered starts. */
  readonly line: number | undefined;
  /** How many records have been delivered. */
  readonly recordsRead: number;
  /** How many errors bad records have given. */
  readonly errorCount: number;
}

const DONE: IteratorReturnResult<undefined> = { done: true, value: undefined };

/**
 * A class, not a generator, and with the plain case at its top, so that V8 can inline `next` into the caller's loop and
 * do without the result objects.
 */
class RecordIterator<T> implements Iterator<T> {
  constructor(
    private readonly reader: StreamingReader<T>,
    private readonly decoder: RecordDecoder<T>,
  ) {}

  next(): IteratorResult<T> {
    const { decoder } = this;
    let value: T | typeof PAUSED = PAUSED;
    try {
      if (decoder.hasPlainRecord) value = decoder.readPlainRecord();
    } catch (thrown) {
      this.reader.recoverSync(thrown);
    }
    if (value === PAUSED) value = this.reader.nextSync();
    return { done: value === PAUSED, value: value === PAUSED ? undefined : value } as IteratorResult<T>;
  }

  return(): IteratorResult<T> {
    this.reader.closeSync();
    return DONE;
  }
}

export class StreamingReader<T> implements RecordReader<T> {
  readonly pump: Pump;
  /** Where the caller stands, while records that the decoder has given are collected for it. */
  private held: Standing | undefined = undefined;
  /** The asynchronous step in progress. Calls that overlap it wait their turn. */
  private busy: Promise<unknown> | undefined = undefined;

  constructor(
    private readonly decoder: RecordDecoder<T>,
    source: TabularSource,
  ) {
    this.pump = new Pump(
      source,
      decoder.stream,
      () => decoder.interrupt(),
      () => decoder.delivered,
    );
    if (decoder.stream.settings.onProgress) decoder.onWindow = () => this.pump.reportProgress();
  }

  get headers(): readonly string[] | undefined {
    return this.decoder.headers;
  }
  get dialect(): ReaderDialect | undefined {
    return this.decoder.stream.dialect;
  }
  get scanner(): 'simd' | 'scalar' | undefined {
    return this.decoder.stream.scanner;
  }
  get warnings(): readonly TabularWarning[] {
    return this.decoder.stream.warnings;
  }
  get line(): number | undefined {
    return this.decoder.line;
  }
  get recordsRead(): number {
    return this.decoder.delivered;
  }
  get errorCount(): number {
    return this.decoder.errorCount;
  }

  [Symbol.iterator](): Iterator<T> {
    this.pump.requireSync();
    return new RecordIterator(this, this.decoder);
  }

  [Symbol.asyncIterator](): AsyncIterator<T> {
    const toResult = (value: T | typeof PAUSED): IteratorResult<T> =>
      value === PAUSED ? DONE : { done: false, value };
    return {
      next: () => {
        let value: T | typeof PAUSED = PAUSED;
        try {
          if (!this.busy) value = this.decoder.next();
        } catch (error) {
          return this.fail(error);
        }
        if (value !== PAUSED) return Promise.resolve({ done: false, value });
        return this.inTurn(async () => toResult(await this.nextAsync()));
      },
      return: () => this.close().then(() => DONE),
    };
  }

  batches(size?: number): Iterable<T[]> & AsyncIterable<T[]> {
    if (size !== undefined && !(Number.isInteger(size) && size > 0))
      this.refuse('the size of a batch must be a whole number from 1');
    this.refuseReuse();
    return {
      [Symbol.iterator]: () => this.batchesSync(new Batch(this.decoder, size)),
      [Symbol.asyncIterator]: () => this.batchesAsync(new Batch(this.decoder, size)),
    };
  }

  async toArray(): Promise<T[]> {
    const records: T[] = [];
    const batch = new Batch(this.decoder, undefined);
    this.refuseReuse();
    this.hold();
    try {
      for (let value; (value = await this.inTurn(() => this.nextAsync())) !== PAUSED;)
        if (batch.add(value)) records.push(...batch.take());
    } finally {
      await this.close();
    }
    return this.handOver(records);
  }

  readHeaders(): Promise<readonly string[] | undefined> {
    return this.inTurn(async () => {
      this.decoder.stopAtHeader = true;
      this.decoder.interrupt();
      await this.nextAsync();
      this.decoder.stopAtHeader = false;
      return this.headers;
    });
  }

  checkpoint(): TabularPart {
    return checkpointOf(this.decoder, this.pump.feed, this.held ?? this.decoder.standing());
  }

  /** Keeps checkpoints where they are, until the records that follow are handed over. */
  hold(): void {
    this.held ??= this.decoder.standing();
  }

  handOver<R>(records: R): R {
    this.held = undefined;
    return records;
  }

  close(): Promise<void> {
    this.decoder.stop();
    return this.pump.close();
  }

  closeSync(): void {
    this.decoder.stop();
    this.pump.closeSync();
  }

  refuseReuse(): void {
    if (this.decoder.stream.settings.reuse)
      this.refuse('option reuse cannot collect records: they would all be one object');
  }

  private refuse(reason: string): never {
    this.close().catch(() => {});
    throw invalidOption(reason);
  }

  /** The next record, or `PAUSED` after the last. */
  nextSync(): T | typeof PAUSED {
    try {
      const value = this.decoder.next();
      return value === PAUSED ? this.refillSync() : value;
    } catch (error) {
      this.closeSync();
      throw error;
    }
  }

  recoverSync(thrown: unknown): void {
    try {
      this.decoder.recover(thrown);
    } catch (error) {
      this.closeSync();
      throw error;
    }
  }

  private refillSync(): T | typeof PAUSED {
    const { decoder, pump } = this;
    while (!decoder.done) {
      if (decoder.pending) {
        decoder.pending.catch(() => {});
        throw new TabularError('ASYNC_REQUIRED', 'the schema is asynchronous: read with `for await`');
      }
      pump.pullSync();
      const value = decoder.next();
      if (value !== PAUSED) return value;
    }
    if (!pump.closed) pump.reportProgress();
    this.closeSync();
    return PAUSED;
  }

  private async nextAsync(): Promise<T | typeof PAUSED> {
    const { decoder, pump } = this;
    try {
      for (;;) {
        const { pending } = decoder;
        if (pending) await pump.wait(pending);
        decoder.pending = undefined;
        const value = decoder.next();
        if (value !== PAUSED || (decoder.stopAtHeader && decoder.isBound)) return value;
        if (decoder.done) break;
        if (!decoder.pending) await pump.pull();
      }
      if (!pump.closed) pump.reportProgress();
    } catch (error) {
      return this.fail(error);
    }
    await this.close();
    return PAUSED;
  }

  private async fail(error: unknown): Promise<never> {
    await this.close().catch(() => {});
    throw error;
  }

  private inTurn<R>(step: () => Promise<R>): Promise<R> {
    const result = this.busy ? this.busy.then(step) : step();
    const release = (): void => {
      if (this.busy === turn) this.busy = undefined;
    };
    const turn: Promise<void> = (this.busy = result.then(release, release));
    return result;
  }

  private *batchesSync(batch: Batch<T>): Generator<T[], void> {
    this.pump.requireSync();
    try {
      for (;;) {
        this.hold();
        const value = this.nextSync();
        if (value === PAUSED) break;
        if (batch.add(value)) yield this.handOver(batch.take());
      }
    } finally {
      this.closeSync();
      // The last records, or those before an error, which follows them.
      const rest = this.handOver(batch.take());
      if (rest.length) yield rest;
    }
  }

  private async *batchesAsync(batch: Batch<T>): AsyncGenerator<T[], void> {
    try {
      for (;;) {
        this.hold();
        const value = await this.inTurn(() => this.nextAsync());
        if (value === PAUSED) break;
        if (batch.add(value)) yield this.handOver(batch.take());
      }
    } finally {
      await this.close();
      const rest = this.handOver(batch.take());
      if (rest.length) yield rest;
    }
  }
}
