import type { TabularConverter } from '@tabulon/decorators';
import { excerpt } from '../../errors/excerpt.js';
import type { TabularError } from '../../errors/tabular-error.js';
import type { BuiltInConverter } from '../built-in.js';
import { styleOf, type AnyContext } from '../column.js';
import { withOriginal } from '../native.js';
import { decimalSign, readNumeral } from './decimal-sign.js';
import { checkDigits } from './digit-limit.js';
import { significand } from './numeral.js';
import { cellError, unreadable, unwritable } from '../refusal.js';

const PLAIN = /^-?\d{1,40}$/;
/** The digits of the largest 128-bit integer. */
const MAX_FIXED_DIGITS = 39;
/** Excel shows, and saves, a number of this many digits with an exponent. */
const ROUNDED_FROM = 12;

/** Gives a whole number in plain digits. `checkLength` gets their count before they are spelled out. */
function readInteger(text: string, context: AnyContext, checkLength: (digits: number) => void): string {
  const numeral = readNumeral(text, context, 'an integer');
  const [digits, power] = significand(numeral);
  if (power < 0) {
    const mayBeGrouped = !styleOf(context) && /^\D?[1-9]\d{0,2}[.,]\d{3}$/.test(text);
    if (mayBeGrouped) context?.doubt?.();
    throw unreadable(
      text,
      'an integer',
      mayBeGrouped ? 'if it has a thousands sign, set `locale`' : undefined,
    );
  }
  checkLength(digits.length + power);
  if (numeral.exponent > numeral.fraction.length && digits.length + power >= ROUNDED_FROM) {
    const advice = 'a spreadsheet may have rounded it. Format the column as text there, and export it again';
    context?.warn?.('ROUNDED_VALUE', `${excerpt(text)} does not spell its last digits: ${advice}`);
  }
  return digits ? numeral.sign + digits + '0'.repeat(power) : '0';
}

function isPlain(text: string, context: AnyContext): boolean {
  if (!PLAIN.test(text)) return false;
  context?.doubt?.();
  return true;
}

/** Makes the reader of integers from `min` to `max`. */
function rangeReader<T extends number | bigint>(
  min: T,
  max: T,
  convert: (digits: string) => T,
): (text: string, context: AnyContext) => T {
  const outside = (text: string): TabularError =>
    cellError('OUT_OF_RANGE', text, `is outside the range ${min} to ${max}`);
  return (text, context) => {
    const value = convert(
      isPlain(text, context)
        ? text
        : readInteger(text, context, (digits) => {
            if (digits > MAX_FIXED_DIGITS) throw outside(text);
          }),
    );
    if (value < min || value > max) throw outside(text);
    return value;
  };
}

function smallInteger(min: number, max: number): BuiltInConverter<number> {
  return withOriginal<number>({
    native: { kind: 'integer', min, max },
    convention: decimalSign,
    numeric: true,
    // An integer has no negative zero, and adding zero removes it.
    parse: rangeReader(min, max, (digits) => Number(digits) + 0),
    format(value) {
      if (Number.isInteger(value) && value >= min && value <= max) return String(value);
      throw unwritable(value, `an integer from ${min} to ${max}`);
    },
  });
}

function wideInteger(bits: number, signed: boolean): BuiltInConverter<bigint> {
  const min = signed ? -(1n << BigInt(bits - 1)) : 0n;
  const max = min + (1n << BigInt(bits)) - 1n;
  return {
    convention: decimalSign,
    numeric: true,
    parse: rangeReader(min, max, BigInt),
    format(value) {
      if (typeof value === 'bigint' && value >= min && value <= max) return String(value);
      throw unwritable(value, `a bigint from ${min} to ${max}`);
    },
  };
}

/** An integer from -128 to 127. */
export const int8: TabularConverter<number> = /* @__PURE__ */ smallInteger(-0x80, 0x7f);
/** An integer from -32,768 to 32,767. */
export const int16: TabularConverter<number> = /* @__PURE__ */ smallInteger(-0x8000, 0x7fff);
/** An integer from -2,147,483,648 to 2,147,483,647. */
export const int32: TabularConverter<number> = /* @__PURE__ */ smallInteger(-0x80000000, 0x7fffffff);
/** An integer from 0 to 255. */
export const uint8: TabularConverter<number> = /* @__PURE__ */ smallInteger(0, 0xff);
/** An integer from 0 to 65,535. */
export const uint16: TabularConverter<number> = /* @__PURE__ */ smallInteger(0, 0xffff);
/** An integer from 0 to 4,294,967,295. */
export const uint32: TabularConverter<number> = /* @__PURE__ */ smallInteger(0, 0xffffffff);
/** A signed 64-bit integer, as a bigint. */
export const int64: TabularConverter<bigint> = /* @__PURE__ */ wideInteger(64, true);
/** An unsigned 64-bit integer, as a bigint. */
export const uint64: TabularConverter<bigint> = /* @__PURE__ */ wideInteger(64, false);
/** A signed 128-bit integer, as a bigint. */
export const int128: TabularConverter<bigint> = /* @__PURE__ */ wideInteger(128, true);
/** An unsigned 128-bit integer, as a bigint. */
export const uint128: TabularConverter<bigint> = /* @__PURE__ */ wideInteger(128, false);

/** An integer of up to `limits.bigintDigits` digits, by default 4,096. The default for `bigint`. */
export const bigint: TabularConverter<bigint> = {
  convention: decimalSign,
  numeric: true,
  parse(text, context: AnyContext) {
    if (isPlain(text, context) && text.length <= (context?.maxDigits ?? Infinity)) return BigInt(text);
    return BigInt(readInteger(text, context, (digits) => checkDigits(text, digits, context)));
  },
  format(value, context) {
    if (typeof value !== 'bigint') throw unwritable(value, 'a bigint');
    const text = String(value);
    checkDigits(text, text.length - (value < 0n ? 1 : 0), context);
    return text;
  },
} as BuiltInConverter<bigint>;
