import { DEFERRED } from './numbers';

/** Vector constants for `0000-00-00T00:00`. */
// prettier-ignore
const VECTORS = memory.data<u8>([
  48, 48, 48, 48, 45, 48, 48, 45, 48, 48, 84, 48, 48, 58, 48, 48, // that pattern
  118, 118, 118, 118, 127, 118, 118, 127, 118, 118, 0, 118, 118, 127, 122, 118, // 127, less how far a byte may differ
  0, 1, 2, 3, 5, 6, 16, 16, 8, 9, 16, 16, 11, 12, 14, 15, // the digits in pairs
  1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10,
  100, 0, 1, 0, 1, 0, 0, 0, 1, 0, 0, 0, 60, 0, 1, 0, // what each pair is worth
], 16);
/** Two bits for each month, from 1: its days past 28. */
const MONTH_LENGTHS: u32 = 0x3bbeecc;

/** Whether some `bytes` differ from their pattern by more than `slack` allows: 0x76 for a digit, 0x7f for a literal. */
function isOff(bytes: u64, slack: u64): bool {
  return (((bytes + slack) | bytes) & 0x808080808080) != 0;
}

/** The number of the two digits from the `index`th byte on. */
function pairOf(digits: u64, index: u32): u32 {
  return ((<u32>(digits >> (index * 8)) * 2561) >> 8) & 0xff;
}

/** Reads `yyyy-MM-dd[(T| )HH:mm[:ss[.fraction]][Z|±HH:mm]]` as the bits of its time value. */
export function readDate(start: usize, end: usize): i64 {
  const digits = v128.xor(v128.load(start), v128.load(VECTORS));
  const misfits = i8x16.bitmask(i8x16.add_sat_u(digits, v128.load(VECTORS, 16)));
  const pairs = i16x8.shr_u(
    i16x8.mul(i8x16.swizzle(digits, v128.load(VECTORS, 32)), v128.load(VECTORS, 48)),
    8,
  );
  const parts = i32x4.dot_i16x8_s(pairs, v128.load(VECTORS, 64));
  const packed = <u64>i64x2.extract_lane(i16x8.narrow_i32x4_u(parts, parts), 0);
  let year = (<u32>packed) & 0xffff;
  const month = (<u32>packed) >> 16;
  const day = (<u32>(packed >> 32)) & 0xffff;
  if (month - 1 > 11) return DEFERRED;
  if (day - 1 >= 28 + ((MONTH_LENGTHS >> (month * 2)) & 3)) {
    if (month != 2 || day != 29 || (year & (year % 100 ? 3 : 15)) != 0) return DEFERRED;
  }

  // Counted in years that begin in March, from the year -400, so that the leap day is last and nothing is negative.
  const early = (month - 3) >> 31;
  year += 400 - early;
  const centuries = (year * 5243) >> 19;
  const inYear = ((month + early * 12) * 979 - 2919) >> 5;
  const days = <i32>(((year * 1461) >> 2) - centuries + (centuries >> 2) + inYear + day) - 865566;

  let milliseconds: i32 = 0;
  if (end - start != 10) {
    const mark = load<u8>(start, 10);
    const minutes = <u32>(packed >> 48);
    let at = start + 16;
    if (misfits || at > end || minutes >= 1440 || (mark != 0x54 && mark != 0x20)) return DEFERRED;
    milliseconds = minutes * 60000;

    // The patterns are `:00` and `+00:00`, first byte lowest. What is read past the end leaves `at` past it.
    const seconds = <u64>((load<u32>(at) ^ 0x30303a) & 0xffffff);
    if (at < end && !isOff(seconds, 0x767a7f)) {
      milliseconds += pairOf(seconds, 1) * 1000;
      at += 3;
      if (at < end && load<u8>(at) == 0x2e) {
        const values = v128.xor(v128.load(++at), v128.load8_splat(VECTORS));
        const others = i8x16.bitmask(i8x16.add_sat_u(values, v128.load8_splat(VECTORS, 16)));
        const count = min<u32>(ctz(others), <u32>(end - at));
        if (count - 1 > 8) return DEFERRED;
        const first = (<u32>i32x4.extract_lane(values, 0)) & ~(-1 << (min(count, 3) * 8));
        milliseconds += pairOf(first, 0) * 10 + (first >> 16);
        at += count;
      }
    }

    const zone = <u32>load<u8>(at);
    if (end - at == 6) {
      const offset = (load<u64>(at) ^ 0x30303a303000) & 0xffffffffff00;
      const shift = pairOf(offset, 1) * 60 + pairOf(offset, 4);
      if (((zone - 0x2b) & ~2) != 0 || isOff(offset, 0x767a7f767600) || shift >= 1440) return DEFERRED;
      // 0x2c lies between the codes of plus and minus.
      milliseconds += (<i32>zone - 0x2c) * <i32>shift * 60000;
    } else if (at + <usize>(at < end && zone == 0x5a) != end) {
      return DEFERRED;
    }
  } else if (misfits & 0x3ff) {
    return DEFERRED;
  }
  return reinterpret<i64>(<f64>(<i64>days * 86400000 + milliseconds));
}
