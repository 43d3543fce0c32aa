import { matches } from '../masks';
import { INPUT } from '../memory';
import { BREAKS, FIELD_ENDS, ROW_ENDS, SIGNS } from './areas';
import { digitsOf } from './skeleton';

/** Points and commas, and each hyphen or slash that a year may follow. */
function signsAt(at: u32): u32 {
  const bytes = v128.load(at, INPUT);
  const comma = i8x16.splat(0x2c);
  const isPointOrComma = i8x16.eq(v128.and(bytes, i8x16.splat(<i8>0xfd)), comma);
  const mayDivideDate = i8x16.eq(v128.and(bytes, i8x16.splat(<i8>0xfc)), comma);
  const leadsYear = v128.and(mayDivideDate, inline.always(digitsOf(v128.load(at, INPUT + 3))));
  return i8x16.bitmask(v128.or(isPointOrComma, leadsYear));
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

/**
 * Fills the masks for the input up to `limit`, by the rules of `scan`. Gives how far they can be trusted, which is less
 * where there is a stray quote.
 */
export function outline(limit: u32, delimiter: u32, quote: i32, wantsSigns: bool): u32 {
  const delimiters = i8x16.splat(<i8>delimiter);
  const quotes = i8x16.splat(<i8>quote);
  let wasInside: u64 = 0;
  let wasSeparator: u64 = 1;
  let wasClosing: u64 = 0;
  let wasReturn: u64 = 0;

  for (let block: u32 = 0; block < limit; block += 64) {
    const marks = quote < 0 ? <u64>0 : inline.always(matches(block, quotes));
    const feed = inline.always(matches(block, i8x16.splat(10)));
    const carriage = inline.always(matches(block, i8x16.splat(13)));
    const separators = inline.always(matches(block, delimiters)) | feed | carriage;
    const secondHalf = feed & ((carriage << 1) | wasReturn);
    const breaks = (feed | carriage) ^ secondHalf;
    let ends = separators ^ secondHalf;

    if (marks | wasInside | wasClosing) {
      let inside = marks ^ (marks << 1);
      inside ^= inside << 2;
      inside ^= inside << 4;
      inside ^= inside << 8;
      inside ^= inside << 16;
      inside ^= (inside << 32) ^ wasInside;
      const opening = marks & inside;
      const closing = marks ^ opening;
      const afterClosing = (closing << 1) | wasClosing;
      const afterSeparator = (separators << 1) | wasSeparator;
      const stray = (opening & ~(afterSeparator | afterClosing)) | (afterClosing & ~(separators | marks));
      if (stray) limit = min(limit, block + <u32>ctz(stray));
      ends &= ~inside;
      wasInside = <u64>((<i64>inside) >> 63);
      wasClosing = closing >> 63;
    }
    wasSeparator = separators >> 63;
    wasReturn = carriage >> 63;

    let signs: u64 = 0;
    if (wantsSigns) {
      const low = inline.always(signsAt(block)) | (inline.always(signsAt(block + 16)) << 16);
      const high = inline.always(signsAt(block + 32)) | (inline.always(signsAt(block + 48)) << 16);
      signs = (<u64>low) | ((<u64>high) << 32) | inline.always(disguisesIn(block));
    }
    store<u64>(block >> 1, ends, FIELD_ENDS);
    store<u64>(block >> 1, ends & breaks, ROW_ENDS);
    store<u64>(block >> 1, breaks, BREAKS);
    store<u64>(block >> 1, signs & ~ends, SIGNS);
  }
  // A search for the end of a field stops here at the latest.
  store<u64>(((limit + 63) & ~63) >> 1, 1, FIELD_ENDS);
  return limit;
}

/** The first end of a field at or after `at`. */
export function fieldEnd(at: u32): u32 {
  let block = at & ~63;
  let ends = load<u64>(block >> 1, FIELD_ENDS) & (~(<u64>0) << at);
  while (!ends) ends = load<u64>((block += 64) >> 1, FIELD_ENDS);
  return block + <u32>ctz(ends);
}

/** The start of the field that holds or ends at `at`. */
export function fieldStart(at: u32): u32 {
  let block = at & ~63;
  let ends = load<u64>(block >> 1, FIELD_ENDS) & ~(~(<u64>0) << at);
  while (!ends && block) ends = load<u64>((block -= 64) >> 1, FIELD_ENDS);
  const start = ends ? block + 64 - <u32>clz(ends) : 0;
  // A row ends at the CR of a CRLF.
  return start + <u32>(start != 0 && load<u16>(start, INPUT - 1) == 0x0a0d);
}

/** The bits of a block that are for bytes before `limit`. */
export function below(limit: u32, block: u32): u64 {
  return limit - block < 64 ? ~(~(<u64>0) << limit) : ~(<u64>0);
}
