import type { Column } from '../../read/column.js';
import { isWellFormed } from '../../text/strings.js';
import { encoder } from '../../text/utf8.js';

const BUCKETS = 256;
/** An entry starts with three words: the next entry of its bucket, its length and its code. Its bytes follow. */
const ENTRY_WORDS = 3;

/** Whether a cell of just this text gives the choice, quoted or not, whatever the options do to cells. */
function isSure(choice: unknown, column: Column): boolean {
  const text = String(choice);
  const isUntouched = text !== '' && text === text.trim() && !/^(?:'|=")/.test(text) && isWellFormed(text);
  try {
    // A user's converter may be a copy of a built-in one with another `parse`.
    return isUntouched && !column.nullValues?.includes(text) && column.converter.parse(text) === choice;
  } catch {
    return false;
  }
}

/**
 * The hash table in which the packer looks up the cells of a dictionary. It has each choice as it is written, as far as
 * `maxBytes` goes. Any other spelling is left to the converter.
 */
export function spellingsOf(choices: readonly unknown[], column: Column, maxBytes: number): Uint8Array {
  const entries = choices
    .map((choice, code) => ({ code, bytes: encoder.encode(String(choice)) }))
    .filter(({ code }) => isSure(choices[code], column));
  const wordsOf = ({ length }: Uint8Array): number => ENTRY_WORDS + Math.ceil(length / 4);
  const needed = entries.reduce((sum, { bytes }) => sum + wordsOf(bytes), BUCKETS);
  const words = new Int32Array(Math.min(needed, maxBytes / 4));
  const table = new Uint8Array(words.buffer);
  let at = BUCKETS;
  for (const { code, bytes } of entries) {
    if (at + wordsOf(bytes) > words.length) break;
    const bucket = (bytes.length * 31 + bytes[0] * 7 + bytes[bytes.length - 1]) % BUCKETS;
    words.set([words[bucket], bytes.length, code], at);
    table.set(bytes, (at + ENTRY_WORDS) * 4);
    words[bucket] = at * 4;
    at += wordsOf(bytes);
  }
  return table;
}
