import type { TabularConverter } from '@tabulon/decorators';
import type { BuiltInConverter } from '../built-in.js';
import { decimalSign, readNumeral } from './decimal-sign.js';
import { readNotFinite, writeFloat } from './float.js';
import { significand, splitNumeral, toDouble, type Numeral } from './numeral.js';
import { cellError, unwritable } from '../refusal.js';

/** An IEEE 754 binary format with fewer bits than a double. */
interface FloatFormat {
  readonly name: string;
  readonly fractionBits: number;
  readonly minExponent: number;
  readonly max: number;
}

/** More than the digits of any point halfway between two 32-bit floats. */
const DECIDING_DIGITS = 200;

/** The distance between the format's values around `magnitude`, as a power of two. */
function stepExponent(magnitude: number, { fractionBits, minExponent }: FloatFormat): number {
  let exponent = Math.floor(Math.log2(magnitude));
  if (2 ** exponent > magnitude) exponent--;
  else if (2 ** (exponent + 1) <= magnitude) exponent++;
  return Math.max(exponent, minExponent) - fractionBits;
}

/** Whether the numeral's magnitude is above (1), below (-1) or at (0) `count` times two to the `exponent`. */
function compareExactly(numeral: Numeral, count: number, exponent: number): number {
  const [all, lowestPower] = significand(numeral);
  const digits = all.length > DECIDING_DIGITS ? `${all.slice(0, DECIDING_DIGITS)}1` : all;
  const power = lowestPower + all.length - digits.length;
  const left = (BigInt(digits) * 10n ** BigInt(Math.max(power, 0))) << BigInt(Math.max(-exponent, 0));
  const right = (BigInt(count) * 10n ** BigInt(Math.max(-power, 0))) << BigInt(Math.max(exponent, 0));
  return left > right ? 1 : left < right ? -1 : 0;
}

/**
 * Rounds a double to the format. One that lies halfway between two values may itself have been rounded from
 * either side, so there the `numeral` that it came from decides.
 */
function round(value: number, format: FloatFormat, numeral?: Numeral): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const exponent = stepExponent(Math.abs(value), format);
  const steps = Math.abs(value) / 2 ** exponent;
  const below = Math.floor(steps);
  const side = steps - below - 0.5 || (numeral ? compareExactly(numeral, 2 * below + 1, exponent - 1) : 0);
  const magnitude = (below + (side === 0 ? below % 2 : side > 0 ? 1 : 0)) * 2 ** exponent;
  return Math.sign(value) * (magnitude > format.max ? Infinity : magnitude);
}

/** The double with the fewest digits that reads back as `value`. */
function shortest(value: number, format: FloatFormat): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  for (let precision = 1; ; precision++) {
    const numeral = splitNumeral(value.toPrecision(precision), '.', '') as Numeral;
    const candidate = toDouble(numeral);
    if (round(candidate, format, numeral) === value) return candidate;
  }
}

function narrowFloat(format: FloatFormat): BuiltInConverter<number> {
  return {
    convention: decimalSign,
    numeric: true,
    parse(text, context) {
      const word = readNotFinite(text);
      if (word !== undefined) return word;
      const numeral = readNumeral(text, context, 'a number');
      const value = round(toDouble(numeral), format, numeral);
      if (!Number.isFinite(value)) throw cellError('OUT_OF_RANGE', text, `is too large for ${format.name}`);
      return value;
    },
    format(value, context) {
      if (typeof value !== 'number') throw unwritable(value, 'a number');
      const rounded = round(value, format);
      if (Number.isFinite(value) && !Number.isFinite(rounded)) {
        throw unwritable(value, `within the range of ${format.name}`);
      }
      return writeFloat(shortest(rounded, format), context);
    },
  };
}

/** A 16-bit float: the nearest such value is read and written, up to ±65504. */
export const float16: TabularConverter<number> = /* @__PURE__ */ narrowFloat({
  name: 'a 16-bit float',
  fractionBits: 10,
  minExponent: -14,
  max: 65504,
});

/** A 32-bit float: the nearest such value is read and written, up to about ±3.4e38. */
export const float32: TabularConverter<number> = /* @__PURE__ */ narrowFloat({
  name: 'a 32-bit float',
  fractionBits: 23,
  minExponent: -126,
  max: 3.4028234663852886e38,
});
