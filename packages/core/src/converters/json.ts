import type { TabularConverter } from '@tabulon/decorators';
import { excerpt, printable } from '../errors/excerpt.js';
import { TabularError } from '../errors/tabular-error.js';
import { float64 } from './numbers/float.js';
import { cellError, tagOf, unreadable, unwritable } from './refusal.js';

const MAY_LOSE_DIGITS = /\d{16}|\de\+?\d{3}/i;
/** In valid JSON: an escape, a quote, or what is a number when it stands outside quotes. */
const TOKENS = /\\.|"|-?\d[\d.e+-]*/gi;

/** Refuses the numbers that `JSON.parse` changes without a word: long integers, and those that overflow. */
function checkNumbers(text: string): void {
  let quoted = false;
  for (const [token] of text.matchAll(TOKENS)) {
    if (token === '"') quoted = !quoted;
    else if (!quoted && !fitsDouble(token)) {
      throw cellError(
        'OUT_OF_RANGE',
        text,
        `holds ${excerpt(token)}, which a number cannot hold; put it in quotes`,
      );
    }
  }
}

function fitsDouble(token: string): boolean {
  try {
    float64.parse(token);
    return true;
  } catch {
    return false;
  }
}

/** Refuses what `JSON.stringify` would write as `null` or `{}`, or leave out. An `undefined` property is absent. */
function keepWhole(this: unknown, key: string, value: unknown): unknown {
  // An invalid Date has already turned itself into `null`.
  const original = (this as Record<string, unknown>)[key];
  const tag = tagOf(value);
  const whole =
    tag === 'Number'
      ? Number.isFinite(Number(value))
      : tag === 'Undefined'
        ? !Array.isArray(this)
        : tag === 'Null'
          ? tagOf(original) !== 'Date'
          : ['String', 'Boolean', 'Array', 'Object'].includes(tag);
  if (!whole) throw unwritable(original, 'something that JSON can hold');
  return value;
}

/**
 * A JSON value. `T` is taken on trust: the shape of the value is not checked.
 *
 * @example
 * ```ts
 * converters.json<{ tags: string[] }>();
 * ```
 */
export function json<T = unknown>(): TabularConverter<T> {
  return {
    parse(text) {
      let value: T;
      try {
        value = JSON.parse(text.trim()) as T;
      } catch {
        throw unreadable(text, 'JSON');
      }
      if (MAY_LOSE_DIGITS.test(text)) checkNumbers(text);
      return value;
    },
    format(value) {
      let text: string | undefined;
      try {
        text = JSON.stringify(value, keepWhole);
      } catch (cause) {
        if (cause instanceof TabularError) throw cause;
        const problem = printable(String((cause as Error | undefined)?.message ?? cause).split('\n', 1)[0]);
        throw new TabularError('UNWRITABLE_VALUE', `the value cannot be written as JSON: ${problem}`, {
          cause,
        });
      }
      if (text === undefined) throw unwritable(value, 'something that JSON can hold');
      return text;
    },
  };
}
