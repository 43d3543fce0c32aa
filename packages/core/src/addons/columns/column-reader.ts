import type { TabularPart, TabularWarning } from '../../options/options.js';
import type { StreamingReader } from '../../read/record-reader.js';
import type { ReaderDialect } from '../../read/row-stream.js';
import type { Collector } from './collector.js';
import type { Columns } from './model-types.js';

/** The batches of one source, read once, as they are asked for. Leaving the loop in any way releases the source. */
export interface AsyncColumnReader<T> extends AsyncIterable<Columns<T>> {
  /** Reads up to the end of the header and gives its names, or `undefined` where there is none. */
  readHeaders(): Promise<readonly string[] | undefined>;
  /** The part that follows the last batch, as a record reader gives it. */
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
  /** How many rows have been read into batches. */
  readonly recordsRead: number;
  /** How many errors bad records have given. */
  readonly errorCount: number;
}

/** The batches of a source that can be read without waiting: with `for`, as well as with `for await`. */
export interface ColumnReader<T> extends AsyncColumnReader<T>, Iterable<Columns<T>> {}

/** Lets a record reader do the I/O, and a collector take most rows from under it. */
export class BatchReader<T> implements ColumnReader<T> {
  constructor(
    private readonly records: StreamingReader<unknown>,
    private readonly collector: Collector,
  ) {}

  get headers(): readonly string[] | undefined {
    return this.records.headers;
  }
  get dialect(): ReaderDialect | undefined {
    return this.records.dialect;
  }
  get scanner(): 'simd' | 'scalar' | undefined {
    return this.records.scanner;
  }
  get warnings(): readonly TabularWarning[] {
    return this.records.warnings;
  }
  get recordsRead(): number {
    return this.records.recordsRead;
  }
  get errorCount(): number {
    return this.records.errorCount;
  }

  readHeaders(): Promise<readonly string[] | undefined> {
    return this.records.readHeaders();
  }

  checkpoint(): TabularPart {
    return this.records.checkpoint();
  }

  close(): Promise<void> {
    return this.records.close();
  }

  [Symbol.iterator](): Iterator<Columns<T>> {
    const records = this.records[Symbol.iterator]();
    return this.batchesSync({ [Symbol.iterator]: () => records });
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Columns<T>> {
    const { collector } = this;
    this.records.hold();
    try {
      for await (const record of this.records) {
        collector.add(record);
        if (!collector.isFull) continue;
        yield this.records.handOver(collector.take());
        this.records.hold();
      }
    } finally {
      this.records.handOver(undefined);
      if (collector.rowCount) yield collector.take();
    }
  }

  private *batchesSync(records: Iterable<unknown>): Iterator<Columns<T>> {
    const { collector } = this;
    this.records.hold();
    try {
      for (const record of records) {
        collector.add(record);
        if (!collector.isFull) continue;
        yield this.records.handOver(collector.take());
        this.records.hold();
      }
    } finally {
      // The last rows, or those before an error, which follows them.
      this.records.handOver(undefined);
      if (collector.rowCount) yield collector.take();
    }
  }
}
