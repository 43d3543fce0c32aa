import { isWellFormed } from '../text/strings.js';
import { LONG_TEXT } from '../output/unit-buffer.js';
import type { LineWriter } from './line-writer.js';

/** What a UTF-16 unit of a string asks for. */
const enum Need {
  Nothing = 0,
  Quotes = 1,
  Doubling = 2,
  /** A surrogate, whose other half must be there. */
  Pairing = 4,
  /** Only `Quoting` can tell. */
  Care = 8,
}

/** The table that was made last, with what it was made of. It has every unit, so that a look-up takes no branch. */
let recent: readonly [string, Uint8Array] | undefined;

/** The fast path for strings, in a dialect whose tokens are ASCII and whose separator is one character. */
export class StringWriter {
  private readonly needs: Uint8Array;
  /** The characters that need anything. */
  private readonly suspects: string[];
  private readonly delimiter: number;

  constructor(private readonly line: LineWriter) {
    const { separator, quote, escape, suspects } = line.quoting;
    const key = `${separator} ${quote} ${escape} ${suspects.join('')}`;
    if (recent?.[0] !== key) {
      const needs = new Uint8Array(1 << 16).fill(Need.Pairing, 0xd800, 0xe000);
      for (const character of suspects) {
        const isUsual = quote && !escape && `${separator}${quote}\r\n`.includes(character);
        needs[character.charCodeAt(0)] = !isUsual
          ? Need.Care
          : character === quote
            ? Need.Quotes | Need.Doubling
            : Need.Quotes;
      }
      recent = [key, needs];
    }
    this.needs = recent[1];
    this.suspects = suspects;
    this.delimiter = separator.charCodeAt(0);
  }

  /** Writes a text and its separator. Gives `false`, having written nothing, where that takes more care. */
  write(text: string): boolean {
    const { line, needs } = this;
    const { length } = text;
    line.reserve(length * 2 + 3);
    if (length >= LONG_TEXT) return this.writeLong(text);

    const { units, at } = line;
    let need = Need.Nothing;
    for (let index = 0; index < length; index++) need |= needs[(units[at + index] = text.charCodeAt(index))];
    if (need) return this.writeNeedy(text, need);
    units[at + length] = this.delimiter;
    line.at = at + length + 1;
    return true;
  }

  private writeLong(text: string): boolean {
    let need = Need.Pairing;
    for (const character of this.suspects)
      if (text.includes(character)) need |= this.needs[character.charCodeAt(0)];
    return this.writeNeedy(text, need);
  }

  private writeNeedy(text: string, need: Need): boolean {
    if (need & Need.Care || (need & Need.Pairing && !isWellFormed(text))) return false;
    const { line } = this;
    const { units } = line;
    const quote = line.quoting.quote!;
    if (need & Need.Quotes) units[line.at++] = quote.charCodeAt(0);
    // Each piece ends with a quote, and the next starts with the same one.
    let from = 0;
    for (
      let found = need & Need.Doubling ? text.indexOf(quote) : -1;
      found >= 0;
      found = text.indexOf(quote, found + 1)
    ) {
      line.put(text.slice(from, found + 1));
      from = found;
    }
    line.put(text.slice(from));
    if (need & Need.Quotes) units[line.at++] = quote.charCodeAt(0);
    units[line.at++] = this.delimiter;
    return true;
  }
}
