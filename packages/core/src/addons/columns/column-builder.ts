import type { Column } from './column-types.js';
import { type Forecast, lengthened } from './forecast.js';
import { Gap, gapOf, presenceOf } from './presence.js';
import { ARRAY, type Storage, storageFor } from './storage.js';
import {
  ArrayStore,
  BigIntStore,
  BooleanStore,
  DateStore,
  DictionaryStore,
  NumberStore,
  type Store,
} from './stores.js';
import { StringStore } from './string-store.js';

/**
 * One column while it is filled, in the order of its rows. A value that its layout cannot hold, such as a default or
 * what a constructor made of a cell, moves it to a wider layout, so no value is ever changed to fit.
 */
export class ColumnBuilder {
  store: Store;
  capacity = 0;
  /** The `Gap` of each row, once one has no value. */
  gaps: Uint8Array | undefined = undefined;

  constructor(
    readonly name: string,
    public storage: Storage,
    private readonly forecast: Forecast,
  ) {
    this.store = this.newStore();
  }

  reserve(rows: number): void {
    if (rows <= this.capacity) return;
    this.capacity = this.forecast.capacity(rows, rows) | 0;
    this.store.grow(this.capacity);
    this.gaps &&= lengthened(this.gaps, this.capacity);
  }

  /** Sets the row that follows those which are to be kept. */
  append(row: number, value: unknown): void {
    this.reserve(row + 1);
    if (value !== null && value !== undefined && !this.store.fits(value)) this.widen(value, row);
    this.set(row, value);
  }

  /** Takes the gaps of rows that were packed into the store. Without `gaps`, there are none. */
  setGaps(row: number, count: number, gaps: Uint8Array | undefined): void {
    if (gaps) (this.gaps ??= new Uint8Array(this.capacity)).set(gaps, row);
    else this.gaps?.fill(Gap.None, row, row + count);
  }

  /** Gives their values to some `rows`, in rising order, that packing has passed over on its way to `endRow`. */
  amend(rows: readonly number[], values: readonly unknown[], endRow: number): void {
    const { store } = this;
    const isGap = (value: unknown): boolean => value === null || value === undefined;
    if (!values.every((value) => isGap(value) || store.fits(value))) {
      const all = this.finish(endRow).toArray();
      rows.forEach((row, index) => (all[row] = values[index]));
      all.forEach((value, row) => this.append(row, value));
    } else if (store instanceof StringStore) {
      store.replace(rows, values, endRow);
      rows.forEach((row, index) => this.setGap(row, gapOf(values[index])));
    } else {
      for (let index = 0; index < rows.length; index++) this.set(rows[index], values[index]);
    }
  }

  isNull(row: number): boolean {
    return this.gaps?.[row] === Gap.Null;
  }

  /** Hands over the first rows, and starts afresh in the same layout. */
  finish(length: number): Column {
    const column = this.store.finish(presenceOf(this.gaps, length));
    this.restart();
    return column;
  }

  /** Lets go of its arrays. */
  restart(): void {
    this.store = this.newStore();
    this.capacity = 0;
    this.gaps = undefined;
  }

  private set(row: number, value: unknown): void {
    const gap = gapOf(value);
    if (gap) this.store.clear(row, value as null | undefined);
    else this.store.set(row, value);
    this.setGap(row, gap);
  }

  private setGap(row: number, gap: Gap): void {
    if (gap || this.gaps) (this.gaps ??= new Uint8Array(this.capacity))[row] = gap;
  }

  private widen(misfit: unknown, length: number): void {
    const values = this.finish(length).toArray();
    const wanted = storageFor(misfit);
    const holdsAll = values.every((value) => gapOf(value) || storageFor(value) === wanted);
    this.storage = holdsAll ? wanted : ARRAY;
    this.store = this.newStore();
    this.reserve(length + 1);
    values.forEach((value, row) => this.set(row, value));
  }

  private newStore(): Store {
    const { storage } = this;
    switch (storage.kind) {
      case 'number':
        return new NumberStore(storage.type);
      case 'bigint':
        return new BigIntStore(storage.type);
      case 'boolean':
        return new BooleanStore(Uint8Array);
      case 'date':
        return new DateStore(Float64Array);
      case 'string':
        return new StringStore(this.name, this.forecast);
      case 'dictionary':
        return new DictionaryStore(storage.choices);
      default:
        return new ArrayStore(storage.kind === 'open');
    }
  }
}
