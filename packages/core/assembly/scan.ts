import { BOUNDS, ESCAPED, INPUT, PROGRESS, ROWS } from './memory';

const LF: u32 = 10;
const CR: u32 = 13;
const SINGLE_FIELD: u32 = 2;

function mask(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = (<u32>i8x16.bitmask(a)) | ((<u32>i8x16.bitmask(b)) << 16);
  const high = (<u32>i8x16.bitmask(c)) | ((<u32>i8x16.bitmask(d)) << 16);
  return (<u64>low) | ((<u64>high) << 32);
}

function separatorsIn(bytes: v128, delimiters: v128, lf: v128, cr: v128): v128 {
  return v128.or(i8x16.eq(bytes, delimiters), v128.or(i8x16.eq(bytes, lf), i8x16.eq(bytes, cr)));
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
  const lf = i8x16.splat(<i8>LF);
  const cr = i8x16.splat(<i8>CR);

  // `field` and `row` are byte offsets into BOUNDS and ROWS. The `record` variables move only when one is complete.
  let recordField = load<u32>(PROGRESS) << 3;
  let row = load<u32>(PROGRESS, 4) << 4;
  let line = load<u32>(PROGRESS, 8);
  let escaped = load<u32>(PROGRESS, 12) << 2;
  let recordStart = from;
  let field = recordField;
  let start = from;
  let innerLines: u32 = 0;
  let stopped = <i32>load<u8>(from, INPUT) == comment;

  // What the previous block's last byte was: within quotes (all bits), a separator, a closing quote.
  let wasInside: u64 = 0;
  let wasSeparator: u64 = 1;
  let wasClosing: u64 = 0;

  for (let block = from; block < limit && !stopped; block += 64) {
    const a = v128.load(block, INPUT);
    const b = v128.load(block, INPUT + 16);
    const c = v128.load(block, INPUT + 32);
    const d = v128.load(block, INPUT + 48);
    const separators = mask(
      separatorsIn(a, delimiters, lf, cr),
      separatorsIn(b, delimiters, lf, cr),
      separatorsIn(c, delimiters, lf, cr),
      separatorsIn(d, delimiters, lf, cr),
    );
    const qa = i8x16.eq(a, quotes);
    const qb = i8x16.eq(b, quotes);
    const qc = i8x16.eq(c, quotes);
    const qd = i8x16.eq(d, quotes);
    const valid: u64 = limit - block < 64 ? ((<u64>1) << (limit - block)) - 1 : ~(<u64>0);
    let events = separators & valid;
    let rare: u64 = 0;

    if (
      quote >= 0 &&
      ((wasInside | wasClosing) != 0 || v128.any_true(v128.or(v128.or(qa, qb), v128.or(qc, qd))))
    ) {
      const marks = mask(qa, qb, qc, qd);
      // A prefix xor: set from each opening quote up to, but not at, its closing quote.
      let inside = marks ^ (marks << 1);
      inside ^= inside << 2;
      inside ^= inside << 4;
      inside ^= inside << 8;
      inside ^= inside << 16;
      inside ^= (inside << 32) ^ wasInside;

      const opening = marks & inside;
      const closing = marks & ~inside;
      const afterClosing = (closing << 1) | wasClosing;
      const afterSeparator = (separators << 1) | wasSeparator;
      const stray =
        ((opening & ~(afterSeparator | afterClosing)) | (afterClosing & ~(separators | marks))) & valid;
      wasInside = <u64>((<i64>inside) >> 63);
      wasClosing = closing >> 63;

      // Parity means nothing after a stray quote, so only what comes before it counts.
      const trusted = (stray - 1) & ~stray & valid;
      stopped = stray != 0;
      events &= ~inside & trusted;

      // Doubled quotes and line breaks within quotes are events too, told from the others by `rare`.
      rare = opening & afterClosing;
      if (separators & inside) {
        const commas = mask(
          i8x16.eq(a, delimiters),
          i8x16.eq(b, delimiters),
          i8x16.eq(c, delimiters),
          i8x16.eq(d, delimiters),
        );
        rare |= separators & inside & ~commas;
      }
      rare &= trusted;
      events |= rare;
    }
    wasSeparator = separators >> 63;

    while (events) {
      const bit = ctz(events);
      const at = block + <u32>bit;
      events &= events - 1;
      const byte = <u32>load<u8>(at, INPUT);

      if (rare && (rare >> bit) & 1) {
        if (byte != <u32>quote) {
          innerLines += <u32>(byte == CR || load<u8>(at, INPUT - 1) != CR);
        } else if (!escaped || load<u32>(escaped, ESCAPED - 4) != field >> 3) {
          store<u32>(escaped, field >> 3, ESCAPED);
          escaped += 4;
        }
        continue;
      }

      const quoted = <u32>(<i32>load<u8>(start, INPUT) == quote);
      store<u32>(field, start + quoted, BOUNDS);
      store<u32>(field, at - quoted, BOUNDS + 4);
      if (byte == delimiter) {
        field += 8;
        start = at + 1;
        continue;
      }
      if (at < start) continue; // the LF of a CRLF

      const ending: u32 = byte == LF ? 1 : at + 1 == limit ? 0 : load<u8>(at, INPUT + 1) == LF ? 4 : 2;
      const fields = ((field - recordField) >> 3) + 1;
      if (!(ending & lineEnds) || at - recordStart > maxBytes || fields > maxFields) {
        stopped = true;
        break;
      }
      store<u32>(row, recordField >> 3, ROWS);
      store<u32>(row, recordStart, ROWS + 4);
      store<u32>(row, line, ROWS + 8);
      store<u32>(row, fields == 1 ? SINGLE_FIELD : 0, ROWS + 12);
      row += 16;
      line += 1 + innerLines;
      innerLines = 0;
      recordField = field += 8;
      recordStart = start = at + 1 + (ending >> 2);
      if (<i32>load<u8>(start, INPUT) == comment) {
        stopped = true;
        break;
      }
    }
  }

  while (escaped && load<u32>(escaped, ESCAPED - 4) >= recordField >> 3) escaped -= 4;
  store<u32>(PROGRESS, recordField >> 3);
  store<u32>(PROGRESS, row >> 4, 4);
  store<u32>(PROGRESS, line, 8);
  store<u32>(PROGRESS, escaped >> 2, 12);
  return stopped ? ~recordStart : recordStart;
}
