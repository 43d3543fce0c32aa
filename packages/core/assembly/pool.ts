import { BOUNDS, DISTINCT, FILLED, SLOTS, TABLE } from './memory';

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
 * Finds the repeats among the strings that `gather` has just listed. It lists the span of each distinct
 * one in DISTINCT, gives their number, and makes each slot refer to its string as `-3 - (firstId + index)`, twice.
 * A collision only lists a string twice.
 */
export function poolStrings(size: u32, source: usize, firstId: u32): u32 {
  let count: u32 = 0;
  // An entry is the offset of a cell's slot, plus 8 so that 0 is free.
  memory.fill(TABLE, 0, 4 << TABLE_BITS);
  for (let cell: u32 = 0; cell < size; cell += 4) {
    const at = load<u32>(cell, FILLED);
    const start = source + load<u32>(at, BOUNDS);
    const length = source + load<u32>(at, BOUNDS + 4) - start;
    const mixed =
      inline.always(head(start, length)) ^
      (inline.always(head(start + length - min(length, 8), length)) >> 3) ^
      length;
    const entry = (<u32>(((mixed ^ (mixed >> 32)) * 0x9e3779b97f4a7c15) >> (64 - TABLE_BITS))) << 2;
    const seen = load<u32>(entry, TABLE);
    const seenStart = load<u32>(seen, BOUNDS - 8);
    if (
      seen &&
      load<u32>(seen, BOUNDS - 4) - seenStart == length &&
      inline.always(areEqual(source + seenStart, start, length))
    ) {
      store<i64>(at, load<i64>(seen, SLOTS - 8), SLOTS);
    } else {
      const reference = -3 - <i32>(firstId + count);
      store<u32>(entry, at + 8, TABLE);
      store<i64>(count++ << 3, load<i64>(at, SLOTS), DISTINCT);
      store<i32>(at, reference, SLOTS);
      store<i32>(at, reference, SLOTS + 4);
    }
  }
  return count;
}
