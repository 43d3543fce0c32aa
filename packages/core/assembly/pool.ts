import { DISTINCT, FILLED, SLOTS, TABLE } from './memory';

const TABLE_BITS: u32 = 11;

/** The first bytes of a text, up to eight, as a number. */
function head(start: usize, length: u32): u64 {
  return load<u64>(start) << ((8 - min(length, 8)) << 3);
}

function areEqual(first: usize, second: usize, length: u32): bool {
  for (let at: u32 = 0; at < length; at += 16) {
    const differing = <u32>i8x16.bitmask(i8x16.ne(v128.load(first + at), v128.load(second + at)));
    if (differing) return at + ctz(differing) >= length;
  }
  return true;
}

/**
 * Finds the repeats among the strings that `convertStrings` has just converted. It lists the span of each distinct
 * one in DISTINCT, gives their number, and makes each slot refer to its string as `-3 - (firstId + index)`.
 * A collision only lists a string twice.
 */
export function poolStrings(size: u32, firstId: u32): u32 {
  let count: u32 = 0;
  // An entry is the offset of a cell in FILLED, plus 16 so that 0 is free. That cell's slot has the reference.
  memory.fill(TABLE, 0, 4 << TABLE_BITS);
  for (let cell: u32 = 0; cell < size; cell += 16) {
    const slot = load<u32>(cell, FILLED);
    const start = load<u32>(cell, FILLED + 4);
    const length = load<u32>(cell, FILLED + 8);
    const mixed = head(start, length) ^ (head(start + length - min(length, 8), length) >> 3) ^ length;
    const entry = (<u32>(((mixed ^ (mixed >> 32)) * 0x9e3779b97f4a7c15) >> (64 - TABLE_BITS))) << 2;
    const seen = load<u32>(entry, TABLE);
    if (
      seen &&
      load<u32>(seen, FILLED - 8) == length &&
      areEqual(load<u32>(seen, FILLED - 12), start, length)
    ) {
      store<i32>(slot, load<i32>(load<u32>(seen, FILLED - 16), SLOTS), SLOTS);
    } else {
      store<u32>(entry, cell + 16, TABLE);
      store<i64>(count << 3, load<i64>(slot, SLOTS), DISTINCT);
      store<i32>(slot, -3 - <i32>(firstId + count++), SLOTS);
    }
  }
  return count;
}
