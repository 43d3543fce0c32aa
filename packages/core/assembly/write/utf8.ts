import { BYTES, SHUFFLES, UNITS } from './memory';

/** A shuffle packs four sequences, each in a lane of its own. Its index has two bits for each: past 7, and past 11 bits. */
export function prepareUtf8(): void {
  for (let index: u32 = 0; index < 256; index++) {
    let out = index << 4;
    for (let lane: u32 = 0; lane < 4; lane++) {
      store<u32>(out, 0x020100 + lane * 0x040404, SHUFFLES);
      out += 1 + popcnt((index >> lane) & 0x11);
    }
  }
}

/** Encodes four units that are no surrogates. Gives the new offset. */
function encodeFour(out: usize, units: v128): usize {
  const six = i32x4.splat(0x3f);
  const last = v128.and(units, six);
  const upper = i32x4.shr_u(units, 6);
  const two = v128.or(v128.or(upper, i32x4.shl(last, 8)), i32x4.splat(0x80c0));
  const tail = v128.or(i32x4.shl(v128.and(upper, six), 8), i32x4.shl(last, 16));
  const three = v128.or(v128.or(i32x4.shr_u(units, 12), tail), i32x4.splat(0x8080e0));
  const needsTwo = i32x4.gt_s(units, i32x4.splat(0x7f));
  const needsThree = i32x4.gt_s(units, i32x4.splat(0x7ff));
  const sequences = v128.bitselect(three, v128.bitselect(two, units, needsTwo), needsThree);
  const index = i16x8.bitmask(i16x8.narrow_i32x4_s(needsTwo, needsThree));
  v128.store(out, i8x16.swizzle(sequences, v128.load(index << 4, SHUFFLES)), BYTES);
  return out + 4 + popcnt(index);
}

/** Encodes one code point. Half of a pair becomes U+FFFD, as with `TextEncoder`. Gives the new offset. */
function encodeOne(out: usize, point: u32): usize {
  if (point < 0x80) {
    store<u8>(out, point, BYTES);
    return out + 1;
  }
  if (point >> 11 == 0x1b) point = 0xfffd;
  const following: u32 = 1 + <u32>(point >= 0x800) + <u32>(point >= 0x10000);
  store<u8>(out, (0xff80 >> following) | (point >> (following * 6)), BYTES);
  for (let index: u32 = 1; index <= following; index++)
    store<u8>(out + index, 0x80 | ((point >> ((following - index) * 6)) & 0x3f), BYTES);
  return out + 1 + following;
}

/** Puts the first `count` of `UNITS` into `BYTES`, one byte each, if all are ASCII. Gives whether they are. */
export function narrow(count: u32): bool {
  memory.fill(UNITS + (count << 1), 0, 32);
  for (let at: usize = 0; at < count; at += 16) {
    const low = v128.load(at << 1, UNITS);
    const high = v128.load(at << 1, UNITS + 16);
    if (v128.any_true(i16x8.shr_u(v128.or(low, high), 7))) return false;
    v128.store(at, i8x16.narrow_i16x8_u(low, high), BYTES);
  }
  return true;
}

/** Encodes the first `count` of `UNITS` into `BYTES`, and gives their number. */
export function encode(count: u32): u32 {
  const end = (<usize>count) << 1;
  // The last block is made up with zeros, which give a byte each.
  memory.fill(UNITS + end, 0, 34);
  let at: usize = 0;
  let out: usize = 0;
  while (at < end) {
    const low = v128.load(at, UNITS);
    const high = v128.load(at, UNITS + 16);
    if (!v128.any_true(i16x8.shr_u(v128.or(low, high), 7))) {
      v128.store(out, i8x16.narrow_i16x8_u(low, high), BYTES);
      at += 32;
      out += 16;
      continue;
    }
    const surrogate = i16x8.splat(0x1b);
    const halves = v128.or(
      i16x8.eq(i16x8.shr_u(low, 11), surrogate),
      i16x8.eq(i16x8.shr_u(high, 11), surrogate),
    );
    if (!v128.any_true(halves)) {
      out = inline.always(encodeFour(out, i32x4.extend_low_i16x8_u(low)));
      out = inline.always(encodeFour(out, i32x4.extend_high_i16x8_u(low)));
      out = inline.always(encodeFour(out, i32x4.extend_low_i16x8_u(high)));
      out = inline.always(encodeFour(out, i32x4.extend_high_i16x8_u(high)));
      at += 32;
      continue;
    }
    for (const blockEnd = at + 32; at < blockEnd; at += 2) {
      let point = <u32>load<u16>(at, UNITS);
      const next = <u32>load<u16>(at, UNITS + 2);
      if (point >> 10 == 0x36 && next >> 10 == 0x37) {
        point = 0x10000 + ((point & 0x3ff) << 10) + (next & 0x3ff);
        at += 2;
      }
      out = inline.always(encodeOne(out, point));
    }
  }
  return <u32>(out - ((at - end) >> 1));
}
