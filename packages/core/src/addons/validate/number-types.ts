import { excerpt } from '../../errors/excerpt.js';
import { amountOf, amountOfJson } from './amounts.js';
import type { CellType, Logical } from './cell-type.js';
import type { ProfilePart } from './profile-part.js';

const INTEGER = /^[+-]?\d{1,4096}$/;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const NOT_FINITE = new Map([
  ['nan', NaN],
  ['inf', Infinity],
  ['-inf', -Infinity],
]);

/** Few enough digits that they, and a division by one of these, are exact. */
const POWERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

/** Reads a short `-digits.digits` without a regular expression, as most cells of a file are such. */
function castShort(text: string, isInteger: boolean): number | undefined {
  const { length } = text;
  if (length > POWERS.length) return undefined;
  const first = text.charCodeAt(0) === 0x2d ? 1 : 0;
  let digits = 0;
  let point = isInteger ? 0 : -1;
  for (let at = first; at < length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (digit === -2 && point < 0 && at > first) point = at;
    else return undefined;
  }
  if (length === first) return undefined;
  const size = point > 0 ? digits / POWERS[length - point - 1] : digits;
  return first ? -size : size;
}

function castPlain(text: string, isInteger: boolean): Logical | undefined {
  const short = castShort(text, isInteger);
  if (short !== undefined) return short;
  if ((isInteger ? INTEGER : NUMBER).test(text)) return amountOf(text);
  return isInteger ? undefined : NOT_FINITE.get(text.toLowerCase());
}

/** Drops a currency or a unit. A minus sign counts on either side of a currency sign. */
function bare(text: string, decimal: string): string {
  const first = text.search(/\d/);
  if (first < 0) return text;
  let end = text.length;
  while (!/\d/.test(text[end - 1])) end--;
  const prefix = text.slice(0, first);
  const isFraction = prefix.endsWith(decimal) && !/\p{L}/u.test(prefix.at(-decimal.length - 1) ?? '');
  return (/[-−]/.test(prefix) ? '-' : '') + (isFraction ? decimal : '') + text.slice(first, end);
}

/** The type `number` or `integer`, with the signs that a field gives it. */
export function numberType(field: ProfilePart | undefined, isInteger: boolean): CellType {
  const decimal = field?.text('decimalChar') || '.';
  const group = field?.text('groupChar');
  const isBare = field?.flag('bareNumber') ?? true;
  if (group === decimal && !isInteger) throw field!.invalid('groupChar', 'must differ from the decimal sign');

  const castStyled = (text: string): Logical | undefined => {
    const numeral = isBare ? text : bare(text, decimal);
    const [whole, ...fraction] = isInteger ? [numeral] : numeral.split(decimal);
    const groups = group ? whole.split(group) : [whole];
    // With groups of any size, 1,5 would pass as fifteen. Groups of two are Indian, and of four Chinese.
    const isGrouped = groups.length === 1 || (/\d$/.test(groups[0]) && /^\d{3,4}$/.test(groups.at(-1)!));
    const digits = groups.join('');
    if (!isGrouped || groups.indexOf('', 1) > 0 || digits.includes('.')) return undefined;
    return castPlain([digits, ...fraction].join('.'), isInteger);
  };
  const number = decimal === '.' ? 'a number' : `a number with ${excerpt(decimal)} as its decimal sign`;
  return {
    expected: isInteger ? 'a whole number' : number,
    order: 'amount',
    castJson: (value) => (typeof value === 'number' ? amountOfJson(value) : undefined),
    cast: decimal === '.' && !group && isBare ? (text) => castPlain(text, isInteger) : castStyled,
  };
}
