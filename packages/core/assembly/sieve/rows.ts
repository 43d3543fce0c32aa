import { INPUT } from '../memory';
import { BREAKS, END_LIST, INITIALS, REPORT, ROW_ENDS, ROW_LIST } from './areas';
import { fieldEnd } from './outline';

const LF: u32 = 10;

/** Whether text from `at` may be a name of the header, or is odd. Any byte past ASCII may be space, or a letter's other case. */
function mayBeName(at: u32): u32 {
  const second = <u32>load<u8>(at, INPUT + 1);
  return ((load<u32>((<u32>load<u8>(at, INPUT)) << 2, INITIALS) >> second) | (second >> 7)) & 1;
}

/** Whether each cell of a row is blank, or may be a name of the header. */
function mayBeFiller(at: u32, rowEnd: u32, quote: i32): bool {
  while (at <= rowEnd) {
    const next = inline.always(fieldEnd(at));
    const quotes = <u32>(<i32>load<u8>(at, INPUT) == quote);
    for (at += quotes; at < next - quotes && load<u8>(at, INPUT) <= 0x20;) at++;
    if (at < next - quotes && !inline.always(mayBeName(at))) return false;
    at = next + 1;
  }
  return true;
}

/** Fills END_LIST, and gives its size in bytes. Two at a time: a wasted store costs less than a mispredicted branch. */
function listEnds(limit: u32): u32 {
  let size: u32 = 0;
  for (let block: u32 = 0; block < limit; block += 64) {
    let left = load<u64>(block >> 1, ROW_ENDS);
    let at = size;
    size += (<u32>popcnt(left)) << 2;
    do {
      store<u32>(at, block + <u32>ctz(left), END_LIST);
      left &= left - 1;
      store<u32>(at, block + <u32>ctz(left), END_LIST + 4);
      left &= left - 1;
      at += 8;
    } while (left);
  }
  while (size && load<u32>(size, END_LIST - 4) >= limit) size -= 4;
  return size;
}

/**
 * Lists the whole rows before `limit`, up to the first that is neither plainly a record nor a blank line, and gives where
 * the last ends. It takes its parameters as `scan` does.
 */
export function listRows(
  limit: u32,
  quote: i32,
  comment: i32,
  lineEnds: u32,
  maxBytes: u32,
  skipsBlank: bool,
): u32 {
  let start: u32 = 0;
  let entry: u32 = 0;
  let records: u32 = 0;
  let index: u32 = 0;
  const size = listEnds(limit);
  store<u64>(ROW_LIST, 0);
  for (; index < size; index += 4) {
    const at = load<u32>(index, END_LIST);
    let next = at + 1;
    if (load<u8>(at, INPUT) == LF) {
      if (!(lineEnds & 1)) break;
    } else {
      const isPair = <u32>(load<u8>(at, INPUT + 1) == LF);
      if (next == limit || !(lineEnds & (2 << isPair))) break;
      next += isPair;
    }
    if (at - start > maxBytes) break;
    const first = <i32>load<u8>(start, INPUT);
    // Nearly always, the first two characters show that a row is a record.
    if (!inline.always(mayBeName(start + <u32>(first == quote)))) {
      records++;
    } else if (at != start || !skipsBlank) {
      if (first == comment || inline.always(mayBeFiller(start, at, quote))) break;
      records++;
    }
    store<u32>((entry += 8), (start = next), ROW_LIST);
    store<u32>(entry, records, ROW_LIST + 4);
  }
  store<u32>(REPORT, entry);
  store<u32>(REPORT, index < size, 4);
  return start;
}

/** Gives the start of the listed row that holds `at`, or else the end of the last, and reports the records and lines before. */
export function passUpTo(at: u32): u32 {
  let entry = load<u32>(REPORT);
  while (load<u32>(entry, ROW_LIST) > at) entry -= 8;
  const start = load<u32>(entry, ROW_LIST);
  let lines = <u32>popcnt(load<u64>((start >> 6) << 3, BREAKS) & ~(~(<u64>0) << start));
  for (let word: u32 = 0; word < (start >> 6) << 3; word += 8) lines += <u32>popcnt(load<u64>(word, BREAKS));
  store<u32>(REPORT, load<u32>(entry, ROW_LIST + 4), 8);
  store<u32>(REPORT, lines, 12);
  return start;
}
