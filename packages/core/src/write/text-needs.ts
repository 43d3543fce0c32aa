import type { Settings } from '../options/settings.js';
import type { Quoting } from './quoting.js';

/** What a UTF-16 unit of a string asks for. */
export const enum Need {
  /** The text cannot just be copied. */
  Look = 1,
  /** Only `ColumnWriter` can tell what becomes of a text that starts, or ends, with it. */
  CareIfFirst = 2,
  CareIfLast = 4,
}

/** What keeps a string from the fast path, under some options. */
export interface TextNeeds {
  /** It has every unit, so that a look-up takes no branch. */
  readonly needs: Uint8Array;
  /** The characters that the kernel has no rule for. */
  readonly careful: readonly string[];
}

/** All that `String.prototype.trim` removes. */
const SPACES =
  '\t\n\v\f\r \xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000\ufeff';
/** What `escapeFormula` looks for at the start, and what `quotesFormula` looks for within. */
const FORMULA_STARTS = "'=+-@\t\r\n＝＋－＠";
const LIST_SEPARATORS = ',;\t|';

/** The table that was made last, with what it was made of. */
let recent: readonly [string, Uint8Array] | undefined;

function tableOf(look: string, first: string, last: string): Uint8Array {
  const key = `${look.length} ${first.length} ${look}${first}${last}`;
  if (recent?.[0] === key) return recent[1];
  const needs = new Uint8Array(1 << 16).fill(Need.Look, 0xd800, 0xe000);
  const mark = (characters: string, need: Need): void => {
    for (const character of characters) needs[character.charCodeAt(0)] |= need;
  };
  mark(look, Need.Look);
  mark(first, Need.CareIfFirst);
  mark(last, Need.CareIfLast);
  recent = [key, needs];
  return needs;
}

export function textNeedsOf(quoting: Quoting, { trim, escapeFormulas, comment = '' }: Settings): TextNeeds {
  const { separator, quote, escape, markup } = quoting;
  const kernelQuotes = quote && !escape ? `${separator}${quote}\r\n` : '';
  const look = markup.join('') + (escapeFormulas ? LIST_SEPARATORS : '');
  const last = trim ? SPACES : '';
  const first = last + (escapeFormulas ? FORMULA_STARTS : '') + comment.charAt(0);
  return {
    needs: tableOf(look, first, last),
    careful: markup.filter((character) => !kernelQuotes.includes(character)),
  };
}
