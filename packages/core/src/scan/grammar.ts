import type { FormatOptions } from '@tabulon/decorators';
import { encoder } from '../text/utf8.js';

export const enum Byte {
  Tab = 9,
  LF = 10,
  CR = 13,
  Space = 32,
  Point = 46,
  Backslash = 92,
  /** Takes up the room that resolving a field's escapes has freed. */
  Filler = 0x7f,
}

/** A dialect in the form that the scanners use. A token that it lacks is empty. */
export interface Grammar {
  readonly delimiter: Uint8Array;
  readonly quote: Uint8Array;
  /** Empty for LF, CRLF and CR. */
  readonly terminator: Uint8Array;
  readonly comment: Uint8Array;
  /** The escape character, or -1 where only doubling escapes a quote. */
  readonly escape: number;
  /** It is the text format of PostgreSQL's `COPY`, which has more escapes, and a line that marks the end. */
  readonly isCopyText: boolean;
  /** The last byte of the quote, or -1. It comes just before a field's content only when the field is quoted. */
  readonly quoteEnd: number;
  /** The same in UTF-16. */
  readonly quoteUnit: number;
  readonly quotes: 'strict' | 'standard' | 'lenient';
  readonly spaceAfterDelimiter: boolean;
  /** A run of delimiters is one, and none counts at the ends of a line. */
  readonly merges: boolean;
  /** Spaces may stand around a quoted field. */
  readonly padded: boolean;
  /** 1 for each byte that may start a token or a line break. */
  readonly special: Uint8Array;
  /** The line ends that the SIMD scanner may take (1 LF, 2 CR, 4 CRLF), or 0 where it cannot read the dialect. */
  readonly simdLineEnds: number;
}

/** The grammars made last, each with what it was made of. A small input takes less time to read than one to make. */
const recent: [readonly unknown[], Grammar][] = [];

/** The part of a dialect that a reader can detect. */
export interface Detected {
  readonly delimiter: string;
  readonly quote?: string;
  readonly spaceAfterDelimiter?: boolean;
  readonly mergeDelimiters?: boolean;
}

export function grammarOf(options: FormatOptions, detected: Detected): Grammar {
  const { escape, lineTerminator, comment, quotes = 'standard' } = options;
  const { delimiter, quote = options.quote === undefined ? '"' : options.quote } = detected;
  const spaceAfterDelimiter = !!(detected.spaceAfterDelimiter ?? options.spaceAfterDelimiter);
  const merges = !!(detected.mergeDelimiters ?? options.mergeDelimiters);
  const padded = !!options.trim && delimiter[0] !== ' ' && lineTerminator?.[0] !== ' ';
  const isCopyText = !!options.postgres && quote === null && escape === '\\';
  const key = [
    delimiter,
    quote,
    escape,
    lineTerminator,
    comment,
    quotes,
    spaceAfterDelimiter,
    merges,
    padded,
    isCopyText,
  ];
  for (const [known, grammar] of recent)
    if (known.every((part, index) => part === key[index])) return grammar;

  const tokens = [delimiter, quote, lineTerminator, escape === quote ? '' : escape].map((token) =>
    encoder.encode(token ?? ''),
  );
  const special = new Uint8Array(256);
  special[Byte.LF] = special[Byte.CR] = 1;
  for (const token of tokens) if (token.length) special[token[0]] = 1;
  const singleBytes =
    tokens[0].length === 1 && tokens[1].length <= 1 && !tokens[3].length && !/[\r\n]/.test(delimiter);
  const lineEnds = lineTerminator ? (1 << ['\n', '\r', '\r\n'].indexOf(lineTerminator)) & 7 : 7;

  const grammar = {
    delimiter: tokens[0],
    quote: tokens[1],
    terminator: tokens[2],
    comment: encoder.encode(comment ?? ''),
    escape: tokens[3][0] ?? -1,
    isCopyText,
    quoteEnd: tokens[1].at(-1) ?? -1,
    quoteUnit: quote ? quote.charCodeAt(quote.length - 1) : -1,
    quotes,
    spaceAfterDelimiter,
    merges,
    padded,
    special,
    simdLineEnds: singleBytes && !spaceAfterDelimiter && !merges ? lineEnds : 0,
  };
  if (recent.unshift([key, grammar]) > 16) recent.pop();
  return grammar;
}

/** Counts the LF, CRLF and CR between two offsets. */
export function countLineBreaks(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] === Byte.CR || (bytes[at] === Byte.LF && (at === start || bytes[at - 1] !== Byte.CR)))
      count++;
  }
  return count;
}
