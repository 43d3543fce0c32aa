import { matches, splat, withinQuotes } from './masks';
import { BOUNDS, ESCAPED, INPUT, PROGRESS, ROWS } from './memory';

const LF: u32 = 10;
const CR: u32 = 13;
/** As in `RowFlag`. */
const MAY_BE_BLANK: u32 = 2;

/**
 * Stores where fields end and the next start, from the byte `field` of BOUNDS on. It does six at a time, whether there
 * are so many or not: a wasted store costs far less than a mispredicted branch.
 */
function divide(field: u32, block: u32, ends: u64): void {
  const origin = <u64>block * 0x100000001 + 0x100000000;
  do {
    store<u64>(field, origin + ctz(ends) * 0x100000001, BOUNDS + 4);
    ends &= ends - 1;
    store<u64>(field, origin + ctz(ends) * 0x100000001, BOUNDS + 12);
    ends &= ends - 1;
    store<u64>(field, origin + ctz(ends) * 0x100000001, BOUNDS + 20);
    ends &= ends - 1;
    store<u64>(field, origin + ctz(ends) * 0x100000001, BOUNDS + 28);
    ends &= ends - 1;
    store<u64>(field, origin + ctz(ends) * 0x100000001, BOUNDS + 36);
    ends &= ends - 1;
    store<u64>(field, origin + ctz(ends) * 0x100000001, BOUNDS + 44);
    ends &= ends - 1;
    field += 48;
  } while (ends);
}

/** The same where quotes part the `stops` of fields from the bytes before the `starts` of the next. */
function divideQuoted(field: u32, block: u32, stops: u64, starts: u64): void {
  do {
    store<u32>(field, block + <u32>ctz(stops), BOUNDS + 4);
    store<u32>(field, block + 1 + <u32>ctz(starts), BOUNDS + 8);
    stops &= stops - 1;
    starts &= starts - 1;
    store<u32>(field, block + <u32>ctz(stops), BOUNDS + 12);
    store<u32>(field, block + 1 + <u32>ctz(starts), BOUNDS + 16);
    stops &= stops - 1;
    starts &= starts - 1;
    store<u32>(field, block + <u32>ctz(stops), BOUNDS + 20);
    store<u32>(field, block + 1 + <u32>ctz(starts), BOUNDS + 24);
    stops &= stops - 1;
    starts &= starts - 1;
    store<u32>(field, block + <u32>ctz(stops), BOUNDS + 28);
    store<u32>(field, block + 1 + <u32>ctz(starts), BOUNDS + 32);
    stops &= stops - 1;
    starts &= starts - 1;
    field += 32;
  } while (stops);
}

/** Adds a field to ESCAPED if it `holdsOne` and is not the last there, without a branch. Gives the list's size. */
function noteEscape(size: u32, field: u32, holdsOne: bool): u32 {
  store<u32>(size, field, ESCAPED);
  return size + (((<u32>holdsOne) & (<u32>(load<u32>(size, ESCAPED - 4) != field))) << 2);
}

/** Makes the entry of a record that starts, without flags. */
function openRow(row: u32, field: u32, start: u32, line: u32): void {
  store<u32>(row, field, ROWS);
  store<u32>(row, start, ROWS + 4);
  store<u64>(row, line, ROWS + 8);
}

/**
 * Indexes whole, well-formed records from `from`, 64 bytes a step, and gives the offset after the last.
 * The result is negated (~) where it stopped at a record that only the scalar scanner can judge: a stray or broken
 * quote, a possible annotation, a line end outside `lineEnds` (1 LF, 2 CR, 4 CRLF), or a record past a limit.
 * `quote` and `comment` are -1 for none.
 */
