import type { TabularConverter } from '@tabulon/decorators';
import { excerpt } from '../../errors/excerpt.js';
import { badArgument, checkOptions } from '../argument.js';
import { dayExists, monthNumber, readClock, toDate, type DateFields } from './calendar.js';
import { isoText } from './date.js';
import { tokenize, type Part } from './pattern-tokens.js';
import { unreadable, unwritable } from '../refusal.js';

function toFields(
  parts: Partial<Record<Part, string>>,
  firstYear: number | undefined,
): DateFields | undefined {
  const { hour = '0', minute = '0', second = '0', fraction = '0', half = '', zone = '' } = parts;
  const clock = readClock(
    `${hour}:${minute.padStart(2, '0')}:${second.padStart(2, '0')}.${fraction}${half}${zone}`,
  );
  const written = Number(parts.year);
  const year = firstYear === undefined ? written : firstYear + ((written + 100 - (firstYear % 100)) % 100);
  const month = /^\D/.test(parts.month ?? '') ? monthNumber(parts.month as string) : Number(parts.month ?? 1);
  const day = Number(parts.day ?? 1);
  return clock && dayExists(year, month, day) ? { year, month, day, clock } : undefined;
}

/**
 * A `Date` in one fixed pattern, in UTC unless the cell has an offset. The letters are `yyyy`, `yy`, `M` to `MMMM`,
 * `d`, `dd`, `H`, `HH`, `h`, `hh`, `m`, `mm`, `s`, `ss`, `S` to `SSSSSSSSS`, `a` and `XXX`; text goes in single
 * quotes. A value that the pattern cannot hold whole is refused.
 *
 * @param options - `firstYear` is the first of the hundred years that `yy` stands for, and is needed with it.
 * @example
 * ```ts
 * converters.datePattern('yyyyMMdd');
 * converters.datePattern('M/d/yy h:mm a', { firstYear: 1950 });
 * ```
 */
export function datePattern(
  pattern: string,
  options: { readonly firstYear?: number | undefined } = {},
): TabularConverter<Date> {
  if (typeof pattern !== 'string')
    throw badArgument('datePattern', "the pattern must be a string, such as 'yyyyMMdd'");
  checkOptions('datePattern', options, ['firstYear']);
  const tokens = tokenize(pattern.trim());
  const { firstYear } = options;
  if (!tokens.some(({ part, text }) => part && text === 'yy')) {
    if (firstYear !== undefined)
      throw badArgument('datePattern', '`firstYear` applies only to a pattern with yy');
  } else if (firstYear === undefined || !Number.isInteger(firstYear) || firstYear < 0 || firstYear > 9900) {
    throw badArgument('datePattern', 'yy needs `firstYear`, the first of its hundred years, such as 1950');
  }

  const sources = tokens.map(({ part, source }) => (part ? `(?<${part}>${source})` : source));
  const expression = new RegExp(`^${sources.join('')}$`, 'i');
  const name = `the pattern ${excerpt(pattern)}`;
  return {
    parse(text) {
      const parts = expression.exec(text.trim())?.groups;
      const fields = parts && toFields(parts, firstYear);
      if (!fields) throw unreadable(text, `a date in ${name}`, parts && 'there is no such day or time');
      return toDate(fields);
    },
    format(value) {
      isoText(value);
      const text = tokens.map((token) => token.write(value)).join('');
      const parts = expression.exec(text)?.groups;
      const fields = parts && toFields(parts, firstYear);
      if (fields && toDate(fields).getTime() === value.getTime()) return text;
      throw unwritable(value, `a moment that ${name} can hold; round it first, or extend the pattern`);
    },
  };
}
