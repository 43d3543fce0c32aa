import { readDate } from './dates';
import { BOUNDS, ROWS, SLOTS } from './memory';
import { DEFERRED, readNumber } from './numbers';

/** The slot of an empty cell that is not quoted. As a double it is NaN. */
const EMPTY: i64 = -2;

/** As `SlotKind` in src/read/slots.ts. */
const enum Kind {
  Other,
  String,
  GuardedString,
  Number,
  Boolean,
  Date,
}

function readBoolean(start: usize, length: u32): i64 {
  const word = load<u32>(start) | 0x20202020;
  const isTrue = (<u32>(length == 4)) & (<u32>(word == 0x65757274));
  const isFalse =
    (<u32>(length == 5)) & (<u32>(word == 0x736c6166)) & (<u32>((load<u8>(start, 4) | 0x20) == 0x65));
  if (isTrue | isFalse) return isTrue;
  const digit = <u32>load<u8>(start) - 0x30;
  return length == 1 && digit < 2 ? digit : DEFERRED;
}

/** Whether a byte at the edge of a string may be a space to trim or the mark of an escaped formula. */
function isSuspect(byte: u32): bool {
  return byte - 0x28 >= 0x58;
}

/**
 * Converts one column of the records from `fromRow` to `toRow` into every `stride`th slot from `slot`.
 * `source` holds the window's bytes and `spans` its fields' offsets in the text. A cell whose length has its bit in
 * `nullLengths` may be a null value, and is deferred.
 */
export function convertColumn(
  kind: Kind,
  column: u32,
  slot: u32,
  stride: u32,
  fromRow: u32,
  toRow: u32,
  source: usize,
  spans: usize,
  quote: i32,
  nullLengths: u32,
  sign: u32,
  decimals: u32,
  least: f64,
  most: f64,
): void {
  slot <<= 3;
  stride <<= 3;
  for (let row = fromRow << 4; row < toRow << 4; row += 16, slot += stride) {
    let value = DEFERRED;
    const field = load<u32>(row, ROWS) + column;
    if (<i32>column < 0) {
      value = EMPTY;
    } else if (field < load<u32>(row, ROWS + 16)) {
      const offset = load<u32>(field << 3, BOUNDS);
      const length = load<u32>(field << 3, BOUNDS + 4) - offset;
      const start = source + offset;
      if (!length) {
        if (<i32>load<u8>(start - 1) != quote) value = EMPTY;
      } else if (!((nullLengths >> length) & 1)) {
        if (kind == Kind.String) {
          value = load<i64>(spans + (field << 3));
        } else if (kind == Kind.Number) {
          value = readNumber(start, start + length, sign, decimals);
          if (reinterpret<f64>(value) < least || reinterpret<f64>(value) > most) value = DEFERRED;
        } else if (kind == Kind.Date) {
          value = readDate(start, start + length);
        } else if (kind == Kind.Boolean) {
          value = readBoolean(start, length);
        } else if (
          kind == Kind.GuardedString &&
          !isSuspect(load<u8>(start)) &&
          !isSuspect(load<u8>(start + length - 1))
        ) {
          value = load<i64>(spans + (field << 3));
        }
      }
    }
    store<i64>(slot, value, SLOTS);
  }
}
