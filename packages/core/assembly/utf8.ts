import { isAsciiBlock } from './masks';
import { BOUNDS, KEEP, SPANS, UNIT_AT, UNITS } from './memory';

// For each set of eight 16-bit lanes, the shuffle that moves those in the set to the front.
for (let lanes: u32 = 0; lanes < 256; lanes++) {
  for (let left = lanes, to = lanes << 4; left; left &= left - 1, to += 2)
    store<u16>(to, <u16>(ctz(left) * 0x202 + 0x100), KEEP);
}

/**
 * The method of Keiser and Lemire: a bit for each way in which a pair of bytes can be wrong, by the high and the low half
 * of the first and the high half of the second. From the lowest: too short, too long, overlong in three bytes, past
 * U+10FFFF, a surrogate, overlong in two, overlong in four or past U+10FFFF, and two continuations. Then come vector
 * constants, as V8 builds a literal anew at each use.
 */
// prettier-ignore
const PAIRS = memory.data<u8>([
  2, 2, 2, 2, 2, 2, 2, 2, 128, 128, 128, 128, 33, 1, 21, 73,
  231, 163, 131, 131, 139, 203, 203, 203, 203, 203, 203, 203, 203, 219, 203, 203,
  1, 1, 1, 1, 1, 1, 1, 1, 230, 174, 186, 186, 1, 1, 1, 1,
  0x0f, 0x60, 0x70, 0x80,
]);

/**
 * Gives 0 for ASCII, 1 for other valid UTF-8, and -1 for invalid bytes. It clears what follows the bytes, which shows
 * up a sequence that is cut short.
 */
export function checkText(source: usize, size: u32): i32 {
  const end = source + size;
  const byFirstHigh = v128.load(PAIRS);
  const byFirstLow = v128.load(PAIRS, 16);
  const bySecondHigh = v128.load(PAIRS, 32);
  const half = v128.load8_splat(PAIRS, 48);
  const belowThree = v128.load8_splat(PAIRS, 49);
  const belowFour = v128.load8_splat(PAIRS, 50);
  const top = v128.load8_splat(PAIRS, 51);
  let faults = i8x16.splat(0);
  let result = 0;
  memory.fill(end, 0, 80);
  for (let block = source; block <= end; block += 64) {
    // The byte before the block matters too: it may begin a sequence, or go on with one.
    if (inline.always(isAsciiBlock(block)) && load<i8>(block - 1) >= 0) continue;
    result = 1;
    for (let at = block - 3; at < block + 61; at += 16) {
      const first = v128.load(at, 2);
      const wrong = v128.and(
        v128.and(
          i8x16.swizzle(byFirstHigh, v128.and(i16x8.shr_u(first, 4), half)),
          i8x16.swizzle(byFirstLow, v128.and(first, half)),
        ),
        i8x16.swizzle(bySecondHigh, v128.and(i16x8.shr_u(v128.load(at, 3), 4), half)),
      );
      // Two continuations are right exactly where a byte before them asks for that.
      const isAsked = v128.or(
        i8x16.sub_sat_u(v128.load(at, 1), belowThree),
        i8x16.sub_sat_u(v128.load(at), belowFour),
      );
      faults = v128.or(faults, v128.xor(wrong, v128.and(isAsked, top)));
    }
  }
  return v128.any_true(faults) ? -1 : result;
}

/** The vector constants of `transcode`. */
const LIMITS = memory.data<u16>([0x3f, 0x80, 0xbf, 0xdf, 0xef, 0x7ff, 0xd7c0, 0xdc00]);

/** Decodes valid UTF-8 to UNITS, maps the bounds of `fields` fields to SPANS, and gives the number of units. */
export function transcode(source: usize, size: u32, fields: u32): u32 {
  const low6 = v128.load16_splat(LIMITS);
  const firstTrail = v128.load16_splat(LIMITS, 2);
  const lastTrail = v128.load16_splat(LIMITS, 4);
  const lastOfTwo = v128.load16_splat(LIMITS, 6);
  const lastOfThree = v128.load16_splat(LIMITS, 8);
  const low11 = v128.load16_splat(LIMITS, 10);
  let unit: u32 = 0;
  for (let block: u32 = 0; block <= size; block += 64) {
    if (inline.always(isAsciiBlock(source + block))) {
      for (let at = block; at < block + 64; at += 16, unit += 16) {
        v128.store(unit << 1, v128.load8x8_u(source + at), UNITS);
        v128.store(unit << 1, v128.load8x8_u(source + at, 8), UNITS + 16);
        store<u32>(at >> 1, (unit << 8) + 0xff, UNIT_AT);
        store<u32>(at >> 1, (unit << 8) + 0x8ff, UNIT_AT + 4);
      }
      continue;
    }
    for (let at = block; at < block + 64; at += 8) {
      // Every lane is decoded as if a character began there. Those where none does are then shuffled out.
      const first = v128.load8x8_u(source + at);
      const third = v128.and(v128.load8x8_u(source + at, 2), low6);
      const two = v128.or(i16x8.shl(first, 6), v128.and(v128.load8x8_u(source + at, 1), low6));
      const three = v128.or(i16x8.shl(two, 6), third);
      const isLead = i16x8.gt_s(first, lastTrail);
      let units = v128.bitselect(v128.and(two, low11), first, isLead);
      units = v128.bitselect(three, units, i16x8.gt_s(first, lastOfTwo));
      let kept = v128.or(isLead, i16x8.lt_s(first, firstTrail));

      // Four bytes give two units, in the lanes of the first and the second.
      const isHigh = i16x8.gt_s(first, lastOfThree);
      const isLow = i16x8.gt_s(v128.load8x8_u(source + at - 1), lastOfThree);
      if (v128.any_true(v128.or(isHigh, isLow))) {
        const high = v128.or(i16x8.shl(v128.and(two, i16x8.shr_u(low11, 2)), 2), i16x8.shr_u(third, 4));
        units = v128.bitselect(i16x8.add(high, v128.load16_splat(LIMITS, 12)), units, isHigh);
        units = v128.bitselect(
          v128.or(v128.and(three, i16x8.shr_u(low11, 1)), v128.load16_splat(LIMITS, 14)),
          units,
          isLow,
        );
        kept = v128.or(kept, isLow);
      }
      const starts = <u32>i16x8.bitmask(kept);
      v128.store(unit << 1, i8x16.swizzle(units, v128.load(starts << 4, KEEP)), UNITS);
      store<u32>(at >> 1, (unit << 8) | starts, UNIT_AT);
      unit += popcnt(starts);
    }
  }
  for (let bound: u32 = 0; bound < fields << 3; bound += 4)
    store<u32>(bound, inline.always(unitAt(load<u32>(bound, BOUNDS))), SPANS);
  return unitAt(size);
}

function unitAt(offset: u32): u32 {
  const entry = load<u32>((offset >> 3) << 2, UNIT_AT);
  return (entry >> 8) + popcnt(entry & ((1 << (offset & 7)) - 1));
}
