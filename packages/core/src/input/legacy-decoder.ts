import { concat, encoder, UNDECODABLE } from '../text/utf8.js';
import type { CodePage } from './code-page.js';
import type { StrayUtf8 } from './stray-utf8.js';

/**
 * Turns the bytes of a code page into UTF-8. It cuts the characters itself, and asks about each only once: Node's
 * `TextDecoder` swaps some ASCII controls, and throws where a chunk ends within an invalid sequence.
 */
export class LegacyDecoder {
  /** The UTF-8 of each character so far, first byte lowest, by its bytes as a number; 0 where not yet known. */
  private readonly short: Int32Array;
  private readonly long = new Map<number, number>();
  private held: Uint8Array = new Uint8Array(0);
  private output: Uint8Array = new Uint8Array(0);

  /** `strays` is given where the code page is only a fallback. `lastByte` is the ASCII that came before its input. */
  constructor(
    private readonly page: CodePage,
    private readonly strays: StrayUtf8 | undefined,
    private lastByte: number,
  ) {
    this.short = new Int32Array(page.isSingleByte ? 1 << 8 : 1 << 16);
  }

  /** The result is valid until the next call. */
  decode(chunk: Uint8Array, final: boolean): Uint8Array {
    const { page, strays, short } = this;
    const bytes = this.held.length ? concat(this.held, chunk) : chunk;
    const end = strays && !final ? strays.judgeable(bytes) : bytes.length;
    if (this.output.length < bytes.length * 3) this.output = new Uint8Array(bytes.length * 3);
    const { output } = this;
    const usualLength = page.isSingleByte ? 1 : 2;
    let at = 0;
    let to = 0;
    while (at < end) {
      if (bytes[at] < 0x80) {
        output[to++] = bytes[at++];
        continue;
      }
      const stray = strays?.find(bytes, at, to ? output[to - 1] : this.lastByte);
      if (stray) {
        if (stray.isCertain) output.set(bytes.subarray(at, stray.end), to);
        else output.fill(UNDECODABLE, to, to + stray.end - at);
        to += stray.end - at;
        at = stray.end;
        continue;
      }
      // The shortcut for most letters: one of the usual length, known already, whose UTF-8 has two or three bytes.
      const code = usualLength === 1 ? bytes[at] : (bytes[at] << 8) | bytes[at + 1];
      const known = at + usualLength <= bytes.length ? short[code] : 0;
      if (known > UNDECODABLE) {
        output[to] = known;
        output[to + 1] = known >> 8;
        output[to + 2] = known >> 16;
        to += known >> 16 ? 3 : 2;
        at += usualLength;
        continue;
      }
      const next = at + page.lengthAt(bytes, at);
      if (next > bytes.length && !final) break;
      let utf8 = next > bytes.length ? UNDECODABLE : this.utf8Of(bytes, at, next);
      // An invalid sequence takes no ASCII with it, which may be a delimiter or a line end.
      if (utf8 === UNDECODABLE) while (++at < next && bytes[at] >= 0x80);
      else at = next;
      for (; utf8; utf8 >>>= 8) output[to++] = utf8;
    }
    if (to) this.lastByte = output[to - 1];
    this.held = Uint8Array.from(bytes.subarray(at));
    return output.subarray(0, to);
  }

  private utf8Of(bytes: Uint8Array, start: number, end: number): number {
    let code = 0;
    for (let at = start; at < end; at++) code = (code << 8) | bytes[at];
    if (end - start <= 2) return (this.short[code] ||= this.lookUp(bytes.subarray(start, end)));
    const utf8 = this.long.get(code) ?? this.lookUp(bytes.subarray(start, end));
    if (utf8 !== UNDECODABLE) this.long.set(code, utf8);
    return utf8;
  }

  private lookUp(character: Uint8Array): number {
    const utf8 = encoder.encode(this.page.textOf(character));
    return utf8.reduceRight((high, byte) => (high << 8) | byte, 0) || UNDECODABLE;
  }
}