export function scan(
  from: u32,
  limit: u32,
  delimiter: u32,
  quote: i32,
  comment: i32,
  lineEnds: u32,
  maxBytes: u32,
  maxFields: u32,
): i32 {
  const delimiters = splat(delimiter);
  const quotes = splat(quote);
  const feeds = splat(LF);
  const returns = splat(CR);

  // These two describe the start of the block.
  let field = load<u32>(PROGRESS);
  let line = load<u32>(PROGRESS, 8);
  // Byte offsets into ROWS, where the open record is, and ESCAPED.
  let row = load<u32>(PROGRESS, 4) << 4;
  let escaped = load<u32>(PROGRESS, 12) << 2;
  // No record ends from here on. It is less than `limit` once the scalar scanner must take over.
  let end: u32 = <i32>load<u8>(from, INPUT) == comment ? 0 : limit;

  // What the previous block's last byte was: within quotes (all bits), a separator, a closing quote, a CR.
  let wasInside: u64 = 0;
  let wasSeparator: u64 = 1;
  let wasClosing: u64 = 0;
  let wasReturn: u64 = 0;

  inline.always(openRow(row, field, from, line));
  store<u32>(field << 3, from, BOUNDS);
  store<i32>(ESCAPED - 4, -1);
  for (let block = from; block < end; block += 64) {
    const marks = inline.always(matches(block, quotes)) & ~(<u64>((<i64>quote) >> 63));
    const feed = inline.always(matches(block, feeds));
    const carriage = inline.always(matches(block, returns));
    const separators = inline.always(matches(block, delimiters)) | feed | carriage;
    const secondHalf = feed & ((carriage << 1) | wasReturn);
    const breaks = (feed | carriage) ^ secondHalf;
    let ends = separators ^ secondHalf;
    wasReturn = carriage >> 63;

    if (marks | wasInside | wasClosing) {
      const inside = inline.always(withinQuotes(marks, wasInside));
      const opening = marks & inside;
      const closing = marks ^ opening;
      const afterClosing = (closing << 1) | wasClosing;
      const afterSeparator = (separators << 1) | wasSeparator;
      const stray = (opening & ~(afterSeparator | afterClosing)) | (afterClosing & ~(separators | marks));
      // Parity means nothing after a stray quote, so only what comes before it counts.
      if (stray) end = min(end, block + <u32>ctz(stray));
      ends &= ~inside;
      if (opening & wasSeparator) store<u32>(field << 3, block + 1, BOUNDS);
      if (ends) {
        // The sums move a bit onto the quote beside it. One that lies in another block is seen to apart.
        const stops = ends - ((ends & afterClosing) >> 1);
        inline.always(divideQuoted(field << 3, block, stops, ends + (ends & (opening >> 1))));
        store<u32>(field << 3, load<u32>(field << 3, BOUNDS + 4) - <u32>(ends & wasClosing), BOUNDS + 4);
      }
      wasInside = <u64>((<i64>inside) >> 63);
      wasClosing = closing >> 63;
      let doubled = opening & afterClosing;
      // Escapes come at random, so once there has been one, only a second field with any takes a branch.
      if (doubled | escaped) {
        do {
          const before = ~doubled & (doubled - 1);
          escaped = inline.always(noteEscape(escaped, field + <u32>popcnt(ends & before), doubled != 0));
          const later = ends & ~before;
          doubled &= later | -later;
        } while (doubled);
      }
    } else {
      inline.always(divide(field << 3, block, ends));
    }
    wasSeparator = separators >> 63;

    for (let left = ends & breaks; left; left &= left - 1) {
      const at = block + <u32>ctz(left);
      if (at >= end) break;
      let next = at + 1;
      let ending: u32 = 1;
      if (load<u8>(at, INPUT) != LF) {
        const isPair = <u32>(load<u8>(at, INPUT + 1) == LF);
        ending = next == limit ? 0 : 2 + isPair * 2;
        next += isPair;
      }
      const upToHere = left ^ (left - 1);
      const nextField = field + <u32>popcnt(ends & upToHere);
      const width = nextField - load<u32>(row, ROWS);
      const start = load<u32>(row, ROWS + 4);
      // One sign tells of all three faults.
      if (<i32>(((ending & lineEnds) - 1) | (maxBytes + start - at) | (maxFields - width)) < 0) {
        end = 0;
        break;
      }
      if (width == 1 && load<u8>(start, INPUT) <= 0x20) store<u32>(row, MAY_BE_BLANK, ROWS + 12);
      inline.always(openRow((row += 16), nextField, next, line + <u32>popcnt(breaks & upToHere)));
      const first = <i32>load<u8>(next, INPUT);
      store<u32>(nextField << 3, next + <u32>(first == quote), BOUNDS);
      if (first == comment) end = 0;
    }
    field += <u32>popcnt(ends);
    line += <u32>popcnt(breaks);
  }

  field = load<u32>(row, ROWS);
  while (escaped && load<u32>(escaped, ESCAPED - 4) >= field) escaped -= 4;
  store<u32>(PROGRESS, field);
  store<u32>(PROGRESS, row >> 4, 4);
  store<u32>(PROGRESS, load<u32>(row, ROWS + 8), 8);
  store<u32>(PROGRESS, escaped >> 2, 12);
  const reached = load<i32>(row, ROWS + 4);
  return end < limit ? ~reached : reached;
}
