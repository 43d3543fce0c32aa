import { matches, splat } from './masks';
import { BOUNDS, COOKED, ESCAPED, INPUT } from './memory';

const FILLER: u8 = 0x7f;

function copyBlock(to: u32, from: u32): void {
  v128.store(to, v128.load(from, INPUT), COOKED);
  v128.store(to, v128.load(from, INPUT + 16), COOKED + 16);
  v128.store(to, v128.load(from, INPUT + 32), COOKED + 32);
  v128.store(to, v128.load(from, INPUT + 48), COOKED + 48);
}

/** Copies the window to COOKED, halving the doubled quotes of the `count` fields in ESCAPED. */
export function unescape(size: u32, count: u32, quote: u32): void {
  const quotes = splat(quote);
  const fillers = splat(FILLER);
  memory.copy(COOKED, INPUT, size);
  for (let index: u32 = 0; index < count; index++) {
    const field = load<u32>(index << 2, ESCAPED) << 3;
    const end = load<u32>(field, BOUNDS + 4);
    let removed: u32 = 0;
    // Blocks overlap by a byte, so that a pair is whole in the one where it is found.
    for (let block = load<u32>(field, BOUNDS), seen: u64 = 0; block < end; block += 63) {
      const valid = ((<u64>1) << min(end - block, 63)) - 1;
      let pairs = inline.always(matches(block, quotes)) & valid & ~seen;
      inline.always(copyBlock(block + <u32>seen - removed, block + <u32>seen));
      for (seen = 0; pairs; pairs &= ~((<u64>3) << ctz(pairs))) {
        const after = block + <u32>ctz(pairs) + 2;
        seen = <u64>(after == block + 64);
        inline.always(copyBlock(after - ++removed, after));
      }
    }
    store<u32>(field, end - removed, BOUNDS + 4);
    if (removed <= 16) v128.store(end - removed, fillers, COOKED);
    else memory.fill(COOKED + end - removed, FILLER, removed);
    // The last stores have run past the field.
    inline.always(copyBlock(end, end));
  }
}
