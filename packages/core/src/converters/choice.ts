import type { TabularConverter } from '@tabulon/decorators';
import { excerpt, excerptList } from '../errors/excerpt.js';
import { badArgument } from './argument.js';
import type { BuiltInConverter } from './built-in.js';
import { withRecipe } from './recipe.js';
import { cellError, unreadable, unwritable } from './refusal.js';

type Literal = string | number | boolean | bigint;

const fold = (text: string): string => text.trim().normalize().toLowerCase();

/** `names` are other spellings of the `values`. An exact spelling beats one in another case; then a value beats a name. */
export function choice<T extends Literal>(
  factory: string,
  values: readonly T[],
  names: readonly (readonly [string, T])[],
): BuiltInConverter<T> {
  if (values.length === 0) throw badArgument(factory, 'there must be at least one value');
  const byValue = new Map<string, T>();
  for (const value of values) {
    if (!['string', 'number', 'boolean', 'bigint'].includes(typeof value)) {
      throw badArgument(factory, 'each value must be a string, a number, a boolean or a bigint');
    }
    const text = String(value);
    if (byValue.has(text) && typeof byValue.get(text) !== typeof value) {
      throw badArgument(factory, `two values are both written as ${excerpt(text)}`);
    }
    byValue.set(text, value);
  }

  const exact = new Map<string, T>([...names, ...byValue]);
  const loose = new Map<string, Set<T>>();
  for (const spellings of [names, [...byValue]]) {
    for (const [text] of spellings) loose.set(fold(text), new Set());
    for (const [text, value] of spellings) loose.get(fold(text))?.add(value);
  }
  const texts = [...byValue.keys()];
  const otherNames = names
    .map(([name]) => name)
    .filter((name) => !texts.some((text) => fold(text) === fold(name)));
  const allowed = `one of ${excerptList([...texts, ...otherNames])}`;
  const writable = new Set(values);
  const isNumber = (value: unknown): boolean => typeof value === 'number' || typeof value === 'bigint';

  const converter: BuiltInConverter<T> = {
    choices: [...byValue.values()],
    readsEmpty: byValue.has(''),
    keepsSpace: texts.some((text) => text !== text.trim()),
    numeric: values.every(isNumber),
    parse(text) {
      const value = exact.get(text) ?? exact.get(text.trim());
      if (value !== undefined) return value;
      const matches = [...(loose.get(fold(text)) ?? [])];
      if (matches.length === 1) return matches[0];
      if (matches.length > 1) {
        const candidates = excerptList(matches.map(String));
        throw cellError('AMBIGUOUS_VALUE', text, `may be any of ${candidates}; write it in the exact case`);
      }
      // Programs that keep integers as floats write `2.0`. Three zeros could be a group of thousands.
      const integer = byValue.get(text.trim().replace(/\.00?$/, ''));
      if (isNumber(integer) && Number.isInteger(Number(integer))) return integer as T;
      throw unreadable(text, allowed);
    },
    format(value) {
      if (writable.has(value)) return String(value);
      const shown = [...writable].slice(0, 20).map((one) => (typeof one === 'string' ? excerpt(one) : one));
      throw unwritable(value, `one of ${shown.join(', ')}${writable.size > 20 ? ' and more' : ''}`);
    },
  };
  return withRecipe(converter, 'choice', converter.choices, names);
}

/**
 * A member of an enum, or of an object that maps names to values. It is read by value or by name, in any case,
 * and written by value.
 *
 * @example
 * ```ts
 * converters.enumOf({ Low: 1, High: 2 });
 * ```
 */
export function enumOf<const E extends { readonly [Name in keyof E]: Literal }>(
  members: E,
): TabularConverter<E[Exclude<keyof E, number | symbol>]> {
  if (typeof members !== 'object' || members === null || Array.isArray(members)) {
    throw badArgument(
      'enumOf',
      'the argument must be an enum or an object; for an array use converters.oneOf',
    );
  }
  type Value = E[Exclude<keyof E, number | symbol>];
  const entries = Object.entries(members) as [string, Value][];
  const byName = new Map<unknown, unknown>(entries);
  // A numeric enum also maps each number back to its name.
  const names = entries.filter(([key, value]) => {
    const forward = byName.get(value);
    return !(typeof forward === 'number' && String(forward) === key);
  });
  return choice(
    'enumOf',
    names.map(([, value]) => value),
    names,
  );
}

/**
 * One of some literal values, read in any case.
 *
 * @example
 * ```ts
 * converters.oneOf(['open', 'closed']);
 * ```
 */
export function oneOf<const T extends Literal>(values: readonly T[]): TabularConverter<T> {
  if (!Array.isArray(values))
    throw badArgument('oneOf', 'the argument must be an array; for an enum use converters.enumOf');
  return choice('oneOf', values, []);
}
