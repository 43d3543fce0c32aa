import { concat } from '../text/utf8.js';
import { CodePage } from './code-page.js';

type CharacterSet = 'ascii' | 'roman' | 'katakana' | 'kanji';

const ESCAPE = 0x1b;
const SETS: Readonly<Record<string, CharacterSet>> = {
  '(B': 'ascii',
  '(J': 'roman',
  '(I': 'katakana',
  '$@': 'kanji',
  $B: 'kanji',
};
/** An unpaired surrogate, which is refused with its record. */
const INVALID = '\udc00';

const isGraphic = (byte: number): boolean => byte > 0x20 && byte < 0x7f;

/** The one encoding with shift states. Node's decoder throws where a chunk ends within an invalid escape sequence. */
export class Iso2022JpDecoder {
  private readonly page = new CodePage('euc-jp');
  private readonly kanji = new Map<number, string>();
  private set: CharacterSet = 'ascii';
  private held: Uint8Array = new Uint8Array(0);

  decode(chunk: Uint8Array, final: boolean): string {
    const bytes = concat(this.held, chunk);
    let text = '';
    let at = 0;
    while (at < bytes.length) {
      const byte = bytes[at];
      const isPair = this.set === 'kanji' && isGraphic(byte);
      if (!final && at + (byte === ESCAPE ? 2 : +isPair) >= bytes.length) break;
      const set = byte === ESCAPE && SETS[String.fromCharCode(bytes[at + 1], bytes[at + 2])];
      if (set) {
        this.set = set;
        at += 3;
      } else if (isPair && isGraphic(bytes[at + 1])) {
        text += this.pair(byte, bytes[at + 1]);
        at += 2;
      } else {
        text += this.single(byte);
        at++;
      }
    }
    this.held = bytes.slice(at);
    return text;
  }

  private pair(lead: number, trail: number): string {
    const code = (lead << 8) | trail;
    if (!this.kanji.has(code))
      this.kanji.set(code, this.page.textOf(Uint8Array.of(lead | 0x80, trail | 0x80)));
    return this.kanji.get(code) || INVALID;
  }

  private single(byte: number): string {
    // A line that fails to shift back does not take the next with it.
    if ((byte === 10 || byte === 13) && this.set !== 'roman') this.set = 'ascii';
    const { set } = this;
    if (set === 'katakana' && isGraphic(byte) && byte < 0x60) return String.fromCharCode(0xff40 + byte);
    if (set === 'katakana' || set === 'kanji' || byte > 0x7f || [14, 15, ESCAPE].includes(byte))
      return INVALID;
    return (set === 'roman' && { 0x5c: '¥', 0x7e: '‾' }[byte]) || String.fromCharCode(byte);
  }
}
