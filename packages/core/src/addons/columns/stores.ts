// The growing arrays behind a column, one class for each layout but that of strings.
import type { Column, NumberArray } from './column-types.js';
import { Booleans, Dates, Dictionary, Values } from './column.js';
import { fitted, lengthened } from './forecast.js';
import type { Presence } from './presence.js';
import { type ArrayType, isPlainDate } from './storage.js';

export interface Store {
  /** Makes room for this many rows. */
  grow(capacity: number): void;
  /** Whether it would give back a value just as it is. */
  fits(value: unknown): boolean;
  set(row: number, value: unknown): void;
  /** Marks a row without a value. */
  clear(row: number, value: null | undefined): void;
  /** Gives up its arrays. */
  finish(presence: Presence): Column;
}

/** Holds a number for each row. */
export abstract class TypedStore<Stored extends NumberArray = NumberArray> implements Store {
  values: Stored;

  constructor(type: ArrayType<Stored>) {
    this.values = new type(0);
  }

  grow(capacity: number): void {
    this.values = lengthened(this.values, capacity);
  }

  clear(row: number): void {
    this.values[row] = 0;
  }

  protected take({ length }: Presence): Stored {
    return fitted<NumberArray>(this.values, length) as Stored;
  }

  abstract fits(value: unknown): boolean;
  abstract set(row: number, value: unknown): void;
  abstract finish(presence: Presence): Column;
}

export class NumberStore extends TypedStore {
  private readonly trial: NumberArray;

  constructor(type: ArrayType<NumberArray>) {
    super(type);
    this.trial = new type(1);
  }

  fits(value: unknown): boolean {
    if (typeof value !== 'number') return false;
    this.trial[0] = value;
    return Object.is(this.trial[0], value);
  }

  set(row: number, value: number): void {
    this.values[row] = value;
  }

  finish(presence: Presence): Column {
    return new Values(presence, 'number' as const, this.take(presence));
  }
}

export class BooleanStore extends TypedStore<Uint8Array> {
  fits(value: unknown): boolean {
    return typeof value === 'boolean';
  }

  set(row: number, value: boolean): void {
    this.values[row] = +value;
  }

  finish(presence: Presence): Column {
    return new Booleans(presence, 'boolean', this.take(presence));
  }
}

export class DateStore extends TypedStore<Float64Array> {
  fits(value: unknown): boolean {
    return isPlainDate(value);
  }

  set(row: number, value: Date): void {
    this.values[row] = value.getTime();
  }

  finish(presence: Presence): Column {
    return new Dates(presence, 'date', this.take(presence));
  }
}

type Indices = Uint8Array | Uint16Array | Uint32Array;

function indexType(count: number): ArrayType<Indices> {
  if (count <= 0x100) return Uint8Array;
  return count <= 0x10000 ? Uint16Array : Uint32Array;
}

export class DictionaryStore extends TypedStore<Indices> {
  private readonly codes: ReadonlyMap<unknown, number>;

  constructor(private readonly choices: readonly NonNullable<unknown>[]) {
    super(indexType(choices.length));
    this.codes = new Map(choices.map((choice, code) => [choice, code]));
  }

  fits(value: unknown): boolean {
    return this.codes.has(value) && !Object.is(value, -0);
  }

  set(row: number, value: unknown): void {
    this.values[row] = this.codes.get(value)!;
  }

  finish(presence: Presence): Column {
    return new Dictionary(presence, [...this.choices], this.take(presence));
  }
}

export class BigIntStore implements Store {
  values: BigInt64Array | BigUint64Array;
  private readonly trial: BigInt64Array | BigUint64Array;

  constructor(type: ArrayType<BigInt64Array | BigUint64Array>) {
    this.values = new type(0);
    this.trial = new type(1);
  }

  grow(capacity: number): void {
    this.values = lengthened(this.values, capacity);
  }

  fits(value: unknown): boolean {
    if (typeof value !== 'bigint') return false;
    this.trial[0] = value;
    return this.trial[0] === value;
  }

  set(row: number, value: bigint): void {
    this.values[row] = value;
  }

  clear(row: number): void {
    this.values[row] = 0n;
  }

  finish(presence: Presence): Column {
    return new Values(presence, 'bigint' as const, fitted(this.values, presence.length));
  }
}

export class ArrayStore implements Store {
  private readonly values: unknown[] = [];

  /** One that `isOpen` only counts rows until the first value shows which layout to take. */
  constructor(private readonly isOpen: boolean) {}

  grow(): void {}

  fits(): boolean {
    return !this.isOpen;
  }

  set(row: number, value: unknown): void {
    this.values[row] = value;
  }

  clear(row: number, value: null | undefined): void {
    this.values[row] = value;
  }

  finish(presence: Presence): Column {
    this.values.length = presence.length;
    return new Values(presence, 'array' as const, this.values);
  }
}
