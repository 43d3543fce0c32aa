import { significand, splitNumeral } from '../../converters/numbers/numeral.js';
import type { Logical } from './cell-type.js';

/** A number, exactly: the double that prints as it, or where none does, one fixed spelling of its digits. */
export type Amount = number | string;

type Exact = readonly [sign: string, digits: string, power: number];

function exactOf(text: string): Exact {
  const numeral = splitNumeral(text, '.', '')!;
  return [numeral.sign, ...significand(numeral)];
}

const spell = ([sign, digits, power]: Exact): string => `${sign}${digits}e${power}`;

/** `text` is a decimal, which may have an exponent. */
export function amountOf(text: string): Amount {
  const double = Number(text);
  const printed = String(double);
  if (printed === text) return double;
  const exact = exactOf(text);
  const isKept = !exact[1] || (Number.isFinite(double) && spell(exact) === spell(exactOf(printed)));
  return isKept ? double : spell(exact);
}

/** A number of a profile. JSON has rounded a long integer, such as 2^63, and its own digits are then the nearest. */
export function amountOfJson(value: number): Amount {
  const isLong = Number.isInteger(value) && exactOf(String(value))[1].length > 15;
  return isLong ? amountOf(BigInt(value).toString()) : value;
}

/** A time in milliseconds, with the digits of its second that come after them. */
export function amountOfTime(milliseconds: number, finer: string): Amount {
  if (!finer) return milliseconds;
  const digits = finer.slice(0, 100);
  return amountOf(
    `${BigInt(milliseconds) * 10n ** BigInt(digits.length) + BigInt(digits)}e-${digits.length}`,
  );
}

/** Below 0 where the first amount is less, 0 where they are equal, above 0 where it is more; NaN beside NaN. */
export function compareAmounts(first: Logical, second: Logical): number {
  if (first === second) return 0;
  if (Number(first) !== Number(second)) return Number(first) - Number(second);
  if (first === Infinity || second === -Infinity) return 1;
  if (first === -Infinity || second === Infinity) return -1;

  const [one, other] = [exactOf(String(first)), exactOf(String(second))];
  const signOf = ([sign, digits]: Exact): number => (digits ? Number(`${sign}1`) : 0);
  if (signOf(one) !== signOf(other)) return signOf(one) - signOf(other);
  const magnitudeOf = ([, digits, power]: Exact): number => digits.length + power;
  return signOf(one) * (magnitudeOf(one) - magnitudeOf(other) || (one[1] < other[1] ? -1 : 1));
}
