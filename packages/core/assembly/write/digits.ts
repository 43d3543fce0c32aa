// Eight digits at a time, in the bytes of one 64-bit word, with the first digit lowest.

/** The digits of a number below 10^8: it is split in halves, those in pairs, and those in digits. */
export function eightDigits(value: u32): u64 {
  const high = value / 10000;
  const halves = (<u64>high) | ((<u64>(value - high * 10000)) << 32);
  const hundreds = ((halves * 10486) >> 20) & 0x7f0000007f;
  const pairs = hundreds | ((halves - hundreds * 100) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((pairs - tens * 10) << 8);
}

/** Stores eight digits as UTF-16. */
export function storeDigits(out: usize, digits: u64): void {
  v128.store(out, i16x8.extend_low_i8x16_u(i64x2.splat(digits | 0x3030303030303030)));
}

/** Writes a number below 10^8 without leading zeros. Gives the new offset. */
export function writeSmall(out: usize, value: u32): usize {
  const digits = inline.always(eightDigits(value));
  const zeros = ctz(digits | ((<u64>1) << 56)) & 56;
  inline.always(storeDigits(out, digits >> zeros));
  return out + 16 - <usize>(zeros >> 2);
}

/** Writes a number below 10^16 without leading zeros. Gives the new offset. */
export function writeWhole(out: usize, value: u64): usize {
  if (value < 100000000) return inline.always(writeSmall(out, <u32>value));
  const high = value / 100000000;
  out = writeSmall(out, <u32>high);
  storeDigits(out, eightDigits(<u32>(value - high * 100000000)));
  return out + 16;
}
