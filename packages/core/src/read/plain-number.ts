import type { Column } from './column.js';

/** Which fractions a column may read in bulk. Any other would be news to its conventions. */
export const enum Fractions {
  None,
  /** Those such as `1.234`. */
  WithTwoReadings,
  All,
}

/** The numbers that a column may read in bulk. */
export interface NumberRule {
  /** The code of the decimal sign. */
  readonly sign: number;
  readonly fractions: Fractions;
  readonly least: number;
  readonly most: number;
}

export function numberRuleOf(column: Column): NumberRule {
  const { native } = column.converter;
  if (native?.kind === 'integer') {
    // An empty range leaves each cell to the column, until the first plain integer has been seen.
    const least = column.mayBeDoubted ? Infinity : native.min;
    return { sign: 0, fractions: Fractions.None, least, most: native.max };
  }
  const { status, answer = '.' } = column.state.decimalSign;
  const assumed = status === 'assumed' ? Fractions.WithTwoReadings : Fractions.None;
  const fractions = column.style || column.isSignSettled ? Fractions.All : assumed;
  return {
    sign: (column.style?.decimal ?? answer).charCodeAt(0),
    fractions,
    least: -Infinity,
    most: Infinity,
  };
}

/**
 * Stands in for `readNumber` of ../../assembly where there is no WebAssembly. It reads `-?digits[.digits]` of up to
 * 15 digits, whose quotient is exact, and gives NaN for any cell that the converter must judge.
 */
export function readPlainNumber(bytes: Uint8Array, start: number, end: number, rule: NumberRule): number {
  const first = bytes[start] === 0x2d ? start + 1 : start;
  let digits = 0;
  let scale = 0;
  if (first === end || end - first > 15) return NaN;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - 0x30;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      scale *= 10;
    } else if (bytes[at] === rule.sign && !scale && at > first && at < end - 1) {
      scale = 1;
    } else {
      return NaN;
    }
  }
  const hasTwoReadings = scale === 1000 && end - first <= 7 && bytes[first] !== 0x30;
  if (scale && rule.fractions < (hasTwoReadings ? Fractions.WithTwoReadings : Fractions.All)) return NaN;
  if (first > start && !digits) return NaN;
  const value = (first > start ? -digits : digits) / (scale || 1);
  return value >= rule.least && value <= rule.most ? value : NaN;
}
