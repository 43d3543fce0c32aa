import { excerpt } from '../errors/excerpt.js';
import { CodePage } from '../input/code-page.js';
import { invalidOption } from '../options/settings.js';
import { unwritable } from './quoting.js';

/** Encodes text in a legacy encoding of one byte for each character, as the reader decodes it. */
export class SingleByteEncoder {
  private readonly bytes = new Map<number, number>();

  constructor(private readonly encoding: string) {
    const page = new CodePage(encoding);
    if (!page.isSingleByte || encoding === 'iso-2022-jp') {
      throw invalidOption(
        `option encoding is '${encoding}', but only UTF-8, UTF-16 and single-byte encodings can be written`,
      );
    }
    for (let byte = 0x80; byte <= 0xff; byte++) {
      const character = page.textOf(Uint8Array.of(byte));
      if (character) this.bytes.set(character.charCodeAt(0), byte);
    }
  }

  /** Throws unless the encoding has every character of a text. */
  check(text: string): void {
    for (let at = 0; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit < 0x80 || this.bytes.has(unit)) continue;
      const character = excerpt(String.fromCodePoint(text.codePointAt(at)!));
      throw unwritable(
        `${this.encoding} has no ${character}, which ${excerpt(text)} holds; replace it, or write UTF-8`,
      );
    }
  }

  /** Takes text that has passed `check`. */
  encode(text: string): Uint8Array {
    const encoded = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      encoded[at] = unit < 0x80 ? unit : this.bytes.get(unit)!;
    }
    return encoded;
  }
}
