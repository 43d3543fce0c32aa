import { BOUNDS, COOKED, ESCAPED, INPUT } from './memory';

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
