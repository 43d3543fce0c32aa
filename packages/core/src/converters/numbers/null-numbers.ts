import { TabularError } from '../../errors/tabular-error.js';
import type { BuiltInConverter } from '../built-in.js';
import { type AnyContext, withoutColumn } from '../column.js';

/** With a leading zero it is a code, and with a comma before three digits it has two readings. */
const NUMBER = /^[+-]?(?:0|[1-9]\d*)(?!,\d{3}$)(?:[.,]\d+)?(?:e[+-]?\d+)?$/i;

const withPoint = (text: string): string => text.replace(',', '.');

/** The numbers that null values spell, if there are any and the converter gives numbers. */
export function nullNumbersOf(
  converter: BuiltInConverter<unknown>,
  nullValues: readonly string[] = [],
): number[] | undefined {
  const numbers = nullValues
    .filter((text) => converter.numeric && NUMBER.test(text))
    .map((text) => {
      try {
        return converter.parse(withPoint(text));
      } catch {
        return converter.native && Number(withPoint(text));
      }
    })
    .filter((value) => typeof value === 'number');
  return numbers.length ? numbers : undefined;
}

/**
 * Converts a cell, and gives `undefined` where it is another spelling of one of `nullNumbers`. The spelling that a writer
 * gives to a value is never one, so that whatever it wrote reads back.
 */
export function parseUnlessNull(
  converter: BuiltInConverter<unknown>,
  nullNumbers: readonly number[],
  text: string,
  context: AnyContext,
): unknown {
  let value: number;
  try {
    value = converter.parse(text, context) as number;
  } catch (error) {
    // A null value need not fit its column's type, as -9999 does not fit an unsigned integer.
    const isMisfit = error instanceof TabularError && /RANGE|INVALID/.test(error.code);
    if (isMisfit && nullNumbers.includes(Number(withPoint(text)))) return undefined;
    throw error;
  }
  if (!nullNumbers.includes(value)) return value;
  return withPoint(converter.format(value, withoutColumn(context))) === withPoint(text) ? value : undefined;
}
