import { matches, splat, withinQuotes } from '../masks';
import { INPUT } from '../memory';
import { BREAKS, FIELD_ENDS, ROW_ENDS } from './areas';

/**
 * Fills the masks of ends and breaks for the input up to `limit`, by the rules of `scan`. Gives how far they can be trusted, which is less
 * where there is a stray quote.
 */
export function outline(limit: u32, delimiter: u32, quote: i32): u32 {
  const delimiters = splat(delimiter);
  const quotes = splat(quote);
  const feeds = splat(10);
  const returns = splat(13);
  let wasInside: u64 = 0;
  let wasSeparator: u64 = 1;
  let wasClosing: u64 = 0;
  let wasReturn: u64 = 0;

  for (let block: u32 = 0; block < limit; block += 64) {
    const marks = inline.always(matches(block, quotes)) & ~(<u64>((<i64>quote) >> 63));
    const feed = inline.always(matches(block, feeds));
    const carriage = inline.always(matches(block, returns));
    const separators = inline.always(matches(block, delimiters)) | feed | carriage;
    const secondHalf = feed & ((carriage << 1) | wasReturn);
    const breaks = (feed | carriage) ^ secondHalf;
    let ends = separators ^ secondHalf;

    if (marks | wasInside | wasClosing) {
      const inside = inline.always(withinQuotes(marks, wasInside));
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
    store<u64>(block >> 1, ends, FIELD_ENDS);
    store<u64>(block >> 1, ends & breaks, ROW_ENDS);
    store<u64>(block >> 3, breaks, BREAKS);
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
