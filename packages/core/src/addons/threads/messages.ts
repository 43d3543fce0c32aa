// What passes between threads. All of it survives a structured clone.
import type { NumberArray } from '../columns/column-types.js';
import type { Blueprint } from './blueprint.js';
import type { Knowledge } from './knowledge.js';

/** What all the pieces of a file have in common. */
export interface Setup {
  readonly descriptor: number;
  readonly blueprint: Blueprint;
  /** How much is read from the file at once. */
  readonly chunkBytes: number;
  /** A shorter stretch is not worth joining. */
  readonly stretchBytes: number;
}

/** Asks for the whole rows that follow the first line end in a range of the file. */
export interface Order {
  readonly start: number;
  readonly end: number;
  readonly knowledge: Knowledge;
  /** Those of a piece that has been joined. The first touch of new memory costs several times as much as a copy. */
  readonly strips: readonly Strip[];
}

/** A place before a row: its byte in the file, and how many lines and records of the piece precede it. */
export interface Mark {
  readonly byte: number;
  readonly line: number;
  readonly row: number;
}

/** Rows that gave no error and no warning, provided that a row does start at `from`. */
export interface Stretch {
  readonly from: Mark;
  readonly to: Mark;
}

/** The rows of a piece in one column. */
export interface Strip {
  readonly kind: string;
  /** A value for each row; for strings, their bytes. */
  readonly values: NumberArray | BigInt64Array | BigUint64Array | undefined;
  readonly offsets: Int32Array | undefined;
  readonly gaps: Uint8Array | undefined;
}

/** The cells of a column that only the calling thread can convert. */
export interface CellTexts {
  /** One after another. */
  readonly text: string;
  /** Where each starts, and the last ends. */
  readonly offsets: Int32Array;
  readonly flags: Uint8Array;
}

export const enum CellFlag {
  Quoted = 1,
  Escaped = 2,
  /** The row is too short to have it. */
  Missing = 4,
}

/** What the calling thread needs to go through a piece row by row. */
export interface RowDetails {
  /** Where each row starts, from the start of the piece. */
  readonly bytes: Int32Array;
  readonly lines: Int32Array;
  /** For each of the blueprint's `ownFields`. */
  readonly cells: readonly CellTexts[];
}

export interface Piece {
  readonly start: number;
  readonly end: number;
  readonly stretches: readonly Stretch[];
  /** For each of the blueprint's `sharedMembers`. */
  readonly strips: readonly Strip[];
  readonly details: RowDetails | undefined;
}

/** The memory that moves with a message, and is not copied. */
export function buffersOf({ strips }: Order | Piece): ArrayBuffer[] {
  const arrays = strips.flatMap(({ values, offsets, gaps }) => [values, offsets, gaps]);
  return arrays.flatMap((array) => (array ? [array.buffer as ArrayBuffer] : []));
}

/** The first transfer makes V8 drop all of a thread's optimised code that uses typed arrays, so it is best made early. */
export function expectTransfers(): void {
  const buffer = new ArrayBuffer(1);
  structuredClone(buffer, { transfer: [buffer] });
}
