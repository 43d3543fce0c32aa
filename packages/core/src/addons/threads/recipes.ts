// Built-in converters as plain data, from which another thread makes them again.
import type { TabularConverter } from '@tabulon/decorators';
import { boolean, booleanOf } from '../../converters/boolean.js';
import { char, codePoint } from '../../converters/character.js';
import { choice } from '../../converters/choice.js';
import { spreadsheetDate, unixMilliseconds, unixSeconds } from '../../converters/dates/counted-dates.js';
import { datePattern } from '../../converters/dates/date-pattern.js';
import { date, dateOnly, dateTime } from '../../converters/dates/date.js';
import { decimal } from '../../converters/numbers/decimal.js';
import { float64 } from '../../converters/numbers/float.js';
import {
  int8,
  int16,
  int32,
  int64,
  uint8,
  uint16,
  uint32,
  uint64,
} from '../../converters/numbers/integer.js';
import { money } from '../../converters/numbers/money.js';
import { float16, float32 } from '../../converters/numbers/narrow-float.js';
import type { PostgresAware } from '../../converters/postgres.js';
import { recipes } from '../../converters/recipe.js';
import { string } from '../../converters/string.js';
import { uuid } from '../../converters/uuid.js';

type Converter = PostgresAware<unknown>;

/** A place in `FIXED`, or a name in `FACTORIES` with its arguments. */
export type Recipe = number | readonly [factory: string, ...unknown[]];

/** Those whose values lie in typed arrays. An object would lose its class on the way, and cost more than it saves. */
const FIXED: readonly Converter[] = [
  ...[string, char, uuid, decimal, boolean, codePoint],
  ...[float64, float32, float16, int8, int16, int32, int64, uint8, uint16, uint32, uint64],
  ...[date, dateTime, dateOnly, unixSeconds, unixMilliseconds, spreadsheetDate],
];

export const STRING_RECIPE: Recipe = 0;

const FACTORIES: Record<string, (...values: never[]) => TabularConverter<unknown>> = {
  choice: (values: string[], names: [string, string][]) => choice('oneOf', values, names),
  booleanOf: (yes: string[], no: string[]) => booleanOf({ true: yes, false: no }),
  datePattern: (pattern: string, firstYear: number | undefined) => datePattern(pattern, { firstYear }),
  money: (inner: Recipe, currency: string | undefined) => money(converterFrom(inner), { currency }),
};

const READING = [
  'parse',
  'native',
  'choices',
  'convention',
  'numeric',
  'keepsSpace',
  'readsEmpty',
  'postgres',
] as const;

/** A user's converter may be a copy of a built-in one with some member replaced. */
const readsAlike = (one: Converter, other: Converter): boolean =>
  READING.every((key) => one[key] === other[key]);

/** Gives `undefined` for a converter that has to stay on its thread. */
export function recipeOf(converter: Converter): Recipe | undefined {
  const place = FIXED.findIndex((each) => readsAlike(each, converter));
  if (place >= 0) return place;
  const known = recipes.get(converter.parse);
  if (!known || !readsAlike(known[0], converter)) return undefined;
  const [, factory, ...values] = known;
  if (factory !== 'money') return [factory, ...values];
  const inner = recipeOf(values[0] as Converter);
  return inner === undefined ? undefined : [factory, inner, values[1]];
}

export function converterFrom(recipe: Recipe): Converter {
  if (typeof recipe === 'number') return FIXED[recipe];
  const [factory, ...values] = recipe;
  return FACTORIES[factory](...(values as never[]));
}
