import type { RecordDescription } from './description.js';

/**
 * The cells of the record being read.
 *
 * A `field` is the place of a column member in a depth-first walk of the description, from 0, getters included.
 * A `group` is the place of a nested member in the same walk, a parent before its children.
 *
 * Fields are read once each, in rising order. A bad cell throws. An empty cell gives `undefined` where the member
 * has an initializer, which the caller then leaves in place. The typed methods give what `value` gives, whatever
 * the converter, and are faster for a member of their type.
 */
export interface RowReader {
  /** Reads a `string` member. */
  string<T>(field: number): T;
  /** Reads a `number` member. */
  number<T>(field: number): T;
  /** Reads a `boolean` member. */
  boolean<T>(field: number): T;
  /** Reads a `Date` member. */
  date<T>(field: number): T;
  /** Reads a member of any type. */
  value<T>(field: number): T;
  /** Whether a nested record is there to be read. Where it is not, its fields are not read. */
  has(group: number): boolean;
  /** The value of a nested member that is not there: `null`, or `undefined`. */
  absent<T>(group: number): T;
  /** The unknown columns, by name. */
  extra<T>(): T;
}

/**
 * The cells of the record being written, in column order, numbered as in {@link RowReader}.
 * Each method checks its value, and takes `null` and `undefined` where the member does.
 */
export interface RowWriter {
  /** Writes a `string` member. */
  string(field: number, value: unknown): void;
  /** Writes a `number` member. */
  number(field: number, value: unknown): void;
  /** Writes a `boolean` member. */
  boolean(field: number, value: unknown): void;
  /** Writes a `Date` member. */
  date(field: number, value: unknown): void;
  /** Writes a member of any type. */
  value(field: number, value: unknown): void;
  /** Writes the empty cells of `count` places that no member takes. */
  gap(count: number): void;
  /** Starts a nested record. Where there is none, it writes the empty cells and gives `false`. */
  enter<T>(group: number, value: T): value is NonNullable<T>;
  /** Ends a nested record for which `enter` gave `true`. */
  leave(group: number): void;
  /** Writes the unknown columns. */
  extra(value: unknown): void;
}

/** A description, and the straight-line code for it where a generator wrote some that fits this release. */
export interface RecordModel<T> {
  readonly description: RecordDescription<T>;
  readonly read?: (row: RowReader) => T;
  readonly write?: (row: RowWriter, record: T) => void;
  /** A record without values. It keeps the records' hidden class, and so the optimised `read`, through a collection. */
  readonly specimen?: unknown;
}
