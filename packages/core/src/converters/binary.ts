import type { TabularConverter } from '@tabulon/decorators';
import type { BuiltInConverter } from './built-in.js';
import type { PostgresAware } from './postgres.js';
import { tagOf, unreadable, unwritable } from './refusal.js';

const HEX = '0123456789abcdef';
const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** The value of each digit, by its character code. Each alphabet spells the same values. */
function digitValues(...alphabets: string[]): Uint8Array {
  const values = new Uint8Array(128);
  for (const alphabet of alphabets) {
    for (let value = 0; value < alphabet.length; value++) values[alphabet.charCodeAt(value)] = value;
  }
  return values;
}

/** Joins digits of `width` bits into bytes. Gives `undefined` where they do not end with a byte. */
function decode(digits: string, width: number, values: Uint8Array): Uint8Array | undefined {
  const bytes = new Uint8Array(Math.floor((digits.length * width) / 8));
  let pending = 0;
  let count = 0;
  for (let from = 0, to = 0; from < digits.length; from++) {
    pending = (pending << width) | values[digits.charCodeAt(from)];
    count += width;
    if (count >= 8) bytes[to++] = pending >>> (count -= 8);
  }
  return count < width && (pending & ((1 << count) - 1)) === 0 ? bytes : undefined;
}

function encode(bytes: Uint8Array, width: number, alphabet: string): string {
  if (tagOf(bytes) !== 'Uint8Array') throw unwritable(bytes, 'a Uint8Array');
  const digits = new Uint8Array(Math.ceil((bytes.length * 8) / width));
  const mask = alphabet.length - 1;
  let pending = 0;
  let count = 0;
  for (let from = 0, to = 0; to < digits.length; to++) {
    if (count < width) {
      pending = (pending << 8) | (from < bytes.length ? bytes[from++] : 0);
      count += 8;
    }
    digits[to] = alphabet.charCodeAt((pending >>> (count -= width)) & mask);
  }
  return new TextDecoder().decode(digits);
}

function hexadecimal(): BuiltInConverter<Uint8Array> {
  const values = digitValues(HEX, HEX.toUpperCase());
  return {
    readsEmpty: true,
    parse(text) {
      const digits = text.trim().replace(/^[0\\]x/i, '');
      const bytes = !/[^\da-f]/i.test(digits) && decode(digits, 4, values);
      if (!bytes) throw unreadable(text, 'base16', 'each byte is two of the digits 0-9 and a-f');
      return bytes;
    },
    format: (value) => encode(value, 4, HEX),
  };
}

function sixtyFour(): BuiltInConverter<Uint8Array> {
  const values = digitValues(BASE64, BASE64.replace('+/', '-_'));
  return {
    readsEmpty: true,
    parse(text) {
      const padded = text.trim().replace(/[\r\n]/g, '');
      const digits = padded.length % 4 === 0 ? padded.replace(/==?$/, '') : padded;
      const oneAlphabet = !/[^a-z\d+/]/i.test(digits) || !/[^\w-]/.test(digits);
      const bytes = oneAlphabet && decode(digits, 6, values);
      if (!bytes) throw unreadable(text, 'base64');
      return bytes;
    },
    format(value) {
      const digits = encode(value, 6, BASE64);
      return digits + '='.repeat(-digits.length & 3);
    },
  };
}

/** PostgreSQL would load any other text into a `bytea` as the bytes of that text. */
function withBytea(make: () => BuiltInConverter<Uint8Array>): PostgresAware<Uint8Array> {
  const converter = make();
  const hex = hexadecimal();
  const postgres: BuiltInConverter<Uint8Array> = {
    readsEmpty: true,
    parse: (text) => (text.startsWith('\\x') ? hex : converter).parse(text),
    format: (value) => `\\x${hex.format(value)}`,
  };
  return { ...converter, postgres };
}

/** Bytes as hexadecimal digits, written in lower case. Upper case and a leading `0x` or `\x` are read too. */
export const base16: TabularConverter<Uint8Array> = /* @__PURE__ */ withBytea(hexadecimal);

/** Bytes in base64, written with padding. The URL-safe alphabet, no padding and line breaks are read too. */
export const base64: TabularConverter<Uint8Array> = /* @__PURE__ */ withBytea(sixtyFour);
