import { readDate } from './dates';
import { BOUNDS, FILLED, ROWS, SLOTS } from './memory';
import { DEFERRED, readNumber } from './numbers';

// After `gather`, FILLED lists the cells of one column that have text, as 4 i32: the offset of the slot, and the
// address, length and field of the text. Each other function here takes the size of that list, and converts it.

/**
 * Prepares every `stride`th slot from `slot` for one column of the records from `fromRow` to `toRow`: -2 for a bare
 * empty cell or a missing column, else deferred. A cell whose length has its bit in `nullLengths` may be a null value,
 * and stays deferred. It has no branch on the data, as empty cells come at random.
 */
export function gather(
  column: i32,
  slot: u32,
  stride: u32,
  fromRow: u32,
  toRow: u32,
  source: usize,
  quote: i32,
  nullLengths: u32,
): u32 {
  let size: u32 = 0;
  slot <<= 3;
  stride <<= 3;
  for (let row = fromRow << 4; row < toRow << 4; row += 16, slot += stride) {
    const next = load<u32>(row, ROWS + 16);
    const field = min<u32>(load<u32>(row, ROWS) + max(column, 0), next);
    const exists = (<u32>(field < next)) & (<u32>(column >= 0));
    const offset = load<u32>(field << 3, BOUNDS) & -exists;
    const length = (load<u32>(field << 3, BOUNDS + 4) - offset) & -exists;
    const isBare = (exists & (<u32>(<i32>load<u8>(source + offset - 1) != quote))) | (<u32>(column < 0));
    store<i64>(slot, DEFERRED - (isBare & (<u32>!length)), SLOTS);
    store<u32>(size, slot, FILLED);
    store<u32>(size, source + offset, FILLED + 4);
    store<u32>(size, length, FILLED + 8);
    store<u32>(size, field, FILLED + 12);
    size += ((<u32>(length != 0)) & ~(nullLengths >> length)) << 4;
  }
  return size;
}

/** Whether a byte at the edge of a string may be a space to trim or the mark of an escaped formula. */
function isSuspect(byte: u32): bool {
  return byte - 0x28 >= 0x58;
}

/** Gives each cell its span in the text. With `guarded`, one with a suspect edge stays deferred, and leaves the list. */
export function convertStrings(size: u32, spans: usize, guarded: bool): u32 {
  let kept: u32 = 0;
  for (let cell: u32 = 0; cell < size; cell += 16) {
    if (guarded) {
      const start = load<u32>(cell, FILLED + 4);
      if (isSuspect(load<u8>(start)) || isSuspect(load<u8>(start + load<u32>(cell, FILLED + 8) - 1)))
        continue;
      v128.store(kept, v128.load(cell, FILLED), FILLED);
    }
    store<i64>(load<u32>(cell, FILLED), load<i64>(spans + (load<u32>(cell, FILLED + 12) << 3)), SLOTS);
    kept += 16;
  }
  return kept;
}

export function convertNumbers(size: u32, sign: u32, decimals: u32, least: f64, most: f64): void {
  for (let cell: u32 = 0; cell < size; cell += 16) {
    const bits = inline.always(
      readNumber(load<u32>(cell, FILLED + 4), load<u32>(cell, FILLED + 8), sign, decimals),
    );
    if (reinterpret<f64>(bits) >= least && reinterpret<f64>(bits) <= most)
      store<i64>(load<u32>(cell, FILLED), bits, SLOTS);
  }
}

export function convertDates(size: u32): void {
  for (let cell: u32 = 0; cell < size; cell += 16) {
    const start = load<u32>(cell, FILLED + 4);
    store<i64>(
      load<u32>(cell, FILLED),
      inline.always(readDate(start, start + load<u32>(cell, FILLED + 8))),
      SLOTS,
    );
  }
}

export function convertBooleans(size: u32): void {
  for (let cell: u32 = 0; cell < size; cell += 16) {
    const start = load<u32>(cell, FILLED + 4);
    const length = load<u32>(cell, FILLED + 8);
    const word = load<u32>(start) | 0x20202020;
    const digit = select<u32>(load<u8>(start), 0, length == 1);
    const isTrue = ((<u32>(length == 4)) & (<u32>(word == 0x65757274))) | (<u32>(digit == 0x31));
    const isFalse =
      ((<u32>(length == 5)) & (<u32>(word == 0x736c6166)) & (<u32>((load<u8>(start, 4) | 0x20) == 0x65))) |
      (<u32>(digit == 0x30));
    store<i64>(load<u32>(cell, FILLED), <i64>(<i32>(isTrue * 2 + isFalse) - 1), SLOTS);
  }
}
