import type { TabularConverter } from '@tabulon/decorators';
import type { BuiltInConverter } from './built-in.js';
import { unreadable, unwritable } from './refusal.js';

const ONE_CODE_POINT = /^\P{Cs}$/u;

/** A string of exactly one UTF-16 unit. Half of a surrogate pair is refused, since no file can hold it. */
export const char: TabularConverter<string> = {
  keepsSpace: true,
  parse(text) {
    if (!ONE_CODE_POINT.test(text)) throw unreadable(text, 'one character');
    if (text.length > 1) throw unreadable(text, 'one UTF-16 unit', 'use converters.codePoint or a string');
    return text;
  },
  format(value) {
    if (typeof value === 'string' && value.length === 1 && ONE_CODE_POINT.test(value)) return value;
    throw unwritable(value, 'a string of one UTF-16 unit');
  },
} as BuiltInConverter<string>;

/** One Unicode character in the file, and its number in the record: `A` is 65. */
export const codePoint: TabularConverter<number> = {
  keepsSpace: true,
  parse(text) {
    if (!ONE_CODE_POINT.test(text)) throw unreadable(text, 'one code point');
    return text.codePointAt(0);
  },
  format(value) {
    const inRange = Number.isInteger(value) && value >= 0 && value <= 0x10ffff;
    if (!inRange || (value >= 0xd800 && value <= 0xdfff))
      throw unwritable(value, 'the code point of a character');
    return String.fromCodePoint(value);
  },
} as BuiltInConverter<number>;
