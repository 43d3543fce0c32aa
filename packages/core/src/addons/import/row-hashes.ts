// Records are known by their text, as their values may differ between readings: a new id, the time of the import.
import type { Part } from '../../options/part.js';
import type { RecordDecoder } from '../../read/record-decoder.js';
import { hashBytes } from '../../text/hash.js';
import { encoder } from '../../text/utf8.js';

const hashHeader = ({ headers = [] }: RecordDecoder<unknown>): number =>
  hashBytes(encoder.encode(JSON.stringify(headers)));

export interface RowMark {
  readonly offset: number;
  /** Of the header and the row. */
  readonly hash: number;
}

/** Makes the function that marks the row that a decoder has just dealt with. */
export function rowMarker(decoder: RecordDecoder<unknown>): () => RowMark {
  const seed = hashHeader(decoder);
  return () => {
    const { input, window } = decoder.stream;
    const row = decoder.row - 1;
    const start = window.rowStart(row);
    return {
      offset: input.offset + start,
      hash: hashBytes(window.bytes.subarray(start, window.rowEnd(row)), seed),
    };
  };
}

/** The part that is all of another's source. */
export function wholeOf({ version, source, model, options }: Part): Part {
  return { version, start: 0, end: null, record: 1, source, model, options };
}

/** How many records of a part, or of a source, are kept to know it again. */
export const OPENING_LENGTH = 16;

/** Sums up a run of records' hashes. */
export class Digest {
  count = 0;
  readonly opening: number[] = [];
  private low = 0;
  private high = 0;

  add(hash: number): void {
    if (this.count++ < OPENING_LENGTH) this.opening.push(hash);
    this.low = Math.imul(this.low ^ hash ^ (this.low >>> 15), 0x85ebca6b);
    this.high = Math.imul((this.high + hash) ^ (this.high >>> 13), 0xc2b2ae35);
  }

  toString(): string {
    return [this.high, this.low].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
  }
}
