import { tokenAt } from '../text/utf8.js';
import { Byte, type Grammar } from './grammar.js';
import { nextMark, viewOf } from './plain-scanner.js';
import type { Window } from './window.js';

/** What `\t`, `\n` and `\r` spell where there are no quotes. */
const SEQUENCES: Readonly<Record<number, number>> = { 0x74: Byte.Tab, 0x6e: Byte.LF, 0x72: Byte.CR };
/** `COPY` adds `\b`, `\f` and `\v`. */
const COPY_SEQUENCES: Readonly<Record<number, number>> = { 0x62: 8, 0x66: 12, 0x76: 11 };
const LETTER_N = 0x4e;
const LETTER_X = 0x78;

/** Resolves the escapes of a window's fields, into `cooked`. */
export function unescapeFields(window: Window): void {
  const { bytes, bounds, grammar } = window;
  const cooked = window.cook(bytes);
  const view = viewOf(bytes);
  for (const field of window.escaped.subarray(0, window.escapedCount)) {
    const start = bounds[field * 2];
    const end = bounds[field * 2 + 1];
    let to: number;
    if (grammar.simdLineEnds) to = halveQuotes(view, start, end, cooked, grammar.quoteEnd);
    else if (grammar.isCopyText) to = resolveCopyText(bytes, start, end, cooked);
    else to = resolve(bytes, start, end, cooked, grammar, window.isQuoted(field));
    cooked.fill(Byte.Filler, to, end);
    bounds[field * 2 + 1] = to;
  }
}

/** Gives the field's new end. */
function resolve(
  bytes: Uint8Array,
  start: number,
  end: number,
  cooked: Uint8Array,
  { quote, escape, special }: Grammar,
  isQuoted: boolean,
): number {
  let to = start;
  for (let from = start; from < end;) {
    const next = bytes[from] === escape && from + 1 < end ? bytes[from + 1] : -1;
    if (next >= 0 && (special[next] || (!quote.length && SEQUENCES[next]))) {
      cooked[to++] = special[next] ? next : SEQUENCES[next];
      from += 2;
    } else if (isQuoted && bytes[from] === quote[0] && tokenAt(quote, bytes, from, end, true)) {
      for (const byte of quote) cooked[to++] = byte;
      from += quote.length * 2;
    } else {
      cooked[to++] = bytes[from++];
    }
  }
  return to;
}

/** The same, faster, where the only escape is a doubled quote of one byte. It moves the text between them in one go. */
function halveQuotes(view: DataView, start: number, end: number, cooked: Uint8Array, quote: number): number {
  const quotes = quote * 0x01010101;
  let from = start;
  let to = start;
  for (let at = start; (at = nextMark(view, at, end - 4, quotes, quotes)) < end; at++) {
    if (cooked[at] !== quote) continue;
    cooked.copyWithin(to, from, ++at);
    to += at - from;
    from = at + 1;
  }
  cooked.copyWithin(to, from, end);
  return to + end - from;
}

/** The value of a digit in a base, or NaN. */
const digitOf = (byte: number, base: number): number => parseInt(String.fromCharCode(byte), base);

/** The same for the text format of `COPY`, where a backslash is never text. A whole field of `\N` stays, as the null. */
function resolveCopyText(bytes: Uint8Array, start: number, end: number, cooked: Uint8Array): number {
  if (end - start === 2 && bytes[start + 1] === LETTER_N) return end;
  let to = start;
  for (let from = start; from < end;) {
    const byte = bytes[from++];
    if (byte !== Byte.Backslash || from === end) {
      cooked[to++] = byte;
      continue;
    }
    // Up to three octal digits, or an x and up to two hexadecimal ones, spell a byte.
    const next = bytes[from];
    const base = next === LETTER_X ? 16 : 8;
    const first = next === LETTER_X ? from + 1 : from;
    let last = first;
    let value = 0;
    while (last < Math.min(from + 3, end) && digitOf(bytes[last], base) >= 0)
      value = value * base + digitOf(bytes[last++], base);
    cooked[to++] = last > first ? value : (SEQUENCES[next] ?? COPY_SEQUENCES[next] ?? next);
    from = last > first ? last : from + 1;
  }
  return to;
}
