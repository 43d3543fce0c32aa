// Text as `Quoting.spell` gives it, in a dialect that doubles its quotes. Sixteen units are taken at a time, and a
// store may run past the end of a cell, where the next one overwrites it.

let delimiter: u32 = 0;
let quote: u32 = 0;
let quotesFormulas = false;

export function setDialect(newDelimiter: u32, newQuote: u32, newQuotesFormulas: bool): void {
  delimiter = newDelimiter;
  quote = newQuote;
  quotesFormulas = newQuotesFormulas;
}

/** Copies sixteen units, and gives them as bytes, with 255 for any that is larger. */
function copyBlock(out: usize, at: usize): v128 {
  const low = v128.load(at);
  const high = v128.load(at, 16);
  const most = i16x8.splat(255);
  v128.store(out, low);
  v128.store(out, high, 16);
  return i8x16.narrow_i16x8_u(i16x8.min_u(low, most), i16x8.min_u(high, most));
}

/** Whether spaces and then the sign of a formula start at `at`. */
function opensFormula(at: usize, end: usize): bool {
  while (at < end && load<u16>(at) == 0x20) at += 2;
  if (at == end) return false;
  const unit = <u32>load<u16>(at);
  // The full-width forms lie at a fixed distance from ASCII.
  const sign = unit > 0xff00 ? unit - 0xfee0 : unit;
  return sign == 0x3d || sign == 0x2b || sign == 0x2d || sign == 0x40;
}

/** Whether a formula follows a comma, a semicolon, a tab or a bar: `INNER_FORMULA` in src/model/cell-rules.ts. */
function hasInnerFormula(start: usize, end: usize): bool {
  for (let at = start; at < end; at += 16) {
    const units = v128.load(at);
    const marks = v128.or(i16x8.eq(units, i16x8.splat(0x2c)), i16x8.eq(units, i16x8.splat(0x3b)));
    const rules = v128.or(i16x8.eq(units, i16x8.splat(0x09)), i16x8.eq(units, i16x8.splat(0x7c)));
    for (let found = i16x8.bitmask(v128.or(marks, rules)); found; found &= found - 1) {
      const next = at + ((<usize>ctz(found)) << 1) + 2;
      if (next < end && opensFormula(next, end)) return true;
    }
  }
  return false;
}

function writeQuoted(out: usize, at: usize, end: usize): usize {
  const quotes = i8x16.splat(<i8>quote);
  store<u16>(out, quote);
  out += 2;
  while (at < end) {
    const found = i8x16.bitmask(i8x16.eq(inline.always(copyBlock(out, at)), quotes));
    if (!found) {
      at += 32;
      out += 32;
      continue;
    }
    const size = ((<usize>ctz(found)) << 1) + 2;
    at += size;
    out += size;
    if (at > end) break;
    store<u16>(out, quote);
    out += 2;
  }
  out -= at - end;
  store<u16>(out, quote);
  return out + 2;
}

/** Writes the text from `start` to `end`, which is not empty. Gives the new offset. */
export function writeText(out: usize, start: usize, end: usize): usize {
  const delimiters = i8x16.splat(<i8>delimiter);
  const quotes = i8x16.splat(<i8>quote);
  for (let at = start; at < end; at += 32) {
    const bytes = inline.always(copyBlock(out + (at - start), at));
    const tokens = v128.or(i8x16.eq(bytes, delimiters), i8x16.eq(bytes, quotes));
    const lineEnds = v128.or(i8x16.eq(bytes, i8x16.splat(10)), i8x16.eq(bytes, i8x16.splat(13)));
    const found = i8x16.bitmask(v128.or(tokens, lineEnds));
    // What is found may belong to the next text.
    const first = (<usize>ctz(found | (1 << 30))) << 1;
    if (first < min<usize>(end - at, 32)) return writeQuoted(out, start, end);
  }
  if (quotesFormulas && hasInnerFormula(start, end)) return writeQuoted(out, start, end);
  return out + (end - start);
}
