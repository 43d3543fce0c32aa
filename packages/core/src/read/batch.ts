import type { RecordDecoder } from './record-decoder.js';

/** How many records a batch has at most where no size is asked for. */
const DEFAULT_SIZE = 512;

/** Collects records into batches, for the synchronous and the asynchronous loop alike. */
export class Batch<T> {
  private records: T[] = [];

  constructor(
    private readonly decoder: RecordDecoder<T>,
    private readonly size: number | undefined,
  ) {}

  /** Adds `first`, and the records that have arrived with it. Gives whether the batch is ready. */
  add(first: T): boolean {
    const { records, size } = this;
    records.push(first);
    this.decoder.gather(records, size ?? DEFAULT_SIZE);
    return !size || records.length === size;
  }

  take(): T[] {
    const { records } = this;
    this.records = [];
    return records;
  }
}
