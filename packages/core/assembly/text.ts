import { BOUNDS, COOKED, ESCAPED, INPUT, SPANS, UNIT_AT, UNITS } from './memory';

const FILLER: u8 = 0x7f;

/** Copies the window to COOKED, halving the doubled quotes of the `count` fields in ESCAPED. */
export function unescape(size: u32, count: u32, quote: u32): void {
  const quotes = i8x16.splat(<i8>quote);
  memory.copy(COOKED, INPUT, size);
  for (let index: u32 = 0; index < count; index++) {
    const field = load<u32>(index << 2, ESCAPED) << 3;
    const end = load<u32>(field, BOUNDS + 4);
    let from = load<u32>(field, BOUNDS);
    let to = from;
    while (from < end) {
      const low = v128.load(from, INPUT);
      const high = v128.load(from, INPUT + 16);
      v128.store(to, low, COOKED);
      v128.store(to, high, COOKED + 16);
      const clear = ctz(
        (<u32>i8x16.bitmask(i8x16.eq(low, quotes))) | ((<u32>i8x16.bitmask(i8x16.eq(high, quotes))) << 16),
      );
      const step = min(clear, end - from);
      const doubled = (<u32>(clear < 32)) & (<u32>(clear < end - from));
      to += step + doubled;
      from += step + (doubled << 1);
    }
    store<u32>(field, to, BOUNDS + 4);
    while (to < end) store<u8>(to++, FILLER, COOKED);
    // The last vectors may have run past the field.
    v128.store(end, v128.load(end, INPUT), COOKED);
    v128.store(end, v128.load(end, INPUT + 16), COOKED + 16);
  }
}

export function isAscii(source: usize, size: u32): bool {
  let seen = i8x16.splat(0);
  let at = source;
  for (const last = source + size - 32; at <= last; at += 32) {
    seen = v128.or(seen, v128.or(v128.load(at), v128.load(at, 16)));
  }
  let tail: u32 = 0;
  for (; at < source + size; at++) tail |= load<u8>(at);
  return !(i8x16.bitmask(seen) | (tail & 0x80));
}

/**
 * Decodes UTF-8 to UNITS and maps the bounds of `fields` fields to SPANS.
 * Gives the number of units, or -1 for invalid input.
 */
export function transcode(source: usize, size: u32, fields: u32): i32 {
  const steps = i16x8(0, 1, 2, 3, 4, 5, 6, 7);
  let at: u32 = 0;
  let unit: u32 = 0;
  while (at < size) {
    const word = load<u32>(source + at);
    store<u16>(at << 1, <u16>unit, UNIT_AT);
    if (!(word & 0x80)) {
      const bytes = v128.load(source + at);
      const offsets = i16x8.add(i16x8.splat(<i16>unit), steps);
      v128.store(unit << 1, i16x8.extend_low_i8x16_u(bytes), UNITS);
      v128.store(unit << 1, i16x8.extend_high_i8x16_u(bytes), UNITS + 16);
      v128.store(at << 1, offsets, UNIT_AT);
      v128.store(at << 1, i16x8.add(offsets, i16x8.splat(8)), UNIT_AT + 16);
      const run = min(ctz((<u32>i8x16.bitmask(bytes)) | 0x10000), size - at);
      at += run;
      unit += run;
    } else if ((word & 0xc0e0) == 0x80c0) {
      const point = ((word & 0x1f) << 6) | ((word >> 8) & 0x3f);
      if (point < 0x80) return -1;
      store<u16>(unit++ << 1, <u16>point, UNITS);
      at += 2;
    } else if ((word & 0xc0c0f0) == 0x8080e0) {
      const point = ((word & 0x0f) << 12) | ((word >> 2) & 0xfc0) | ((word >> 16) & 0x3f);
      if (point < 0x800 || (point & 0xf800) == 0xd800) return -1;
      store<u16>(unit++ << 1, <u16>point, UNITS);
      at += 3;
    } else if ((word & 0xc0c0c0f8) == 0x808080f0) {
      const point =
        ((word & 7) << 18) | ((word << 4) & 0x3f000) | ((word >> 10) & 0xfc0) | ((word >> 24) & 0x3f);
      if (point < 0x10000 || point > 0x10ffff) return -1;
      store<u16>(unit++ << 1, <u16>(0xd7c0 + (point >> 10)), UNITS);
      store<u16>(unit++ << 1, <u16>(0xdc00 | (point & 0x3ff)), UNITS);
      at += 4;
    } else {
      return -1;
    }
  }
  if (at > size) return -1;
  store<u16>(size << 1, <u16>unit, UNIT_AT);
  for (let bound: u32 = 0; bound < fields << 3; bound += 4) {
    store<u32>(bound, load<u16>(load<u32>(bound, BOUNDS) << 1, UNIT_AT), SPANS);
  }
  return unit;
}
