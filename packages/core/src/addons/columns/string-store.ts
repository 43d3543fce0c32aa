import { excerpt } from '../../errors/excerpt.js';
import { TabularError } from '../../errors/tabular-error.js';
import { isWellFormed } from '../../text/strings.js';
import { encoder } from '../../text/utf8.js';
import type { Column } from './column-types.js';
import { Strings } from './column.js';
import { fitted, type Forecast, lengthened } from './forecast.js';
import { MAX_TEXT_BYTES } from './limits.js';
import type { Presence } from './presence.js';
import type { Store } from './stores.js';

/** Up to this length, a loop copies ASCII faster than the encoder is called. */
const SHORT = 40;

/** Holds strings as UTF-8, one after another. So setting a row drops those after it. */
export class StringStore implements Store {
  bytes: Uint8Array = new Uint8Array(0);
  offsets: Int32Array = new Int32Array(1);

  constructor(
    private readonly name: string,
    private readonly forecast: Forecast,
  ) {}

  grow(capacity: number): void {
    this.offsets = lengthened(this.offsets, capacity + 1);
  }

  fits(value: unknown): boolean {
    return typeof value === 'string' && isWellFormed(value);
  }

  set(row: number, text: string): void {
    const start = this.offsets[row];
    if (start + text.length * 3 <= this.bytes.length) this.offsets[row + 1] = this.write(text, start);
    else this.offsets[row + 1] = this.put(encoder.encode(text), start, row + 1);
  }

  clear(row: number): void {
    this.offsets[row + 1] = this.offsets[row];
  }

  /** Copies in bytes that complete the first `rows` rows, and gives their end. */
  put(piece: Uint8Array, start: number, rows: number): number {
    const end = start + piece.length;
    if (end > MAX_TEXT_BYTES) {
      throw new TabularError(
        'LIMIT_EXCEEDED',
        `the text of column ${excerpt(this.name)} passes 2 GiB, which is all that one column holds; read it in batches with readColumns, and keep its batchSize small enough`,
      );
    }
    if (end > this.bytes.length) {
      const capacity = Math.min(this.forecast.capacity(end, rows), MAX_TEXT_BYTES);
      this.bytes = lengthened(this.bytes.subarray(0, start), capacity);
    }
    this.bytes.set(piece, start);
    return end;
  }

  /** Replaces the strings of some `rows`, in rising order. The others up to `endRow` are kept. */
  replace(rows: readonly number[], values: readonly unknown[], endRow: number): void {
    const { offsets } = this;
    const first = rows[0];
    const old = offsets.slice(first, endRow + 1);
    const moved = this.bytes.slice(old[0], old[old.length - 1]);
    rows.forEach((row, index) => {
      const value = values[index];
      if (typeof value === 'string') this.set(row, value);
      else this.clear(row);

      const next = index + 1 < rows.length ? rows[index + 1] : endRow;
      if (next === row + 1) return;
      const from = old[row + 1 - first];
      const shift = offsets[row + 1] - from;
      this.put(moved.subarray(from - old[0], old[next - first] - old[0]), from + shift, next);
      for (let kept = row + 2; kept <= next; kept++) offsets[kept] = old[kept - first] + shift;
    });
  }

  finish(presence: Presence): Column {
    const { length } = presence;
    return new Strings(presence, fitted(this.bytes, this.offsets[length]), fitted(this.offsets, length + 1));
  }

  private write(text: string, start: number): number {
    const { bytes } = this;
    let units = 0;
    for (let at = 0; at < text.length && text.length <= SHORT; at++) {
      const unit = text.charCodeAt(at);
      bytes[start + at] = unit;
      units |= unit;
    }
    if (text.length <= SHORT && units < 0x80) return start + text.length;
    return start + encoder.encodeInto(text, bytes.subarray(start)).written;
  }
}
