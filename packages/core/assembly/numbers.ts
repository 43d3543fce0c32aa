/** The slot of a cell that the column's converter must judge. As a double it is NaN. */
export const DEFERRED: i64 = -1;

/** 10^0 to 10^22 as doubles, which hold them exactly, and 5^0 to 5^22. */
const TENS = memory.data(23 * 8);
const FIVES = memory.data(23 * 8);
for (let index = 0, ten: f64 = 1, five: i64 = 1; index < 23 * 8; index += 8, ten *= 10, five *= 5) {
  store<f64>(TENS + index, ten);
  store<i64>(FIVES + index, five);
}

/** Vector constants. V8 loads one from memory faster than it builds it. */
// prettier-ignore
const VECTORS = memory.data<u16>([
  0xf1f0, 0xf3f2, 0xf5f4, 0xf7f6, 0xf9f8, 0xfbfa, 0xfdfc, 0xfffe, // each byte's index, less 16
  0x3030, 0x3030, 0x3030, 0x3030, 0x3030, 0x3030, 0x3030, 0x3030,
  0x7676, 0x7676, 0x7676, 0x7676, 0x7676, 0x7676, 0x7676, 0x7676,
  2561, 2561, 2561, 2561, 2561, 2561, 2561, 2561,
  100, 1, 100, 1, 100, 1, 100, 1,
  10000, 1, 10000, 1, 10000, 1, 10000, 1,
], 16);

/** Set in `decimals` where any fraction may be read. */
const ANY_FRACTION: u32 = 2;

/** Reads one to eight digits with nothing else, which is all that most columns without fractions hold. */
export function readShortInteger(start: usize, length: u32): i64 {
  const values = (load<u64>(start) ^ 0x3030303030303030) << (64 - length * 8);
  if (length > 8 || ((values + 0x7676767676767676) | values) & 0x8080808080808080) return DEFERRED;
  const pairs = ((values * 2561) >> 8) & 0x00ff00ff00ff00ff;
  const fours = ((pairs * 6553601) >> 16) & 0x0000ffff0000ffff;
  return reinterpret<i64>(<f64>(<i32>((fours * 42949672960001) >> 32)));
}

/**
 * Reads `-?digits[.digits]` as the bits of a double. The column's convention gives `sign`, and `decimals`:
 * 0 while a fraction would be news, 1 for those with two readings (`1.234`) alone, 2 for all.
 * Up to 15 digits take no loop, and no branch that depends on their number.
 */
export function readNumber(start: usize, length: u32, sign: u32, decimals: u32): i64 {
  const negative = <u32>(load<u8>(start) == 0x2d);
  start += negative;
  length -= negative;
  const values = i8x16.sub(v128.load(start), v128.load(VECTORS, 16));
  const others =
    (<u32>i8x16.bitmask(i8x16.add_sat_u(values, v128.load(VECTORS, 32)))) | (1 << min(length, 16));
  const whole = ctz(others);
  const hasPoint = <u32>(whole < length);
  const places = length - whole - hasPoint;
  // An integer of more than 15 digits may not print back the same.
  if ((<u32>(whole - 1 >= 15)) | (hasPoint & ((<u32>(load<u8>(start + whole) != sign)) | (<u32>!places))))
    return DEFERRED;
  if (
    decimals != ANY_FRACTION &&
    hasPoint &&
    !(decimals && places == 3 && whole <= 3 && load<u8>(start) != 0x30)
  )
    return DEFERRED;
  if (length > 16) return readLongDecimal(start, whole, places, negative);
  if (hasPoint & (<u32>(ctz(others & (others - 1)) != length))) return DEFERRED;

  // The digits are moved to the vector's end, past the point, then joined in pairs, fours and eights.
  let sources = i8x16.add(v128.load(VECTORS), i8x16.splat(<i8>(whole + places)));
  sources = i8x16.sub(sources, i8x16.ge_s(sources, i8x16.splat(<i8>whole)));
  const pairs = i16x8.shr_u(i16x8.mul(i8x16.swizzle(values, sources), v128.load(VECTORS, 48)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, v128.load(VECTORS, 64));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), v128.load(VECTORS, 80));
  const digits = <i64>i32x4.extract_lane(eights, 0) * 100000000 + <i64>i32x4.extract_lane(eights, 1);
  if (negative & (<u32>(digits == 0))) return DEFERRED;
  // Both operands are exact, so the one division rounds correctly.
  return reinterpret<i64>(<f64>digits / load<f64>(TENS + (places << 3))) | ((<i64>negative) << 63);
}

/** Up to 18 significant digits. The quotient of two doubles is close, and its exact remainder corrects it. */
function readLongDecimal(start: usize, whole: u32, places: u32, negative: u32): i64 {
  if (places > 22) return DEFERRED;
  let digits: i64 = 0;
  for (let at: u32 = 0; at <= whole + places; at++) {
    const digit = <u32>load<u8>(start + at) - 0x30;
    if (at == whole) continue;
    if (digit > 9 || digits >= 100000000000000000) return DEFERRED;
    digits = digits * 10 + digit;
  }
  let bits = reinterpret<i64>(<f64>digits / load<f64>(TENS + (places << 3)));
  const fraction = bits & 0xfffffffffffff;
  const shift = 1075 - <i32>(bits >> 52) - <i32>places;
  // Next to a power of two, the correction could cross into doubles of another spacing.
  if (digits >> 53 && (shift < 0 || fraction < 4 || fraction > 0xffffffffffffb)) return DEFERRED;
  if (digits >> 53) {
    // The remainder, where one step of the double is 5^places, is small, so arithmetic modulo 2^64 finds it.
    // That unit is odd, so there is no tie.
    const unit = load<i64>(FIVES + (places << 3));
    let twice = ((shift < 64 ? digits << shift : 0) - (fraction | 0x10000000000000) * unit) * 2;
    for (; twice > unit; twice -= unit * 2) bits++;
    for (; twice < -unit; twice += unit * 2) bits--;
  }
  return digits ? bits | ((<i64>negative) << 63) : DEFERRED;
}
