// Stands in for the SIMD scanner where there is no WebAssembly: it takes the same records, and leaves the same ones to
// the scalar scanner. It looks at four bytes at a time, as one integer.
import type { Limits } from '../options/settings.js';
import { Byte } from './grammar.js';
import { RowFlag, type Window } from './window.js';

const ONES = 0x01010101;

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/**
 * The offset of the next byte that may be a line break or one of two ASCII characters, each given four times over.
 * Past `lastWord`, where four bytes no longer fit, any byte may be.
 */
export function nextMark(
  view: DataView,
  at: number,
  lastWord: number,
  first: number,
  second: number,
): number {
  for (; at <= lastWord; at += 4) {
    const word = view.getInt32(at, true);
    // A subtraction borrows, and so sets a byte's high bit, where that byte is 0, or in the third term at most a CR.
    const marks =
      (((word ^ first) - ONES) | ((word ^ second) - ONES) | (word - 14 * ONES)) & ~word & (ONES << 7);
    if (marks) return at + ((31 - Math.clz32(marks & -marks)) >> 3);
  }
  return at;
}

/** Indexes records from `from`, and gives what `scan` in ../../assembly/scan.ts does. */
export function scanPlain(window: Window, from: number, limit: number, limits: Limits): number {
  const { bytes, grammar } = window;
  const quote = grammar.quoteEnd;
  const delimiter = grammar.delimiter[0];
  const comment = grammar.comment.length ? grammar.comment[0] : -1;
  const delimiters = delimiter * ONES;
  const quotes = Math.max(quote, 0) * ONES;
  const view = viewOf(bytes);
  const lastWord = limit - 4;
  let { fieldCount, escapedCount } = window;
  let recordStart = from;
  let lines = 1;
  let at = from;

  scanning: while (at < limit && (at > recordStart || bytes[at] !== comment)) {
    let start = at;
    let byte = bytes[at];
    let isEscaped = false;
    if (byte === quote) {
      for (start = ++at; ; at++) {
        at = nextMark(view, at, lastWord, quotes, quotes);
        if (at + 1 >= limit) {
          at = limit;
          break scanning;
        }
        byte = bytes[at];
        if (byte === quote) {
          if (bytes[at + 1] !== quote) break;
          isEscaped = true;
          at++;
        } else if (byte === Byte.CR || (byte === Byte.LF && bytes[at - 1] !== Byte.CR)) {
          lines++;
        }
      }
      window.addField(start, at, isEscaped);
      byte = bytes[++at];
    } else {
      while (byte !== delimiter && byte !== Byte.LF && byte !== Byte.CR && byte !== quote) {
        at = nextMark(view, at + 1, lastWord, delimiters, quotes);
        if (at >= limit) break scanning;
        byte = bytes[at];
      }
      window.addField(start, at, false);
    }
    if (byte === delimiter) {
      at++;
      continue;
    }

    // As in `Grammar.simdLineEnds`; 0 for a stray quote, or a CR whose LF may be still to come.
    let ending = +(byte === Byte.LF);
    if (byte === Byte.CR && at + 1 < limit) ending = bytes[at + 1] === Byte.LF ? 4 : 2;
    const width = window.fieldCount - fieldCount;
    if (!(ending & grammar.simdLineEnds) || at - recordStart > limits.recordBytes || width > limits.columns)
      break;
    window.setNextRow(
      fieldCount,
      recordStart,
      width === 1 && bytes[recordStart] <= Byte.Space ? RowFlag.MayBeBlank : 0,
    );
    window.rowCount++;
    window.lineCount += lines;
    fieldCount = window.fieldCount;
    escapedCount = window.escapedCount;
    recordStart = at += 1 + (ending >> 2);
    lines = 1;
  }
  window.fieldCount = fieldCount;
  window.escapedCount = escapedCount;
  return at < limit ? ~recordStart : recordStart;
}
