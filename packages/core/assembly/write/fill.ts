import { writeDate } from './dates';
import { FRAME, PLACES, TEXTS, UNITS, VALUES } from './memory';
import { writeNumber } from './numbers';
import { setDialect, writeText } from './text';

/** As `Kind` in src/write/batch.ts. */
const enum Kind {
  Text,
  Number,
  Date,
  DateTime,
}

// How far the batch has come, in bytes.
let frameAt: usize = 0;
let textAt: usize = 0;
let unitsAt: usize = 0;

/** Starts a batch. `quotesFormulas` also quotes text in which a spreadsheet could find a formula. */
export function begin(delimiter: u32, quote: u32, quotesFormulas: bool): void {
  setDialect(delimiter, quote, quotesFormulas);
  frameAt = 0;
  textAt = TEXTS;
  unitsAt = UNITS;
}

/**
 * Spells the cells from `first` to `end` into `UNITS`, each after the part of the frame that comes before it.
 * Gives the units that all cells of the batch have taken so far.
 */
export function fill(first: u32, end: u32): u32 {
  let from = frameAt;
  let text = textAt;
  let out = unitsAt;
  for (let cell = first; cell < end; cell++) {
    const place = load<u32>(cell << 2, PLACES);
    const value = load<f64>(cell << 3, VALUES);
    const size = <usize>((place >> 2) << 1) - from;
    let done: usize = 0;
    do {
      v128.store(out + done, v128.load(from + done, FRAME));
      v128.store(out + done, v128.load(from + done, FRAME + 16), 16);
      done += 32;
    } while (done < size);
    from += size;
    out += size;

    const kind = <i32>(place & 3);
    if (kind == Kind.Number) {
      out = inline.always(writeNumber(out, value));
    } else if (kind == Kind.Text) {
      const textEnd = text + ((<usize>(<i32>value)) << 1);
      out = inline.always(writeText(out, text, textEnd));
      text = textEnd;
    } else {
      out = inline.always(writeDate(out, value, kind == Kind.DateTime));
    }
  }
  frameAt = from;
  textAt = text;
  unitsAt = out;
  return (<u32>(out - UNITS - from)) >> 1;
}
