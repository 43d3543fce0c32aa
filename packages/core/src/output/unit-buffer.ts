import { copyText, utf16Text } from '../text/strings.js';

/** From this length on, the engine's own copying beats a loop over a string's characters. */
const LONG_TEXT = 40;

/**
 * Output that is not yet passed on, in UTF-16 units. From there a string is one copy away, and UTF-8 one pass.
 * Hot code writes to `units` itself, after `reserve`.
 */
export class UnitBuffer {
  units: Uint16Array = new Uint16Array(1024);
  /** The same memory. */
  bytes: Uint8Array = new Uint8Array(this.units.buffer);
  view: DataView = new DataView(this.units.buffer);
  at = 0;

  reserve(count: number): void {
    if (this.at + count > this.units.length) this.grow(count);
  }

  putUnit(unit: number): void {
    this.reserve(1);
    this.units[this.at++] = unit;
  }

  putPair(first: number, second: number): void {
    this.reserve(2);
    this.view.setInt32(this.at * 2, first | (second << 16), true);
    this.at += 2;
  }

  put(text: string): void {
    this.reserve(text.length);
    const { units, at } = this;
    if (text.length < LONG_TEXT || !copyText(text, this.bytes, at * 2)) {
      for (let index = 0; index < text.length; index++) units[at + index] = text.charCodeAt(index);
    }
    this.at = at + text.length;
  }

  textBetween(start: number, end: number): string {
    return utf16Text(this.bytes.subarray(start * 2), (end - start) * 2);
  }

  /** Drops the first `count` units. */
  protected shift(count: number): void {
    this.units.copyWithin(0, count, this.at);
    this.at -= count;
  }

  private grow(count: number): void {
    const units = new Uint16Array((this.at + count) * 2);
    units.set(this.units.subarray(0, this.at));
    this.units = units;
    this.bytes = new Uint8Array(units.buffer);
    this.view = new DataView(units.buffer);
  }
}
