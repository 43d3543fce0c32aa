import { CURRENCY } from './currency.js';
import { plainSigns } from './numeral.js';

/** An amount of money, taken apart. */
export interface Amount {
  /** The number as it was written, after `-` if it is negative. */
  readonly number: string;
  /** As they were written. `$5 USD` has two. */
  readonly currencies: readonly string[];
}

/** Where the signs and brackets may stand around the number, which is `0`. */
const SIGNS = /^(?:[+-]?0|0[+-]|\(0\))$/;

let expressions: [amount: RegExp, zero: RegExp] | undefined;

function makeExpressions(): [amount: RegExp, zero: RegExp] {
  const marks = '([ (+)-]{0,40})';
  const side = `${marks}(?:(${CURRENCY})${marks})?`;
  const number = "([.,]?\\d(?:[\\d.,' ]*\\d)?(?:[eE][+-]?\\d+)?)";
  return [
    new RegExp(`^${side}${number}([.,]--?)?${side}$`, 'u'),
    new RegExp(`^(?:(${CURRENCY}) *-|- +(${CURRENCY}))$`, 'u'),
  ];
}

/** Gives `undefined` for text that is no number with a sign and a currency, or with less. */
export function splitAmount(text: string): Amount | undefined {
  const [amount, zero] = (expressions ??= makeExpressions());
  const cell = plainSigns(text.trim()).replace(/[–—]/g, '-');
  const match = amount.exec(cell);
  if (!match) {
    // A spreadsheet's accounting format shows zero as `$ -`.
    const dash = zero.exec(cell);
    return dash ? { number: '0', currencies: [dash[1] ?? dash[2]] } : undefined;
  }
  const [, first, before, second = '', digits, dash, third, after, fourth = ''] = match;
  const currencies = [before, after].filter(Boolean);
  const signs = `${first}${second}0${third}${fourth}`.replaceAll(' ', '');
  // The dash of `12,-` and `Fr. 12.-` stands for no cents. In a bare `12.-` it may be a minus.
  if (!SIGNS.test(signs) || (dash === '.-' && !currencies.length)) return undefined;
  return { number: (/[(-]/.test(signs) ? '-' : '') + digits + (dash ? `${dash[0]}00` : ''), currencies };
}
