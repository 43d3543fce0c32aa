import { readBoolean } from './booleans';
import { readDate } from './dates';
import { splat } from './masks';
import { BOUNDS, FILLED, SLOTS } from './memory';
import { DEFERRED, readNumber } from './numbers';

// Each field has a slot, which starts as its span in the text. After `gather`, FILLED lists the cells of one column
// that have text, by the offset of their slot and bounds. The other functions take the size of that list.

/** The slot of an empty cell in a column that is not of strings. As a double it is NaN. */
const EMPTY: i64 = -2;

/**
 * Lists every `width`th field from `field` up to `endField`. A cell whose length has its bit in `nullLengths` may be a
 * null value, and is left out. Unless `keepsSpans`, every slot becomes empty or deferred.
 * It has no branch on the data, as empty cells come at random.
 */
export function gather(field: u32, endField: u32, width: u32, nullLengths: u32, keepsSpans: bool): u32 {
  let size: u32 = 0;
  for (let at = field << 3; at < endField << 3; at += width << 3) {
    const length = load<u32>(at, BOUNDS + 4) - load<u32>(at, BOUNDS);
    if (!keepsSpans) store<i64>(at, select<i64>(DEFERRED, EMPTY, length), SLOTS);
    else if (length && (nullLengths >> length) & 1) store<i64>(at, DEFERRED, SLOTS);
    store<u32>(size, at, FILLED);
    size += ((<u32>(length != 0)) & ~(nullLengths >> length)) << 2;
  }
  return size;
}

/** Whether a byte at the edge of a string may be a space to trim or the mark of an escaped formula. */
function isSuspect(byte: u32): bool {
  return byte - 0x28 >= 0x58;
}

/** Defers each string that has a suspect edge, and takes it off the list. */
export function guardStrings(size: u32, source: usize): u32 {
  let kept: u32 = 0;
  for (let cell: u32 = 0; cell < size; cell += 4) {
    const at = load<u32>(cell, FILLED);
    if (
      isSuspect(load<u8>(source + load<u32>(at, BOUNDS))) ||
      isSuspect(load<u8>(source + load<u32>(at, BOUNDS + 4) - 1))
    ) {
      store<i64>(at, DEFERRED, SLOTS);
    } else {
      store<u32>(kept, at, FILLED);
      kept += 4;
    }
  }
  return kept;
}

export function convertNumbers(
  size: u32,
  source: usize,
  sign: u32,
  decimals: u32,
  least: f64,
  most: f64,
): void {
  const signs = splat(sign - 0x30);
  for (let cell: u32 = 0; cell < size; cell += 4) {
    const at = load<u32>(cell, FILLED);
    const start = source + load<u32>(at, BOUNDS);
    const end = source + load<u32>(at, BOUNDS + 4);
    const bits = inline.always(readNumber(start, end, sign, signs, decimals));
    if (reinterpret<f64>(bits) >= least && reinterpret<f64>(bits) <= most) store<i64>(at, bits, SLOTS);
  }
}

export function convertDates(size: u32, source: usize): void {
  for (let cell: u32 = 0; cell < size; cell += 4) {
    const at = load<u32>(cell, FILLED);
    store<i64>(
      at,
      inline.always(readDate(source + load<u32>(at, BOUNDS), source + load<u32>(at, BOUNDS + 4))),
      SLOTS,
    );
  }
}

export function convertBooleans(size: u32, source: usize): void {
  for (let cell: u32 = 0; cell < size; cell += 4) {
    const at = load<u32>(cell, FILLED);
    const start = load<u32>(at, BOUNDS);
    store<i64>(at, inline.always(readBoolean(source + start, load<u32>(at, BOUNDS + 4) - start)), SLOTS);
  }
}
