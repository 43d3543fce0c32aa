import type { TabularConverter } from '@tabulon/decorators';
import { excerpt } from '../../errors/excerpt.js';
import type { TabularError } from '../../errors/tabular-error.js';
import { badArgument, checkOptions } from '../argument.js';
import type { BuiltInConverter } from '../built-in.js';
import type { AnyContext } from '../column.js';
import { dayExists, readClock, type DateFields } from './calendar.js';
import { countAdvice, doubtYear, FOREIGN_MONTH } from './date-order.js';
import { dateInRange, isoText } from './date.js';
import { monthIn } from './month-names.js';
import { offsetAt, zoneNamed } from './time-zone.js';
import { MONTH_NAME, tokenize, type Part } from './pattern-tokens.js';
import { withRecipe } from '../recipe.js';
import { unreadable, unwritable } from '../refusal.js';

function toFields(
  parts: Partial<Record<Part, string>>,
  firstYear: number | undefined,
  locale: string | undefined,
): DateFields | undefined {
  const { hour = '0', minute = '0', second = '0', fraction = '0', half = '', zone = '' } = parts;
  const clock = readClock(
    `${hour}:${minute.padStart(2, '0')}:${second.padStart(2, '0')}.${fraction}${half}${zone}`,
  );
  const written = Number(parts.year);
  const year = firstYear === undefined ? written : firstYear + ((written + 100 - (firstYear % 100)) % 100);
  const month = /^\D/.test(parts.month ?? '')
    ? monthIn(parts.month as string, locale)
    : Number(parts.month ?? 1);
  const day = Number(parts.day ?? 1);
  return clock && dayExists(year, month, day) ? { year, month, day, clock } : undefined;
}

/**
 * A `Date` in one fixed pattern. Months are written in English, and also read in the `locale`. A time without an offset
 * is in the `timeZone`, or else in UTC. The letters are `yyyy`, `yy`, `M` to `MMMM`,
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

  const expressionOf = (isLocal: boolean): RegExp => {
    const sources = tokens.map(({ text, part, source }) => {
      if (!part) return source;
      return `(?<${part}>${isLocal && text.startsWith('MMM') ? MONTH_NAME : source})`;
    });
    return new RegExp(`^${sources.join('')}$`, 'iu');
  };
  const [english, local] = [expressionOf(false), expressionOf(true)];
  const hasTime = tokens.some(({ part }) => part === 'hour');
  const name = `the pattern ${excerpt(pattern)}`;

  const read = (text: string, context: AnyContext): Date => {
    const locale = context?.locale;
    const parts = (locale ? local : english).exec(text.trim())?.groups;
    const fields = parts && toFields(parts, firstYear, locale);
    if (fields) {
      doubtYear(fields.year, text, context);
      return dateInRange(fields, text, hasTime ? context?.timeZone : undefined);
    }
    const month = local.exec(text.trim())?.groups?.month ?? '';
    const isForeign = /^\D/.test(month) && (!parts || !monthIn(month, locale));
    const advice = parts ? 'there is no such day or time' : countAdvice(text);
    throw unreadable(text, `a date in ${name}`, isForeign ? FOREIGN_MONTH : advice);
  };
  const converter: BuiltInConverter<Date> = {
    // With one parameter, a reader knows that no cell shows a convention.
    parse: (text, context = undefined) => read(text, context),
    format(value, context) {
      isoText(value);
      const time = value.getTime();
      const zone = hasTime && context?.timeZone ? zoneNamed(context.timeZone) : undefined;
      const offset = zone ? offsetAt(zone, time) : 0;
      const clock = new Date(time + offset);
      const text = tokens.map((token) => token.write(clock, offset)).join('');
      let advice = 'round it first, or extend the pattern';
      try {
        if (read(text, context).getTime() === time) return text;
      } catch (error) {
        if ((error as TabularError).code === 'AMBIGUOUS_VALUE')
          advice = 'a clock change repeats its time, so add XXX to the pattern';
      }
      throw unwritable(value, `a moment that ${name} can hold; ${advice}`);
    },
  };
  return withRecipe(converter, 'datePattern', pattern, firstYear);
}
