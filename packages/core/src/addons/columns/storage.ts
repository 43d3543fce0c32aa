// Which layout a column has: by its converter where that says, and otherwise by its values.
import type { BuiltInConverter } from '../../converters/built-in.js';
import { char } from '../../converters/character.js';
import { dateOnly } from '../../converters/dates/date.js';
import { decimal } from '../../converters/numbers/decimal.js';
import { int64, uint64 } from '../../converters/numbers/integer.js';
import { float16, float32 } from '../../converters/numbers/narrow-float.js';
import { uuid } from '../../converters/uuid.js';
import { isWellFormed } from '../../text/strings.js';
import type { NumberArray } from './column-types.js';

export type ArrayType<Made> = new (length: number) => Made;

/** `'open'` is for a column that has had no value yet to choose by. */
export type Storage =
  | { readonly kind: 'number'; readonly type: ArrayType<NumberArray> }
  | { readonly kind: 'bigint'; readonly type: ArrayType<BigInt64Array | BigUint64Array> }
  | { readonly kind: 'dictionary'; readonly choices: readonly NonNullable<unknown>[] }
  | { readonly kind: 'boolean' | 'date' | 'string' | 'array' | 'open' };

export const OPEN: Storage = { kind: 'open' };
export const ARRAY: Storage = { kind: 'array' };
export const STRING: Storage = { kind: 'string' };
const DOUBLE: Storage = { kind: 'number', type: Float64Array };
const BOOLEAN: Storage = { kind: 'boolean' };
const DATE: Storage = { kind: 'date' };

function integerStorage(min: number, max: number): Storage {
  const types = [Uint8Array, Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array];
  const type = types.find((each) => each.of(min)[0] === min && each.of(max)[0] === max);
  return type ? { kind: 'number', type } : DOUBLE;
}

export function storageOf(converter: BuiltInConverter<unknown>): Storage {
  const { native, choices } = converter;
  if (native?.kind === 'integer') return integerStorage(native.min, native.max);
  if (native) return { string: STRING, float: DOUBLE, boolean: BOOLEAN, date: DATE }[native.kind];
  if (choices) return { kind: 'dictionary', choices: choices as NonNullable<unknown>[] };
  if (converter === int64) return { kind: 'bigint', type: BigInt64Array };
  if (converter === uint64) return { kind: 'bigint', type: BigUint64Array };
  if (converter === float32 || converter === float16) return { kind: 'number', type: Float32Array };
  if (converter === dateOnly) return DATE;
  return converter === decimal || converter === uuid || converter === char ? STRING : OPEN;
}

/** Whether its time is all there is to a value. That of a subclass would be lost. It may come from another realm. */
export function isPlainDate(value: unknown): value is Date {
  const type = (value as object).constructor;
  return (
    type === Date || (type?.name === 'Date' && Object.prototype.toString.call(value) === '[object Date]')
  );
}

/** The layout that holds every value of this one's type. */
export function storageFor(value: unknown): Storage {
  if (typeof value === 'number') return DOUBLE;
  if (typeof value === 'boolean') return BOOLEAN;
  if (typeof value === 'string') return isWellFormed(value) ? STRING : ARRAY;
  return isPlainDate(value) ? DATE : ARRAY;
}
