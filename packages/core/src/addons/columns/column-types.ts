/** What every column has. `T` is the type of its member. */
export interface ColumnBase<T> extends Iterable<T> {
  /** The number of rows. */
  readonly length: number;
  /** How many rows hold `null` or `undefined`. */
  readonly nullCount: number;
  /** A bit for each row, set where it has a value: `validity[row >> 3] & (1 << (row & 7))`. */
  readonly validity: Uint8Array;
  /** The value that the record of a row, from 0, would have. It throws a `RangeError` where there is no such row. */
  get(row: number): T;
  /** The values of all the rows, in a new array. */
  toArray(): T[];
}

/** The typed arrays of numbers. */
export type NumberArray =
  Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Int8Array | Uint8Array;

/** Numbers, in a typed array of their converter's width. */
export interface NumberColumn<T = number> extends ColumnBase<T> {
  /** Tells the layouts apart. */
  readonly kind: 'number';
  /** The number of each row, and 0 where there is none. */
  readonly values: NumberArray;
}

/** The integers of `converters.int64` and `converters.uint64`. */
export interface BigIntColumn<T = bigint> extends ColumnBase<T> {
  /** Tells the layouts apart. */
  readonly kind: 'bigint';
  /** The integer of each row, and 0 where there is none. */
  readonly values: BigInt64Array | BigUint64Array;
}

/** Booleans, a byte each. */
export interface BooleanColumn<T = boolean> extends ColumnBase<T> {
  /** Tells the layouts apart. */
  readonly kind: 'boolean';
  /** 1 for each row that is `true`, and 0 for any other. */
  readonly values: Uint8Array;
}

/** Dates. Only `get`, `toArray` and iteration make `Date` objects. */
export interface DateColumn<T = Date> extends ColumnBase<T> {
  /** Tells the layouts apart. */
  readonly kind: 'date';
  /** The milliseconds since 1970 UTC of each row, and 0 where there is no date. */
  readonly values: Float64Array;
}

/** Strings, as UTF-8. Only `get`, `toArray` and iteration decode them. */
export interface StringColumn<T = string> extends ColumnBase<T> {
  /** Tells the layouts apart. */
  readonly kind: 'string';
  /** All the strings, one after another. */
  readonly bytes: Uint8Array;
  /** The string of a row lies from `offsets[row]` up to `offsets[row + 1]` in `bytes`. */
  readonly offsets: Int32Array;
}

/** The members of an enum or of a literal union. */
export interface DictionaryColumn<T = string | number | boolean | bigint> extends ColumnBase<T> {
  /** Tells the layouts apart. */
  readonly kind: 'dictionary';
  /** Every value that the converter allows, in its order. */
  readonly dictionary: readonly NonNullable<T>[];
  /** The place in `dictionary` of each row's value, and 0 where there is none. */
  readonly indices: Uint8Array | Uint16Array | Uint32Array;
}

/** Any other values, in a plain array. */
export interface ArrayColumn<T = unknown> extends ColumnBase<T> {
  /** Tells the layouts apart. */
  readonly kind: 'array';
  /** The value of each row. */
  readonly values: T[];
}

/** A column of any layout. Its `kind` tells which. */
export type Column<T = unknown> =
  | NumberColumn<T>
  | BigIntColumn<T>
  | BooleanColumn<T>
  | DateColumn<T>
  | StringColumn<T>
  | DictionaryColumn<T>
  | ArrayColumn<T>;
