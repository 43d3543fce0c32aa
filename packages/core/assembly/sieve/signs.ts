import { matches, splat } from '../masks';
import { INPUT } from '../memory';
import { FIELD_ENDS, OTHER_SIGNS, USUAL_SIGNS } from './areas';

/** Each hyphen or slash that a year may follow. */
function yearsAt(at: u32, mask: v128, dashes: v128, zeros: v128, tens: v128): u32 {
  const isDash = i8x16.eq(v128.and(v128.load(at, INPUT), mask), dashes);
  return i8x16.bitmask(v128.and(isDash, i8x16.lt_s(i8x16.add(v128.load(at, INPUT + 3), zeros), tens)));
}

/** The first bytes of the characters that `plainSigns` makes a sign or a digit, or takes from between them. */
function disguisesIn(block: u32): u64 {
  const low = v128.or(v128.load(block, INPUT), v128.load(block, INPUT + 16));
  const high = v128.or(v128.load(block, INPUT + 32), v128.load(block, INPUT + 48));
  if (!i8x16.bitmask(v128.or(low, high))) return 0;
  return (
    inline.always(matches(block, i8x16.splat(<i8>0xef))) |
    inline.always(matches(block, i8x16.splat(<i8>0xe2))) |
    inline.always(matches(block, i8x16.splat(<i8>0xd8)))
  );
}

/** Fills the masks of signs for the input up to `limit`. `usual` is a point or a comma. */
export function findSigns(limit: u32, usual: u32, hasDates: bool): void {
  const usuals = i8x16.splat(<i8>usual);
  const others = i8x16.splat(<i8>(usual ^ 2));
  const mask = inline.always(splat(0xfd, limit));
  const dashes = inline.always(splat(0x2d, limit));
  const zeros = inline.always(splat(0x50, limit));
  const tens = inline.always(splat(0x8a, limit));
  for (let block: u32 = 0; block < limit; block += 64) {
    let signs = inline.always(matches(block, others)) | inline.always(disguisesIn(block));
    if (hasDates) {
      const a = inline.always(yearsAt(block, mask, dashes, zeros, tens));
      const b = inline.always(yearsAt(block + 16, mask, dashes, zeros, tens));
      const c = inline.always(yearsAt(block + 32, mask, dashes, zeros, tens));
      const d = inline.always(yearsAt(block + 48, mask, dashes, zeros, tens));
      signs |= (<u64>(a | (b << 16))) | ((<u64>(c | (d << 16))) << 32);
    }
    const inFields = ~load<u64>(block >> 1, FIELD_ENDS);
    store<u64>(block >> 1, inline.always(matches(block, usuals)) & inFields, USUAL_SIGNS);
    store<u64>(block >> 1, signs & inFields, OTHER_SIGNS);
  }
}
