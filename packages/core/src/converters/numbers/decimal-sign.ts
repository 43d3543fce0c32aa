import type { Convention } from '../built-in.js';
import { settle, show, styleOf, type AnyContext } from '../column.js';
import { plainSigns, splitNumeral, type Numeral } from './numeral.js';
import { cellError, unreadable } from '../refusal.js';

const withPoint = (text: string): Numeral | undefined => splitNumeral(text, '.', ", '");
const withComma = (text: string): Numeral | undefined => splitNumeral(text, ',', ". '");

/** A currency, or a minus as accountants write it. */
const AMOUNT = /\p{Sc}|^\(.*\)$|\d-$|\b(?:[A-Z]{3}|kr)\b|zł|Kč/u;

/** Which of `'.'` and `','` is a column's decimal sign. */
export const decimalSign: Convention = 'decimalSign';

/** A number in JavaScript's spelling whose point could also divide thousands. */
export const TWO_READINGS = /^-?[1-9]\d{0,2}\.\d{3}$/;

/** Tells the column which decimal sign a cell needs, and refuses the cell if the column has the other. */
export function showSign(text: string, context: AnyContext, sign: string): void {
  if (show(context, decimalSign, sign)) return;
  throw cellError(
    'INCONSISTENT_COLUMN',
    text,
    `needs "${sign}" as the decimal sign, but its column was read with "${sign === '.' ? ',' : '.'}"; ` +
      'set `locale`, or correct the cell',
  );
}

/** Reads a number by the locale, or else by the one reading that it has, or else as its column does. */
export function readNumeral(text: string, context: AnyContext, expected: string): Numeral {
  const style = styleOf(context);
  const local = style && splitNumeral(text, style.decimal, plainSigns(style.group));
  if (local) return local;

  const point = withPoint(text);
  const comma = withComma(text);
  const either = point ?? comma;
  if (!either)
    throw unreadable(
      text,
      expected,
      /\d/.test(text) && AMOUNT.test(text) ? 'for an amount, use converters.money()' : undefined,
    );
  if (style) throw unreadable(text, `${expected} in the \`locale\` ${context?.locale}`);
  if (!point || !comma) {
    showSign(text, context, point ? '.' : ',');
    return either;
  }
  if (point.whole === comma.whole) return point;

  const sign = settle(context, decimalSign, point.fraction ? '.' : ',');
  if (sign) return sign === '.' ? point : comma;
  throw cellError(
    'AMBIGUOUS_VALUE',
    text,
    "may have a decimal sign or a thousands sign, and its column does not show which; set `locale`, such as 'en-US' or 'de-DE'",
  );
}

/** Respells a number from JavaScript's spelling for its locale or column. `mayPad` says that its scale means nothing. */
export function writeNumeral(plain: string, context: AnyContext, mayPad: boolean = false): string {
  const style = styleOf(context);
  if (style) return plain.replace('.', style.decimal);
  return context?.spell && plain.includes('.') ? context.spell(plain, mayPad) : plain;
}
