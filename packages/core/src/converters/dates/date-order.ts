import type { Convention } from '../built-in.js';
import { dayExists, readClock, type DateFields } from './calendar.js';
import { settle, show, styleOf, type AnyContext } from '../column.js';
import { monthIn, withoutWords } from './month-names.js';
import { inZone } from './time-zone.js';
import { plainSigns } from '../numbers/numeral.js';
import { cellError, unreadable } from '../refusal.js';

/** Three numbers with one kind of separator, or a day and a year with a month's name first or second; then a time. */
const DATE =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?(?:(\d{1,4}|[+-]\d{6})([/-]|\. ?)(\d\d?)\2(\d{1,4})\.?|(\d{1,4})\.?[ /-]?([a-z]{3,9})\.?,?[ /-]?(\d{1,4})|([a-z]{3,9})\.?(?: {1,2}|[/-])(\d\d?)(?:st|nd|rd|th)?(?:,? |[,/-])(\d{1,4}))(?:(?:t|,? {1,2})(\d.*))?$/i;

/** The readings of a cell, by the order of day and month; `fixed` where the spelling leaves no choice. */
interface Readings {
  readonly fixed?: DateFields | undefined;
  readonly dmy?: DateFields | undefined;
  readonly mdy?: DateFields | undefined;
  /** What to say when there is none. */
  readonly advice?: string | undefined;
}

export const FOREIGN_MONTH = "if the month's name is in another language, set `locale` to that";

/** Names the converter for a date that is spelled as a count, if it looks like one. */
export function countAdvice(text: string): string | undefined {
  const digits = /^(\d+)(?:[.,]\d+)?$/.exec(text.trim())?.[1].length;
  if (digits === 5) return "it looks like a spreadsheet's serial date, so use converters.spreadsheetDate";
  if (digits === 9 || digits === 10) return 'if it counts seconds since 1970, use converters.unixSeconds';
  return digits === 13 ? 'if it counts milliseconds since 1970, use converters.unixMilliseconds' : undefined;
}

function readings(text: string, locale: string | undefined): Readings {
  const cell = plainSigns(text.trim());
  const match = DATE.exec(cell);
  const name = match?.[6] ?? match?.[8];
  const month = name ? monthIn(name, locale) : undefined;
  if (!match || month === 0) {
    const plain = locale && withoutWords(cell, locale);
    if (plain) return readings(plain, undefined);
    const hasName = name || /^[^:]{0,20}\d[^:\d]{0,9}\p{L}{3}[^:\d]{0,9}\d{4}/u.test(cell);
    return {
      advice: hasName
        ? FOREIGN_MONTH
        : (countAdvice(cell) ?? 'write it as 2024-01-31, or use converters.datePattern'),
    };
  }
  const first = match[1] ?? match[5] ?? match[9];
  const last = match[4] ?? match[7] ?? match[10];
  const middle = month ?? +match[3];
  const yearFirst = first.length > 3;
  const [year, other] = yearFirst ? [first, last] : [last, first];
  if (other.length > 2 || year.length < 4) {
    return { advice: 'the year needs four digits, or a converters.datePattern that says its century' };
  }

  // SQL Server puts a colon before the milliseconds.
  const time = name ? match[11]?.replace(/(:\d\d:\d\d):(?=\d{3})/, '$1.') : match[11];
  const clock = time ? readClock(time) : undefined;
  if (time && !clock) return { advice: 'a time is 00:00 to 23:59:59, and a zone is Z or like +01:00' };
  const on = (month: number, day: number): DateFields | undefined =>
    dayExists(+year, month, day) ? { year: +year, month, day, clock } : undefined;
  const advice = 'the calendar has no such day';
  if (name || yearFirst || middle === +other) return { fixed: on(middle, +other), advice };
  return { dmy: on(middle, +other), mdy: on(+other, middle), advice };
}

/** Whether a column's dates put the day (`'dmy'`) or the month (`'mdy'`) first. */
export const dateOrder: Convention = 'dateOrder';

const leader = (dayFirst: unknown): string => `the ${dayFirst ? 'day' : 'month'} first`;

/** Warns of a year that fits the locale's own calendar far better than ours. One in ISO form is ours by definition. */
export function doubtYear(year: number, text: string, context: AnyContext): void {
  const epochYear = styleOf(context)?.epochYear ?? 1970;
  if (epochYear === 1970 || !(Math.abs(year - epochYear) < 200) || /^\s*\d{4}-/.test(text)) return;
  context?.warn?.(
    'ASSUMED_CONVENTION',
    `the year ${year} is read as Gregorian; another calendar needs your own converter`,
  );
}

/** Reads a date by the locale, or else by the one reading that it has, or else as its column does. */
export function readDate(text: string, context: AnyContext): DateFields {
  const { fixed, dmy, mdy, advice } = readings(text, context?.locale);
  const either = fixed ?? dmy ?? mdy;
  if (!either) throw unreadable(text, 'a date', advice);
  doubtYear(either.year, text, context);
  if (fixed) return fixed;

  const local = styleOf(context)?.dateOrder;
  if (local && local !== 'ymd') {
    const fields = local === 'dmy' ? dmy : mdy;
    if (fields) return fields;
    throw unreadable(text, `a date in the \`locale\` ${context?.locale}, which has ${leader(!dmy)}`);
  }
  // A locale that starts with the year says nothing about this cell.
  if (!dmy || !mdy) {
    if (local || show(context, dateOrder, dmy ? 'dmy' : 'mdy')) return either;
    throw cellError(
      'INCONSISTENT_COLUMN',
      text,
      `has ${leader(dmy)}, but its column was read with ${leader(!dmy)}; set \`locale\`, or correct the cell`,
    );
  }
  const order = !local && settle(context, dateOrder);
  if (order) return order === 'dmy' ? dmy : mdy;
  throw cellError(
    'AMBIGUOUS_VALUE',
    text,
    "may have the day or the month first, and its column does not show which; set `locale`, such as 'en-GB' or 'en-US'",
  );
}

/**
 * Puts an ISO date or date-time into the locale's order. A space replaces `T`, and UTC goes without saying unless
 * there is a `timeZone`.
 * Years beyond four digits stay in ISO form.
 */
export function writeDate(iso: string, context: AnyContext): string {
  const style = styleOf(context);
  const match = style && /^(\d{4})-(\d\d)-(\d\d)(.*)$/.exec(iso);
  if (!match) return iso;
  const [, year, month, day, rest] = match;
  const time = rest.replace(context?.timeZone ? /\.000(?!\d)/ : /(?:\.000)?Z?$/, '');
  const parts = { dmy: [day, month, year], mdy: [month, day, year], ymd: [year, month, day] };
  return parts[style.dateOrder].join(style.dateSeparator) + time.replace(/^T/, ' ');
}

/** Writes an ISO time in UTC as the `timeZone` and the `locale` have it. Only a locale's form goes without an offset. */
export function writeMoment(iso: string, context: AnyContext): string {
  return writeDate(inZone(iso, context?.timeZone, !!context?.locale), context);
}
