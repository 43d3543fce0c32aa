import { isAsciiBlock, matches, splat } from '../masks';
import { INPUT } from '../memory';
import { FIELD_ENDS, OTHER_SIGNS, USUAL_SIGNS } from './areas';

/** Each hyphen or slash that a year may follow. */
function yearsAt(at: u32, mask: v128, dashes: v128, zeros: v128, tens: v128): u32 {
  const isDash = i8x16.eq(v128.and(v128.load(at, INPUT), mask), dashes);
  return i8x16.bitmask(v128.and(isDash, i8x16.lt_s(i8x16.add(v128.load(at, INPUT + 3), zeros), tens)));
}

/** The first bytes of the characters that `plainSigns` makes a sign or a digit, or takes from between them. */
function disguisesAt(at: u32, ef: v128, e2: v128, d8: v128): u32 {
  const bytes = v128.load(at, INPUT);
  return i8x16.bitmask(v128.or(v128.or(i8x16.eq(bytes, ef), i8x16.eq(bytes, e2)), i8x16.eq(bytes, d8)));
}

/** Fills the masks of signs for the input up to `limit`. `usual` is a point or a comma. */
export function findSigns(limit: u32, usual: u32, hasDates: bool): void {
  const usuals = splat(usual);
  const others = splat(usual ^ 2);
  const mask = splat(0xfd);
  const dashes = splat(0x2d);
  const zeros = splat(0x50);
  const tens = splat(0x8a);
  const ef = splat(0xef);
  const e2 = splat(0xe2);
  const d8 = splat(0xd8);
  for (let block: u32 = 0; block < limit; block += 64) {
    let signs = inline.always(matches(block, others));
    if (!inline.always(isAsciiBlock(INPUT + block))) {
      const a = inline.always(disguisesAt(block, ef, e2, d8));
      const b = inline.always(disguisesAt(block + 16, ef, e2, d8));
      const c = inline.always(disguisesAt(block + 32, ef, e2, d8));
      const d = inline.always(disguisesAt(block + 48, ef, e2, d8));
      signs |= (<u64>(a | (b << 16))) | ((<u64>(c | (d << 16))) << 32);
    }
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
