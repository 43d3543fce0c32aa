import type { TabularConverter } from '@tabulon/decorators';
import { detached } from '../../text/strings.js';
import { badArgument } from '../argument.js';
import type { BuiltInConverter } from '../built-in.js';
import type { AnyContext } from '../column.js';
import { decimalSign, readNumeral, writeNumeral } from './decimal-sign.js';
import { checkDigits } from './digit-limit.js';
import { splitNumeral, type Numeral } from './numeral.js';
import { unwritable } from '../refusal.js';

/** Spells a numeral with no exponent, leading zeros or negative zero. Trailing zeros stay: they are its scale. */
function canonical({ sign, whole, fraction, exponent }: Numeral, text: string, context: AnyContext): string {
  const digits = (whole + fraction).replace(/^0+/, '');
  const scale = fraction.length - exponent;
  if (scale <= 0 && !digits) return '0';
  checkDigits(text, scale > 0 ? Math.max(digits.length, scale) : digits.length - scale, context);
  if (scale <= 0) return sign + digits + '0'.repeat(-scale);
  const padded = digits.padStart(scale + 1, '0');
  return `${digits && sign}${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
}

function read(text: string, context: AnyContext): string {
  return detached(canonical(readNumeral(text, context, 'a number'), text, context));
}

/** Gives `undefined` for text that is not a finite number in JavaScript's spelling. */
function write(text: string, context: AnyContext): string | undefined {
  const numeral = /^[\d.e+-]+$/i.test(text) ? splitNumeral(text, '.', '') : undefined;
  return numeral && writeNumeral(canonical(numeral, text, context), context);
}

/**
 * An exact decimal, as a string of plain digits with `.` as its decimal sign. `1.234,50` is read as `'1234.50'`,
 * and `1.5e3` as `'1500'`.
 */
export const decimal: TabularConverter<string> = {
  convention: decimalSign,
  numeric: true,
  parse: read,
  format(value, context) {
    const text = typeof value === 'string' && write(value, context);
    if (!text) throw unwritable(value, "a decimal in a string, such as '12.50'");
    return text;
  },
} as BuiltInConverter<string>;

/**
 * An exact decimal, as an instance of a class such as those of big.js and decimal.js. The class is constructed
 * from a string, and its `toString` must give every digit.
 *
 * @example
 * ```ts
 * const money = converters.decimalOf(Big);
 * ```
 */
export function decimalOf<T extends object>(type: new (digits: string) => T): TabularConverter<T> {
  if (typeof type !== 'function') throw badArgument('decimalOf', 'the argument must be a class, such as Big');
  const converter: BuiltInConverter<T> = {
    convention: decimalSign,
    numeric: true,
    parse: (text, context) => new type(read(text, context)),
    format(value, context) {
      // A second copy of a library makes values of another class, which are just as exact.
      const fits =
        value instanceof type || (typeof value === 'object' && value !== null && 'toFixed' in value);
      const text = fits && write(value.toString(), context);
      if (!text) throw unwritable(value, 'a finite value of the decimal class');
      return text;
    },
  };
  return converter;
}
