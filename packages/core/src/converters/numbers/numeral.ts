/** A number as exact decimal digits: `whole.fraction` times ten to the `exponent`. */
export interface Numeral {
  readonly sign: '' | '-';
  readonly whole: string;
  readonly fraction: string;
  readonly exponent: number;
  /** Whether it was spelled with digits and group signs only. */
  readonly bare: boolean;
}

const PARTS = /^([+-]?)([^e%‰]*[^e%‰ ])(?:e([+-]?\d+))?(?: ?([%‰]))?$/i;
const DIGITS = /^\d*$/;
// Each looks for a group of the wrong length. A pattern that repeats a group can overflow the engine's stack on a huge cell.
const THOUSANDS = /^[1-9]\d{0,2}(?=\D)(?![^]*?\D(?!\d{3}(?!\d)))/;
const LAKHS = /^[1-9]\d?(?=,)(?![^]*?\D(?!\d\d,|\d{3}$))/;

/** Beyond any length of text, so that clamping an exponent to it changes no result. */
const MAX_EXPONENT = 1e12;

/**
 * Replaces full-width forms and typographic signs with ASCII. Unicode normalization would do more, and turn
 * `10²` into `102`.
 */
export function plainSigns(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .replace(/[\u200e\u200f\u061c]/g, '')
    .replace(/−/g, '-')
    .replace(/’/g, "'");
}

/** Reads text with one decimal sign, and any one of the `groups` signs. Gives `undefined` where it does not fit. */
export function splitNumeral(text: string, decimal: string, groups: string): Numeral | undefined {
  const parts = PARTS.exec(plainSigns(text.trim()));
  if (!parts) return undefined;
  const [, sign, body, exponent, scale] = parts;
  const point = body.indexOf(decimal);
  const fraction = point < 0 ? '' : body.slice(point + 1);
  let whole = point < 0 ? body : body.slice(0, point);

  const group = /\D/.exec(whole)?.[0];
  if (group) {
    if (exponent || !groups.includes(group) || !(THOUSANDS.test(whole) || LAKHS.test(whole)))
      return undefined;
    whole = whole.replaceAll(group, '');
  }
  // `5.` is a common spelling of a number. `5,` is more likely the start of a list.
  const complete = fraction || (whole && (point < 0 || decimal === '.'));
  if (!complete || !DIGITS.test(whole) || !DIGITS.test(fraction)) return undefined;

  const power = Math.max(-MAX_EXPONENT, Math.min(MAX_EXPONENT, Number(exponent ?? 0)));
  return {
    sign: sign === '-' ? sign : '',
    whole,
    fraction,
    exponent: power - (scale ? (scale === '%' ? 2 : 3) : 0),
    bare: point < 0 && !exponent && !scale,
  };
}

/** The nearest double. */
export function toDouble({ sign, whole, fraction, exponent }: Numeral): number {
  return Number(`${sign}${whole}.${fraction}e${exponent}`);
}

/** The digits without zeros at either end, and the power of ten that they are multiplied by. Zero has no digits. */
export function significand({ whole, fraction, exponent }: Numeral): [digits: string, power: number] {
  const digits = (whole + fraction).replace(/^0+/, '');
  // A pattern anchored at the end would take quadratic time.
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return [digits.slice(0, end), end && exponent - fraction.length + digits.length - end];
}
