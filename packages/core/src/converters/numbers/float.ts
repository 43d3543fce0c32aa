import type { TabularConverter } from '@tabulon/decorators';
import { settle, styleOf, type AnyContext } from '../column.js';
import { withOriginal } from '../native.js';
import { decimalSign, readNumeral, showSign, TWO_READINGS, writeNumeral } from './decimal-sign.js';
import { significand, toDouble } from './numeral.js';
import { cellError, unwritable } from '../refusal.js';

/** Too short to overflow. */
const PLAIN_DECIMAL = /^-?\d{1,99}\.\d+(?:[eE][+-]?\d\d?)?$/;
const NOT_FINITE = /^([+−-]?)(?:inf|infinity|∞|(nan))$/i;

/** Reads the words for NaN and the infinities. */
export function readNotFinite(text: string): number | undefined {
  const match = NOT_FINITE.exec(text.trim());
  if (!match) return undefined;
  return match[2] ? NaN : match[1] && match[1] !== '+' ? -Infinity : Infinity;
}

/** Writes the shortest text that reads back as `value`. */
export function writeFloat(value: number, context: AnyContext): string {
  if (typeof value !== 'number') throw unwritable(value, 'a number');
  return writeNumeral(Object.is(value, -0) ? '-0' : String(value), context, true);
}

/** Whether the point in a plain decimal is the decimal sign. */
function pointIsDecimal(text: string, context: AnyContext, mayBeGroup: boolean): boolean {
  const style = styleOf(context);
  if (style) return style.decimal === '.';
  if (mayBeGroup && TWO_READINGS.test(text)) return settle(context, decimalSign, '.') === '.';
  showSign(text, context, '.');
  return true;
}

/** Reads `-?digits[.digits]` of up to 15 digits, whose quotient is exact, several times faster than `Number`. */
function readShort(text: string, context: AnyContext): number | undefined {
  const first = text[0] === '-' ? 1 : 0;
  let digits = 0;
  let scale = 0;
  if (text.length === first || text.length > 15 + first) return undefined;
  for (let at = first; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      scale *= 10;
    } else if (text[at] === '.' && !scale && at > first && at < text.length - 1) {
      scale = 1;
    } else {
      return undefined;
    }
  }
  if (scale && !pointIsDecimal(text, context, scale === 1000)) return undefined;
  return (first ? -digits : digits) / (scale || 1);
}

function parse(text: string, context: AnyContext): number {
  const short = readShort(text, context);
  if (short !== undefined) return short;
  if (PLAIN_DECIMAL.test(text) && pointIsDecimal(text, context, true)) return Number(text);
  const word = readNotFinite(text);
  if (word !== undefined) return word;

  const numeral = readNumeral(text, context, 'a number');
  const value = toDouble(numeral);
  if (numeral.bare && !Number.isSafeInteger(value)) {
    const printed = value.toExponential().replace(/e.*|\D/g, '');
    if (printed !== significand(numeral)[0]) {
      throw cellError(
        'OUT_OF_RANGE',
        text,
        'has more digits than a number can hold; use a bigint or a string',
      );
    }
  }
  if (!Number.isFinite(value)) throw cellError('OUT_OF_RANGE', text, 'is too large for a 64-bit float');
  return value;
}

/**
 * A 64-bit float, read to the bit and written in its shortest form. NaN, the infinities and -0 round-trip.
 * The default for `number`.
 */
export const float64: TabularConverter<number> = /* @__PURE__ */ withOriginal<number>({
  native: { kind: 'float' },
  convention: decimalSign,
  numeric: true,
  parse,
  format: writeFloat,
});
