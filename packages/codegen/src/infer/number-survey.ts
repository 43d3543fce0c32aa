import { converters } from 'tabulon';
import type { MemberType } from './inferred-class.js';

export type DecimalSign = '.' | ',';

/** No leading zero, since a number would lose it. */
const SPELLINGS: Readonly<Record<DecimalSign, RegExp>> = {
  '.': /^-?(0|[1-9]\d*|[1-9]\d{0,2}([, '\u00a0\u202f])\d{3}(?:\2\d{3})*)?(?:\.(\d+))?([eE][+-]?\d{1,3})?$/,
  ',': /^-?(0|[1-9]\d*|[1-9]\d{0,2}([. '\u00a0\u202f])\d{3}(?:\2\d{3})*)(?:,(\d+))?([eE][+-]?\d{1,3})?$/,
};
const SMALL_INTEGER = /^(?:0|-?[1-9]\d{0,8})$/;
const TWO_READINGS = /^-?[1-9]\d{0,2}[.,]\d{3}$/;
const NOT_FINITE = /^(?:NaN|-?[Ii]nf|-?Infinity)$/;
const ADDRESS = /^\d+(?:\.[0-2]\d\d){3}$/;
/** The default of `limits.bigintDigits`, less room for an exponent. */
const MAX_LENGTH = 3000;

const significant = (digits: string): string => digits.replace(/^0+/, '').replace(/(?<!0)0+$/, '');

/** What the cells of a column are, if they are numbers with one decimal sign. */
export class NumberReading {
  /** The signs between thousands. */
  readonly groups = new Set<string>();
  /** Whether a cell can be read with this sign only. */
  isShown = false;
  /** The first cell that the other sign would give another value. */
  ambiguous: string | undefined;
  /** Whether such a cell comes before any that shows the sign, so that a reader may need to be told. */
  startsAmbiguous = false;
  /** The sum of the cells, by which a row of totals is known. */
  sum = 0;
  hasFraction = false;
  private hasDigits = false;
  private hasPlus = false;
  private hasMinus = false;
  private hasNotFinite = false;
  private exceedsInt32 = false;
  private exceedsDouble = false;

  constructor(
    readonly sign: DecimalSign,
    private readonly locale: string | undefined,
  ) {}

  /** Gives `false` for a cell that rules this reading out. */
  add(cell: string): boolean {
    const text = cell.replace(/^\+(?=\d)/, '');
    this.hasPlus ||= text !== cell;
    this.hasMinus ||= text[0] === '-';
    this.sum += this.worthOf(text) || 0;
    if (SMALL_INTEGER.test(text)) return (this.hasDigits = true);
    if (NOT_FINITE.test(text)) return (this.hasNotFinite = true);
    const match = text.length < MAX_LENGTH && SPELLINGS[this.sign].exec(text);
    if (!match || ADDRESS.test(text)) return false;
    const [, grouped = '', group, fraction = '', exponent = ''] = match;
    // 12E3 is more likely a code than a number.
    if (!(grouped || fraction) || (exponent && (group || !(fraction || /[+-]/.test(exponent))))) return false;
    if (group && this.locale && !this.fitsLocale(text)) return false;

    const whole = group ? grouped.replaceAll(group, '') : grouped;
    const value = Number(`${whole}.${fraction}${exponent}`);
    const isInteger = !fraction && !exponent;
    this.hasDigits = true;
    this.hasFraction ||= !isInteger || text === '-0';
    this.exceedsInt32 ||= value > (text[0] === '-' ? 0x80000000 : 0x7fffffff);
    if (isInteger) this.exceedsDouble ||= !Number.isSafeInteger(value);
    else if (exponent || text.length > 15) {
      const kept = value.toExponential().replace(/e.*|\D/g, '');
      this.exceedsDouble ||= !Number.isFinite(value) || significant(kept) !== significant(whole + fraction);
    }

    if (group) this.groups.add(/\s/.test(group) ? ' ' : group);
    if (TWO_READINGS.test(text)) {
      this.ambiguous ??= text;
      this.startsAmbiguous ||= !this.isShown;
    } else if (/[.,]/.test(text)) {
      this.isShown = true;
    }
    return true;
  }

  /** What a cell is worth under this reading, however its digits are grouped; or NaN. */
  worthOf(text: string): number {
    return Number(text.replace(this.sign === '.' ? /[,'\s]/g : /[.'\s]/g, '').replace(',', '.'));
  }

  /** The narrowest type that loses nothing, if there is one. `maySpace` says that the file may group by spaces. */
  type(maySpace: boolean): MemberType | undefined {
    // Digits in spaced groups, with never a fraction, are as likely a telephone number.
    if (!this.hasDigits || (this.groups.has(' ') && !this.hasFraction && !maySpace)) return undefined;
    // So are whole numbers after a plus sign, unless others have a minus.
    if (this.hasPlus && !this.hasFraction && !this.hasMinus) return undefined;
    if (!this.exceedsDouble) {
      const isSmall = !this.hasFraction && !this.hasNotFinite && !this.exceedsInt32;
      return { type: 'number', converter: isSmall ? 'converters.int32' : undefined };
    }
    if (this.hasNotFinite) return undefined;
    if (!this.hasFraction) return { type: 'bigint' };
    return {
      type: 'string',
      converter: 'converters.decimal',
      note: 'Exact decimals: a number would lose digits.',
    };
  }

  private fitsLocale(text: string): boolean {
    try {
      return !!converters.decimal.parse(text, { locale: this.locale });
    } catch {
      return false;
    }
  }
}

/** The readings to start a column with: both, or the locale's. */
export function numberReadings(locale: string | undefined): NumberReading[] {
  const signs: DecimalSign[] = ['.', ','];
  return signs
    .filter((sign) => !locale || converters.float64.format(0.5, { locale }).includes(sign))
    .map((sign) => new NumberReading(sign, locale));
}
