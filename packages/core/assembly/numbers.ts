/** The slot of a cell that the column's converter must judge. As a double it is NaN. */
export const DEFERRED: i64 = -1;

// prettier-ignore
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
]);

/** Set in `decimals` where any fraction may be read. */
const ANY_FRACTION: u32 = 2;

/**
 * Reads `-?digits[.digits]` as the bits of a double. The column's convention gives `sign`, and `decimals`:
 * 0 while a fraction would be news, 1 for those with two readings (`1.234`) alone, 2 for all.
 */
export function readNumber(start: usize, end: usize, sign: u32, decimals: u32): i64 {
  const negative = <u32>(load<u8>(start) == 0x2d);
  const first = start + negative;
  let at = first;
  let digits: u64 = 0;
  let digit: u32;
  while (at < end && (digit = <u32>load<u8>(at) - 0x30) < 10) {
    digits = digits * 10 + digit;
    at++;
  }
  const whole = <u32>(at - first);
  // Up to 15 digits, an integer prints back the same.
  if (whole - 1 >= 15) return DEFERRED;
  if (at == end)
    return negative && !digits ? DEFERRED : reinterpret<i64>(<f64>(<i64>digits)) | ((<i64>negative) << 63);

  const places = <u32>(end - at - 1);
  if (load<u8>(at) != sign || !places || whole + places > 19) return DEFERRED;
  if (decimals != ANY_FRACTION && !(decimals && places == 3 && whole <= 3 && load<u8>(first) != 0x30))
    return DEFERRED;
  while (++at < end) {
    digit = <u32>load<u8>(at) - 0x30;
    if (digit > 9) return DEFERRED;
    digits = digits * 10 + digit;
  }
  // Both operands are exact below 2^53, so the one division rounds correctly.
  if (digits >> 53 || (negative && !digits)) return DEFERRED;
  const value = <f64>(<i64>digits) / load<f64>(POWERS_OF_TEN + (places << 3));
  return reinterpret<i64>(value) | ((<i64>negative) << 63);
}
