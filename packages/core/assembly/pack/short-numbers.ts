import { splat } from '../masks';
import { BOUNDS } from '../memory';
import { foursOf, LAST_LANES, POINTS, WORDS } from '../numbers';
import { DEFERRED_ROWS, DIGITS, DIVISORS, MAX_ROWS, VALUES } from './areas';

/** V8 builds a constant vector anew at each use in a loop, but keeps one that was loaded. */
const DOUBLES = memory.data<f64>([1e8, -0.0]);

/**
 * Fills DIGITS and DIVISORS as `readNumber` would find them, the latter with NaN for a cell of another form. `points`
 * has a bit for each lane in which the point may stand.
 */
function alignDigits(first: u32, stride: u32, count: u32, source: usize, sign: u32, points: u32): void {
  const zeros = v128.load32_splat(WORDS);
  const pastNine = v128.load32_splat(WORDS, 4);
  const signs = splat(sign - 0x30);
  for (let entry: u32 = 0; entry < count << 1; entry += 2) {
    const at = first + <u32>load<u16>(entry, DEFERRED_ROWS) * stride;
    const start = source + load<u32>(at, BOUNDS);
    const end = source + load<u32>(at, BOUNDS + 4);
    const negative = <u32>(load<u8>(start) == 0x2d);
    const length = <u32>(end - start) - negative;
    if (length - 1 < 15) {
      const values = v128.and(i8x16.sub(v128.load(end - 16), zeros), v128.load(length, LAST_LANES));
      const point = ctz((i8x16.bitmask(i8x16.eq(values, signs)) & points) | 0x10000);
      const digits = i8x16.swizzle(values, v128.load(point << 5, POINTS));
      v128.store(entry << 3, digits, DIGITS);
      store<u64>(entry << 2, load<u64>((point << 5) + (negative << 3), POINTS + 16), DIVISORS);
      if (point + length != 16) if (!i8x16.bitmask(i8x16.add_sat_u(digits, pastNine))) continue;
    }
    store<f64>(entry << 2, NaN, DIVISORS);
  }
}

/** Makes the numbers of DIGITS and DIVISORS, two at a time. */
function joinDigits(count: u32, least: f64, most: f64): u32 {
  const tens = v128.load32_splat(WORDS, 8);
  const hundreds = v128.load32_splat(WORDS, 12);
  const myriads = v128.load32_splat(WORDS, 16);
  const eightPlaces = v128.load64_splat(DOUBLES);
  const minusZeros = v128.load64_splat(DOUBLES, 8);
  const leasts = f64x2.splat(least);
  const mosts = f64x2.splat(most);
  let kept: u32 = 0;
  // An odd cell is paired with the spare place after the last row.
  store<u16>(count << 1, MAX_ROWS, DEFERRED_ROWS);
  for (let entry: u32 = 0; entry < count << 1; entry += 4) {
    const fours = i16x8.narrow_i32x4_s(
      inline.always(foursOf(v128.load(entry << 3, DIGITS), tens, hundreds)),
      inline.always(foursOf(v128.load(entry << 3, DIGITS + 16), tens, hundreds)),
    );
    const eights = i32x4.dot_i16x8_s(fours, myriads);
    const high = f64x2.convert_low_i32x4_s(v128.shuffle<u32>(eights, eights, 0, 2, 0, 2));
    const low = f64x2.convert_low_i32x4_s(v128.shuffle<u32>(eights, eights, 1, 3, 1, 3));
    // Both operands are exact, so the one division rounds correctly.
    const values = f64x2.div(f64x2.add(f64x2.mul(high, eightPlaces), low), v128.load(entry << 2, DIVISORS));
    const first = <u32>load<u16>(entry, DEFERRED_ROWS);
    const second = <u32>load<u16>(entry, DEFERRED_ROWS + 2);
    v128.store64_lane(first << 3, values, 0, VALUES);
    v128.store64_lane(second << 3, values, 1, VALUES);
    const isInRange = v128.and(f64x2.le(leasts, values), f64x2.le(values, mosts));
    const taken = i64x2.bitmask(v128.andnot(isInRange, i64x2.eq(values, minusZeros)));
    if (taken == 3) continue;
    if (!(taken & 1)) store<u16>(kept++ << 1, first, DEFERRED_ROWS);
    if (!(taken & 2) && second != MAX_ROWS) store<u16>(kept++ << 1, second, DEFERRED_ROWS);
  }
  return kept;
}

/**
 * Takes `-?digits[.digits]` of up to 15 characters after the minus, as the functions of ./conversions.ts take their cells.
 * It is `readNumber` in two loops, which is a fifth faster: the second does two cells at a time.
 */
export function takeShortNumbers(
  field: u32,
  width: u32,
  count: u32,
  source: usize,
  sign: u32,
  takesFractions: bool,
  least: f64,
  most: f64,
): u32 {
  alignDigits(field << 3, width << 3, count, source, sign, takesFractions ? 0x7fff : 0);
  return joinDigits(count, least, most);
}
