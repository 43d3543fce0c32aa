import { matches, withinQuotes } from './masks';
import { BOUNDS, ESCAPED, INPUT, PROGRESS, ROWS } from './memory';

const LF: u32 = 10;
const CR: u32 = 13;
/** As in `RowFlag`. */
const MAY_BE_BLANK: u32 = 2;

/**
 * Stores where a field ends and the next starts, and gives the ends that are left. `origin` is those two for the
 * block's first byte. The masks mark the separators that have a quote before and after them.
 */
function divide(field: u32, origin: u64, ends: u64, afterQuote: u64, beforeQuote: u64): u64 {
  const bit = ctz(ends);
  const quotes = (((beforeQuote >> bit) & 1) << 32) - ((afterQuote >> bit) & 1);
  store<u64>(field, origin + bit * 0x100000001 + quotes, BOUNDS + 4);
  return ends & (ends - 1);
}

/** Six at a time, whether there are so many or not: a wasted store costs far less than a mispredicted branch. */
function divideAll(field: u32, block: u32, ends: u64, afterQuote: u64, beforeQuote: u64): void {
  const origin = <u64>block * 0x100000001 + 0x100000000;
  do {
    ends = inline.always(divide(field, origin, ends, afterQuote, beforeQuote));
    ends = inline.always(divide(field + 8, origin, ends, afterQuote, beforeQuote));
    ends = inline.always(divide(field + 16, origin, ends, afterQuote, beforeQuote));
    ends = inline.always(divide(field + 24, origin, ends, afterQuote, beforeQuote));
    ends = inline.always(divide(field + 32, origin, ends, afterQuote, beforeQuote));
    ends = inline.always(divide(field + 40, origin, ends, afterQuote, beforeQuote));
    field += 48;
  } while (ends);
}

/** Adds a field to ESCAPED if it `holdsOne` and is not the last there, without a branch. Gives the list's size. */
function noteEscape(size: u32, field: u32, holdsOne: bool): u32 {
  store<u32>(size, field, ESCAPED);
  return size + (((<u32>holdsOne) & ((<u32>!size) | (<u32>(load<u32>(size, ESCAPED - 4) != field)))) << 2);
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
  const delimiters = i8x16.splat(<i8>delimiter);
  const quotes = i8x16.splat(<i8>quote);
  const feeds = i8x16.splat(<i8>LF);
  const returns = i8x16.splat(<i8>CR);

  // The `record` variables describe the open record, `field` and `line` the start of the block.
  let recordField = load<u32>(PROGRESS);
  let recordLine = load<u32>(PROGRESS, 8);
  let recordStart = from;
  let field = recordField;
  let line = recordLine;
  // Byte offsets into ROWS and ESCAPED.
  let row = load<u32>(PROGRESS, 4) << 4;
  let escaped = load<u32>(PROGRESS, 12) << 2;
  let stopped = <i32>load<u8>(from, INPUT) == comment;

  // What the previous block's last byte was: within quotes (all bits), a separator, a closing quote, a CR.
  let wasInside: u64 = 0;
  let wasSeparator: u64 = 1;
  let wasClosing: u64 = 0;
  let wasReturn: u64 = 0;

  store<u32>(field << 3, from, BOUNDS);
  for (let block = from; block < limit && !stopped; block += 64) {
    const marks = quote < 0 ? <u64>0 : inline.always(matches(block, quotes));
    const feed = inline.always(matches(block, feeds));
    const carriage = inline.always(matches(block, returns));
    const separators = inline.always(matches(block, delimiters)) | feed | carriage;
    const secondHalf = feed & ((carriage << 1) | wasReturn);
    const breaks = (feed | carriage) ^ secondHalf;
    const valid: u64 = limit - block < 64 ? ((<u64>1) << (limit - block)) - 1 : ~(<u64>0);
    let ends = (separators ^ secondHalf) & valid;

    if (marks | wasInside | wasClosing) {
      const inside = inline.always(withinQuotes(marks, wasInside));
      const opening = marks & inside;
      const closing = marks ^ opening;
      const afterClosing = (closing << 1) | wasClosing;
      const afterSeparator = (separators << 1) | wasSeparator;
      const stray =
        ((opening & ~(afterSeparator | afterClosing)) | (afterClosing & ~(separators | marks))) & valid;
      // Parity means nothing after a stray quote, so only what comes before it counts.
      const trusted = (stray - 1) & ~stray & valid;
      stopped = stray != 0;
      ends &= ~inside & trusted;
      wasInside = <u64>((<i64>inside) >> 63);
      wasClosing = closing >> 63;

      if (opening & wasSeparator) store<u32>(field << 3, block + 1, BOUNDS);
      let doubled = opening & afterClosing & trusted;
      if (ends) {
        inline.always(divideAll(field << 3, block, ends, afterClosing, opening >> 1));
        for (; doubled; doubled &= doubled - 1) {
          escaped = inline.always(
            noteEscape(escaped, field + <u32>popcnt(ends & (doubled ^ (doubled - 1))), true),
          );
        }
      } else {
        escaped = inline.always(noteEscape(escaped, field, doubled != 0));
      }
    } else {
      inline.always(divideAll(field << 3, block, ends, 0, 0));
    }

    for (let left = ends & breaks; left; left &= left - 1) {
      const at = block + <u32>ctz(left);
      const upToHere = left ^ (left - 1);
      const nextField = field + <u32>popcnt(ends & upToHere);
      const ending: u32 =
        load<u8>(at, INPUT) == LF ? 1 : at + 1 == limit ? 0 : load<u8>(at, INPUT + 1) == LF ? 4 : 2;
      if (!(ending & lineEnds) || at - recordStart > maxBytes || nextField - recordField > maxFields) {
        stopped = true;
        break;
      }
      store<u32>(row, recordField, ROWS);
      store<u32>(row, recordStart, ROWS + 4);
      store<u32>(row, recordLine, ROWS + 8);
      store<u32>(
        row,
        nextField - recordField == 1 && load<u8>(recordStart, INPUT) <= 0x20 ? MAY_BE_BLANK : 0,
        ROWS + 12,
      );
      row += 16;
      recordField = nextField;
      recordLine = line + <u32>popcnt(breaks & upToHere);
      recordStart = at + 1 + (ending >> 2);
      const first = <i32>load<u8>(recordStart, INPUT);
      store<u32>(nextField << 3, recordStart + <u32>(first == quote), BOUNDS);
      if (first == comment) {
        stopped = true;
        break;
      }
    }
    field += <u32>popcnt(ends);
    line += <u32>popcnt(breaks);
    wasSeparator = separators >> 63;
    wasReturn = carriage >> 63;
  }

  while (escaped && load<u32>(escaped, ESCAPED - 4) >= recordField) escaped -= 4;
  store<u32>(PROGRESS, recordField);
  store<u32>(PROGRESS, row >> 4, 4);
  store<u32>(PROGRESS, recordLine, 8);
  store<u32>(PROGRESS, escaped >> 2, 12);
  return stopped ? ~recordStart : recordStart;
}
