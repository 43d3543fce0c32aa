import { INPUT, SCRATCH } from './memory';

/** V8 builds a constant or a splat anew at each use in a loop, but keeps a vector that was loaded before it. */
export function splat(byte: u32): v128 {
  store<u8>(SCRATCH, byte);
  return v128.load8_splat(SCRATCH);
}

/** A bit for each of the 64 bytes of input from `block` that equals `byte`. */
export function matches(block: u32, byte: v128): u64 {
  const a = <u32>i8x16.bitmask(i8x16.eq(v128.load(block, INPUT), byte));
  const b = <u32>i8x16.bitmask(i8x16.eq(v128.load(block, INPUT + 16), byte));
  const c = <u32>i8x16.bitmask(i8x16.eq(v128.load(block, INPUT + 32), byte));
  const d = <u32>i8x16.bitmask(i8x16.eq(v128.load(block, INPUT + 48), byte));
  return (<u64>(a | (b << 16))) | ((<u64>(c | (d << 16))) << 32);
}

export function isAsciiBlock(at: usize): bool {
  return !i8x16.bitmask(
    v128.or(v128.or(v128.load(at), v128.load(at, 16)), v128.or(v128.load(at, 32), v128.load(at, 48))),
  );
}

/**
 * A prefix xor of a block's quotes: set from each opening quote up to, but not at, its closing quote. `wasInside` has
 * all bits set where the block starts within quotes.
 */
export function withinQuotes(marks: u64, wasInside: u64): u64 {
  let inside = marks ^ (marks << 1);
  inside ^= inside << 2;
  inside ^= inside << 4;
  inside ^= inside << 8;
  inside ^= inside << 16;
  return inside ^ (inside << 32) ^ wasInside;
}
