/** Fewer rows say too little of the rest. */
const MIN_ROWS = 16;
/** A table's first rows may be unlike the others, so no array grows by more than this at once. */
const MAX_GROWTH = 1024;
/** Room that is never touched costs nothing. This is about halfway between too little and what `fitted` copies. */
const MARGIN = 1.2;

/** How many rows the columns will hold in the end. An array that is made large enough at once is never copied. */
export class Forecast {
  /** NaN while nothing is known. */
  rows = NaN;

  /** The length to give an array that needs `length` for the first `rows` rows. It is a multiple of eight. */
  capacity(length: number, rows: number): number {
    const isKnown = rows >= MIN_ROWS && this.rows >= rows;
    let growth = isKnown ? (this.rows / rows) * MARGIN : 2;
    // Of several steps the small one comes first, so that little is copied, and little memory is touched twice.
    while (growth > MAX_GROWTH) growth = Math.max(2, (growth / MAX_GROWTH) * MARGIN);
    return Math.ceil((length * growth) / 8) * 8 + 16;
  }
}

interface TypedArray<Self> {
  readonly length: number;
  slice(start: number, end: number): Self;
  subarray(start: number, end: number): Self;
}

/** The start of an array, copied where a view would keep much unused room alive. */
export function fitted<Self extends TypedArray<Self>>(array: Self, length: number): Self {
  return length * 1.5 < array.length ? array.slice(0, length) : array.subarray(0, length);
}

/** A longer array of the same type, which starts with the same values. */
export function lengthened<Self extends { set(source: never): void }>(array: Self, length: number): Self {
  const longer = new (array.constructor as new (length: number) => Self)(length);
  longer.set(array as never);
  return longer;
}
