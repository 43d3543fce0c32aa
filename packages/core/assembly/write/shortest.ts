// The shortest decimal that gives a double back, by Giulietti's Schubfach method. From 10^-6 to 2^53 each power of
// ten that it needs is a power of five that fits a word, times a shift, so the products are exact and need no table.
import { eightDigits, storeDigits } from './digits';
import { DIGITS, FIVES } from './memory';

export function prepareShortest(): void {
  let power: u64 = 1;
  for (let exponent: usize = 0; exponent <= 22; exponent++) {
    store<u64>(exponent << 3, power, FIVES);
    power *= 5;
  }
}

/** `a * b / 2^shift` for factors below 2^56, with the lowest bit set where that is not whole. */
function scale(a: u64, b: u64, shift: u64): u64 {
  const lows = (a & 0xffffffff) * (b & 0xffffffff);
  const middle = (a >> 32) * (b & 0xffffffff) + (a & 0xffffffff) * (b >> 32) + (lows >> 32);
  const high = (a >> 32) * (b >> 32) + (middle >> 32);
  const low = a * b;
  const lost = low & (((<u64>1) << shift) - 1);
  return ((high << 1) << (63 - shift)) | (low >> shift) | (<u64>(lost != 0));
}

/** Of the whole numbers that stand for `significand * five / 2^shift`, the one with fewest digits, then the nearest. */
function choose(significand: u64, five: u64, shift: u64): u64 {
  // In quarters. The bounds themselves round to an even significand. Below a power of two the lower bound is nearer,
  // but those in range have at most 14 digits, and are found either way.
  const isOdd = significand & 1;
  const exact = inline.always(scale(significand << 2, five, shift));
  const least = inline.always(scale((significand << 2) - 2, five, shift)) + isOdd;
  const most = inline.always(scale((significand << 2) + 2, five, shift)) - isOdd;

  const below = exact >> 2;
  const tenBelow = (below / 10) * 10;
  if (least <= tenBelow << 2) return tenBelow;
  if ((tenBelow + 10) << 2 <= most) return tenBelow + 10;
  if (least > below << 2) return below + 1;
  if ((below + 1) << 2 > most) return below;
  return below + <u64>((exact & 3) + (below & 1) > 2);
}

/** Writes the digits after the point of a positive number that is in range and not whole. Gives the new offset. */
export function writeFraction(out: usize, value: f64): usize {
  const bits = reinterpret<u64>(value);
  const exponent = <i32>(bits >> 52) - 1075;
  // The factor is log10(2).
  const places = -((exponent * 315653) >> 20);
  const significand = (bits & 0xfffffffffffff) | 0x10000000000000;
  const digits = choose(significand, load<u64>(places << 3, FIVES), -exponent - places);

  const upper = digits / 100000000;
  inline.always(storeDigits(DIGITS, inline.always(eightDigits(<u32>upper / 100000000))));
  inline.always(storeDigits(DIGITS + 16, inline.always(eightDigits(<u32>upper % 100000000))));
  inline.always(storeDigits(DIGITS + 32, inline.always(eightDigits(<u32>(digits - upper * 100000000)))));
  const size = (<usize>places) << 1;
  for (let done: usize = 0; done < 48; done += 16)
    v128.store(out + done, v128.load(48 - size + done, DIGITS));
  out += size;
  while (load<u16>(out - 2) == 0x30) out -= 2;
  return out;
}
