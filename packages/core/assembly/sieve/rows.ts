import { INPUT } from '../memory';
import { BREAKS, END_LIST, INITIALS, REPORT, ROW_ENDS, ROW_LIST } from './areas';
import { below, fieldEnd } from './outline';

const LF: u32 = 10;

/** Whether text from `at` may be a name of the header. Any byte past ASCII may be space, or a letter's other case. */
function mayBeName(at: u32): bool {
  const pair = <u32>load<u16>(at, INPUT);
  return (pair & 0x8080) != 0 || load<u8>(((pair & 31) << 5) | ((pair >> 8) & 31), INITIALS) != 0;
}

/** Whether each cell of a row is blank, or may be a name of the header. */
function mayBeFiller(at: u32, rowEnd: u32, delimiter: u32, quote: i32): bool {
  // Nearly always, the first two characters tell.
  const start = at + <u32>(<i32>load<u8>(at, INPUT) == quote);
  const first = <u32>load<u8>(start, INPUT);
  if (first > 0x20 && first != delimiter && first != quote && !inline.always(mayBeName(start))) return false;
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
    let left = load<u64>(block >> 1, ROW_ENDS) & inline.always(below(limit, block));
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
  return size;
}

/**
 * Lists the whole rows before `limit`, up to the first that is neither plainly a record nor a blank line, and gives where
 * the last ends. It takes its parameters as `scan` does.
 */
export function listRows(
  limit: u32,
  delimiter: u32,
  quote: i32,
  comment: i32,
  lineEnds: u32,
  maxBytes: u32,
  skipsBlank: bool,
): u32 {
  let start: u32 = 0;
  let entry: u32 = 0;
  let records: u32 = 0;
  let isStopped = false;
  store<u64>(ROW_LIST, 0);
  for (let index: u32 = 0, size = listEnds(limit); index < size; index += 4) {
    const at = load<u32>(index, END_LIST);
    const ending: u32 =
      load<u8>(at, INPUT) == LF ? 1 : at + 1 == limit ? 0 : load<u8>(at, INPUT + 1) == LF ? 4 : 2;
    const isBlank = at == start && skipsBlank;
    isStopped =
      !(ending & lineEnds) ||
      at - start > maxBytes ||
      <i32>load<u8>(start, INPUT) == comment ||
      (!isBlank && inline.always(mayBeFiller(start, at, delimiter, quote)));
    if (isStopped) break;
    start = at + 1 + (ending >> 2);
    store<u32>((entry += 8), start, ROW_LIST);
    store<u32>(entry, (records += <u32>!isBlank), ROW_LIST + 4);
  }
  store<u32>(REPORT, entry);
  store<u32>(REPORT, isStopped, 4);
  return start;
}

/** Gives the start of the listed row that holds `at`, or else the end of the last, and reports the records and lines before. */
export function passUpTo(at: u32): u32 {
  let entry = load<u32>(REPORT);
  while (load<u32>(entry, ROW_LIST) > at) entry -= 8;
  const start = load<u32>(entry, ROW_LIST);
  let lines: u32 = 0;
  for (let block: u32 = 0; block < start; block += 64)
    lines += <u32>popcnt(load<u64>(block >> 3, BREAKS) & inline.always(below(start, block)));
  store<u32>(REPORT, load<u32>(entry, ROW_LIST + 4), 8);
  store<u32>(REPORT, lines, 12);
  return start;
}
