import { looseText, sequenceLength } from '../text/utf8.js';
import type { CodePage } from './code-page.js';

/** A run of bytes past ASCII is judged in pieces of about this size, so that a long one need not be held. */
const PIECE = 48;

/** Dashes, curly quotes, `…`, `€`, `™`, a byte-order mark and emoji. Their bytes seldom spell text. */
const SIGNS = /[\u2010-\u2026€™\ufeff\u{1f300}-\u{1faff}]/u;
/** Too many well-formed sequences in a row for chance. */
const WORD = /[\u0800-\uffff]{3}|.{8}/u;
/** Legacy text that is UTF-8 by chance, as `É®` and `ß“` are, has only letters and what may stand next to a word. */
const NOT_PROSE = /\p{Ll}\p{Lu}|[^\p{L}\p{M}\p{Pi}\p{Pf}\p{Pd}…®™°²³·\xa0،؛؟]/u;
/** Seldom in prose, but common where a word holds UTF-8, as `Ä…j` and `ÄŚe` are. */
const ODD_CASE = /\p{Lu}[^\p{Ll}’]\p{Ll}/u;

const letterOf = (byte: number): string => String.fromCharCode(byte).replace(/[^a-z]/i, '');

/** Bytes that are not to be read in the code page: they are UTF-8 for certain, or else may be either. */
interface Stray {
  readonly end: number;
  readonly isCertain: boolean;
}

/** Finds UTF-8 within input that is read in `fallbackEncoding`, as where two programs have written to one file. */
export class StrayUtf8 {
  /** Whether the last bytes past ASCII were UTF-8. */
  private isWithin = false;

  constructor(private readonly page: CodePage) {}

  /** How many of the bytes `find` can judge before more have come. */
  judgeable(bytes: Uint8Array): number {
    let end = bytes.length;
    while (end && bytes[end - 1] >= 0x80 && bytes.length - end < PIECE + 4) end--;
    return end;
  }

  /** Must be asked about each character past ASCII, in order. `before` is the last byte of the text before it. */
  find(bytes: Uint8Array, start: number, before: number): Stray | undefined {
    let end = start;
    while (end < bytes.length && end - start < PIECE) {
      const length = sequenceLength(bytes, end, bytes.length);
      if (length < 2) break;
      end += length;
    }
    const stray = end > start ? this.judge(bytes, start, end, before) : undefined;
    this.isWithin = !!stray?.isCertain;
    return stray;
  }

  /** Whether each byte is such a letter in the code page. */
  private spells(letter: RegExp, bytes: Uint8Array, start: number, end: number): boolean {
    const { page } = this;
    while (page.isSingleByte && start < end && letter.test(page.textOf(bytes.subarray(start, start + 1))))
      start++;
    return start === end;
  }

  private judge(bytes: Uint8Array, start: number, end: number, before: number): Stray | undefined {
    const startsRun = before < 0x80 || this.isWithin;
    const endsRun = end - start >= PIECE || end === bytes.length || bytes[end] < 0x80;
    if (!startsRun || !endsRun) {
      // Within longer legacy text, well-formed sequences are common.
      const next = start + sequenceLength(bytes, start, end);
      const isSign = next - start > 2 && SIGNS.test(looseText(bytes, start, next));
      // In ibm866, `•` is the `тАв` of `КредитАвто`.
      return isSign && !this.spells(/[А-я]/, bytes, start, next) ? { end: next, isCertain: true } : undefined;
    }
    // There, whole words in lower case are well-formed too.
    if (this.spells(/[а-я]/, bytes, start, end)) return undefined;
    const text = looseText(bytes, start, end);
    if (this.isWithin || SIGNS.test(text) || WORD.test(text)) return { end, isCertain: true };
    if (!this.page.isSingleByte)
      return /[\u0800-\uffff]{2}/.test(text) ? { end, isCertain: false } : undefined;

    let legacy = '';
    for (let at = start; at < end; at++) legacy += this.page.textOf(bytes.subarray(at, at + 1)) || '\0';
    const isGarbled = NOT_PROSE.test(letterOf(before) + legacy);
    const isTypical = text.length > 2 || /^[ÂÃĂ]/.test(legacy);
    if (isGarbled || isTypical) return { end, isCertain: isGarbled && isTypical };
    return ODD_CASE.test(legacy + letterOf(bytes[end])) ? { end, isCertain: false } : undefined;
  }
}
