/** The slot of a cell that the column's converter must judge. As a double it is NaN. */
export const DEFERRED: i64 = -1;

/** 10^0 to 10^22 as doubles, which hold them exactly. */
const TENS = memory.data(23 * 8);
for (let index = 0, ten: f64 = 1; index < 23 * 8; index += 8, ten *= 10) store<f64>(TENS + index, ten);

/** Sixteen bytes from `length` on select the last `length` lanes of a vector. */
export const LAST_LANES = memory.data<i64>([0, 0, -1, -1]);
/** For a point in each lane, and then for none: the shuffle that closes its gap, the divisor, and minus that. */
export const POINTS = memory.data(17 * 32, 16);
for (let point: u32 = 0, divisor: f64 = 1e15; point <= 16; point++, divisor = max(divisor / 10, 1)) {
  for (let lane: u32 = 0; lane < 16; lane++)
    store<u8>(POINTS + point * 32 + lane, lane - <u32>(lane <= point && point < 16));
  store<f64>(POINTS + point * 32, divisor, 16);
  store<f64>(POINTS + point * 32, -divisor, 24);
}
/** The words of vector constants: zeros, what takes all but a digit past 127, and the weights that join digits. */
export const WORDS = memory.data<u32>([0x30303030, 0x76767676, 0x0a010a01, 0x00010064, 0x00012710]);

/** The value of `decimals` where any fraction may be read. */
const ANY_FRACTION: u32 = 2;

/** Joins sixteen digits in fours. */
export function foursOf(digits: v128, tens: v128, hundreds: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, tens), 8), hundreds);
}

/**
 * Reads `-?digits[.digits]` as the bits of a double. The column's convention gives `sign`, and `decimals`:
 * 0 while a fraction would be news, 1 for those with two readings (`1.234`) alone, 2 for all. Up to 15 characters take
 * no loop: it loads the sixteen bytes that end with the cell, so its digits need no moving but past the point.
 */
export function readNumber(start: usize, end: usize, sign: u32, signs: v128, decimals: u32): i64 {
  const negative = <u32>(load<u8>(start) == 0x2d);
  const length = <u32>(end - start) - negative;
  if (length - 1 >= 15)
    return decimals == ANY_FRACTION ? readLongDecimal(end - length, length, sign, negative) : DEFERRED;
  let digits = v128.and(
    i8x16.sub(v128.load(end - 16), v128.load32_splat(WORDS)),
    v128.load(length, LAST_LANES),
  );
  let point: u32 = 16;
  if (decimals) {
    point = ctz((i8x16.bitmask(i8x16.eq(digits, signs)) & 0x7fff) | 0x10000);
    digits = i8x16.swizzle(digits, v128.load(point << 5, POINTS));
    if (point + length == 16) return DEFERRED;
    if (
      decimals != ANY_FRACTION &&
      point != 16 &&
      (load<u8>(end - length) == 0x30 || point != 12 || length > 7)
    )
      return DEFERRED;
  }
  if (i8x16.bitmask(i8x16.add_sat_u(digits, v128.load32_splat(WORDS, 4)))) return DEFERRED;
  const fours = inline.always(foursOf(digits, v128.load32_splat(WORDS, 8), v128.load32_splat(WORDS, 12)));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), v128.load32_splat(WORDS, 16));
  const halves = <u64>i64x2.extract_lane(eights, 0);
  const whole = <i64>((halves & 0xffffffff) * 100000000 + (halves >> 32));
  if (whole < <i64>negative) return DEFERRED;
  // Both operands are exact, so the one division rounds correctly.
  return reinterpret<i64>(<f64>whole / load<f64>((point << 5) + (negative << 3), POINTS + 16));
}

/** Up to 18 significant digits. The quotient of two doubles is close, and its exact remainder corrects it. */
function readLongDecimal(start: usize, length: u32, sign: u32, negative: u32): i64 {
  const whole = <u32>ctz(i8x16.bitmask(i8x16.eq(v128.load(start), i8x16.splat(<i8>sign))));
  const places = length - whole - 1;
  // An integer of more than 15 digits may not print back the same.
  if (whole - 1 >= 15 || places - 1 >= 22) return DEFERRED;
  let digits: i64 = 0;
  for (let at: u32 = 0; at < length; at++) {
    const digit = <u32>load<u8>(start + at) - 0x30;
    if (at == whole) continue;
    if (digit > 9 || digits >= 100000000000000000) return DEFERRED;
    digits = digits * 10 + digit;
  }
  const divisor = load<f64>(TENS + (places << 3));
  let bits = reinterpret<i64>(<f64>digits / divisor);
  const fraction = bits & 0xfffffffffffff;
  const shift = 1075 - <i32>(bits >> 52) - <i32>places;
  if (digits >> 53) {
    // Next to a power of two, the correction could cross into doubles of another spacing.
    if (shift < 0 || ((fraction + 4) & 0xfffffffffffff) < 8) return DEFERRED;
    // The remainder, where one step of the double is 5^places, is small, so arithmetic modulo 2^64 finds it.
    // That unit is odd, so there is no tie.
    const unit = <i64>(divisor / <f64>(1 << places));
    let twice = ((shift < 64 ? digits << shift : 0) - (fraction | 0x10000000000000) * unit) * 2;
    for (; twice > unit; twice -= unit * 2) bits++;
    for (; twice < -unit; twice += unit * 2) bits--;
  }
  return digits ? bits | ((<i64>negative) << 63) : DEFERRED;
}
