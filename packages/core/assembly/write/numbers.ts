import { eightDigits, storeDigits, writeWhole } from './digits';
import { writeFraction } from './shortest';

/** Writes 0, or a number whose size is from 10^-6 to below 2^53, as `String(value)` does. Gives the new offset. */
export function writeNumber(out: usize, value: f64): usize {
  store<u16>(out, 0x2d);
  out += (<usize>(value < 0)) << 1;
  const size = abs(value);
  const whole = <i64>size;
  out = inline.always(writeWhole(out, whole));
  if (<f64>whole == size) return out;

  store<u16>(out, 0x2e);
  // No two decimals of up to 15 digits give the same double. So one that gives this double is its shortest form.
  const scaled = nearest(size * 1e8);
  if (size >= 1e7 || scaled / 1e8 != size) return writeFraction(out + 2, size);
  const digits = inline.always(eightDigits(<u32>(<i64>scaled - whole * 100000000)));
  inline.always(storeDigits(out + 2, digits));
  return out + 18 - ((<usize>(clz(digits) >> 3)) << 1);
}
