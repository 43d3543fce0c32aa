import type { TabularConverter } from '@tabulon/decorators';
import { excerpt, excerptList } from '../errors/excerpt.js';
import { badArgument, checkOptions } from './argument.js';
import type { BuiltInConverter } from './built-in.js';
import { withOriginal } from './native.js';
import { withRecipe } from './recipe.js';
import { unreadable, unwritable } from './refusal.js';

function checked(value: boolean): boolean {
  if (typeof value !== 'boolean') throw unwritable(value, 'a boolean');
  return value;
}

/** Reads `true`/`false`, `t`/`f`, `yes`/`no` and `1`/`0` in any case, and writes `true` and `false`. The default for `boolean`. */
export const boolean: TabularConverter<boolean> = /* @__PURE__ */ withOriginal<boolean>({
  native: { kind: 'boolean' },
  parse(text) {
    const word = text.trim().toLowerCase();
    if (word === 'true' || word === '1' || word === 'yes' || word === 't') return true;
    if (word === 'false' || word === '0' || word === 'no' || word === 'f') return false;
    throw unreadable(text, 'true/false, yes/no or 1/0', 'for other words use converters.booleanOf');
  },
  format: (value) => String(checked(value)),
});

/**
 * A boolean in words of your own, read in any case. The first word of each list is written; `''` stands for an
 * empty cell.
 *
 * @example
 * ```ts
 * converters.booleanOf({ true: ['ja', 'j'], false: ['nein', 'n'] });
 * ```
 */
export function booleanOf(words: {
  readonly true: readonly string[];
  readonly false: readonly string[];
}): TabularConverter<boolean> {
  checkOptions('booleanOf', words, ['true', 'false']);
  const fold = (word: string): string => word.trim().normalize().toLowerCase();
  const meanings = new Map<string, boolean>();
  for (const meaning of [true, false]) {
    const list = words[`${meaning}`];
    if (!Array.isArray(list) || list.length === 0 || list.some((word) => typeof word !== 'string')) {
      throw badArgument('booleanOf', `\`${meaning}\` must be an array of one or more strings`);
    }
    for (const word of list) {
      if (meanings.get(fold(word)) === !meaning) {
        throw badArgument('booleanOf', `${excerpt(word)} is listed as both true and false`);
      }
      meanings.set(fold(word), meaning);
    }
  }
  const expected = `one of ${excerptList([...words.true, ...words.false])}`;
  const [yes, no] = [words.true[0], words.false[0]];
  const converter: BuiltInConverter<boolean> = {
    readsEmpty: meanings.has(''),
    parse(text) {
      const meaning = meanings.get(fold(text));
      if (meaning === undefined) throw unreadable(text, expected);
      return meaning;
    },
    format: (value) => (checked(value) ? yes : no),
  };
  return withRecipe(converter, 'booleanOf', [...words.true], [...words.false]);
}
