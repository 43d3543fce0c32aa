import { isWellFormed } from '../text/strings.js';
import type { LineWriter } from './line-writer.js';
import { Need, type TextNeeds, textNeedsOf } from './text-needs.js';

/** From this length on, a string may be a slice or a pair of others, and copying it by characters costs too much. */
const LONG_TEXT = 13;

/** The fast path for strings, in a dialect whose tokens are ASCII and whose separator is one character. */
export class StringWriter {
  private readonly needs: Uint8Array;
  private readonly careful: TextNeeds['careful'];
  private readonly delimiter: number;

  constructor(private readonly line: LineWriter) {
    const { needs, careful } = textNeedsOf(line.quoting, line.settings);
    this.needs = needs;
    this.careful = careful;
    this.delimiter = line.quoting.separator.charCodeAt(0);
  }

  /** Whether the first and the last character of a text mean nothing to `trim`, `escapeFormulas` and `comment`. */
  hasPlainEnds(text: string): boolean {
    const { needs } = this;
    const first = needs[text.charCodeAt(0)] & Need.CareIfFirst;
    return !(first | (needs[text.charCodeAt(text.length - 1)] & Need.CareIfLast));
  }

  /** Writes a text that is not empty, and its separator. Gives `false`, having written nothing, where that takes more care. */
  write(text: string): boolean {
    const { length } = text;
    if (length >= LONG_TEXT) return this.defer(text);

    const { line, needs } = this;
    line.reserve(LONG_TEXT);
    const { view, at } = line;
    // Two units to a store, and the last with the delimiter. Where the length is even, that one is stored twice.
    const lastIndex = length - 1;
    const last = text.charCodeAt(lastIndex);
    let need = needs[last];
    for (let index = 0; index < lastIndex; index += 2) {
      const first = text.charCodeAt(index);
      const second = text.charCodeAt(index + 1);
      view.setInt32((at + index) * 2, first | (second << 16), true);
      need |= needs[first] | needs[second];
    }
    if (need & Need.Look) return this.defer(text);
    view.setInt32((at + lastIndex) * 2, last | (this.delimiter << 16), true);
    line.at = at + length + 1;
    return true;
  }

  /** The kernel comes too late to refuse a text, so all that could be refused is found here. */
  private defer(text: string): boolean {
    const { careful } = this;
    for (let index = 0; index < careful.length; index++) if (text.includes(careful[index])) return false;
    return isWellFormed(text) && (this.line.deferText(text) || this.copyPlain(text));
  }

  /** Writes a text that the kernel has not taken, if it needs no quotes. */
  private copyPlain(text: string): boolean {
    const { line } = this;
    if (line.settings.escapeFormulas) return false;
    for (const character of line.quoting.markup) if (text.includes(character)) return false;
    line.put(text);
    line.putUnit(this.delimiter);
    return true;
  }
}
