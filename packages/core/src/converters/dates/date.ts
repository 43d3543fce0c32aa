import type { TabularConverter } from '@tabulon/decorators';
import type { BuiltInConverter } from '../built-in.js';
import { dayExists, toDate, type DateFields } from './calendar.js';
import type { AnyContext } from '../column.js';
import { dateOrder, readDate, writeDate, writeMoment } from './date-order.js';
import { withPostgresYears } from './postgres-text.js';
import { readMoment } from './time-zone.js';
import { cellError, tagOf, unreadable, unwritable } from '../refusal.js';

/** The spellings that programs write, with each number at a fixed place. */
const PLAIN =
  /^[1-9]\d{3}-\d\d-\d\d(?:[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?(?:Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)?)?$/;
const MIDNIGHT = 'T00:00:00.000Z';

/** Two digits as a number; 0 past the end of the text. */
function pair(text: string, at: number): number {
  return at < text.length ? text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 528 : 0;
}

/** The minutes by which the clock of a plain date is ahead of UTC. */
function offsetOf(text: string): number {
  const at = text.length - 6;
  if (at < 19) return 0;
  return (text[at] === '-' ? -1 : 1) * (pair(text, at + 1) * 60 + pair(text, at + 4));
}

/** The moment that the fields of a cell name. A time without a zone is in `timeZone`, or else in UTC. */
export function dateInRange(fields: DateFields, text: string, timeZone?: string): Date {
  const value = toDate(fields);
  if (timeZone && fields.clock && fields.clock.offset === undefined)
    value.setTime(readMoment(timeZone, value.getTime(), text));
  if (Number.isNaN(value.getTime())) throw cellError('OUT_OF_RANGE', text, 'is outside the range of a Date');
  return value;
}

/** `toISOString`, for a value that may be anything. */
export function isoText(value: Date): string {
  if (tagOf(value) !== 'Date' || Number.isNaN(value.getTime())) throw unwritable(value, 'a valid Date');
  return value.toISOString();
}

function parse(text: string, context: AnyContext): Date {
  const timeZone = context?.timeZone;
  if (PLAIN.test(text)) {
    const year = pair(text, 0) * 100 + pair(text, 2);
    const month = pair(text, 5);
    const day = pair(text, 8);
    const milliseconds = text[19] === '.' ? Number(text.slice(20, 23)) : 0;
    const minute = pair(text, 14) - offsetOf(text);
    if (dayExists(year, month, day)) {
      const time = Date.UTC(year, month - 1, day, pair(text, 11), minute, pair(text, 17), milliseconds);
      const isLocal = timeZone && (text.length === 19 || text.length === 23);
      return new Date(isLocal ? readMoment(timeZone, time, text) : time);
    }
  }
  return dateInRange(readDate(text, context), text, timeZone);
}

const withTime: BuiltInConverter<Date> = {
  native: { kind: 'date', alwaysTime: true },
  convention: dateOrder,
  parse,
  format: (value, context) => writeMoment(isoText(value), context),
};

/**
 * A date, with or without a time; a time without a zone is in the `timeZone`, or else in UTC. It is written as
 * `2024-01-31` at midnight UTC, and otherwise in ISO 8601. The default for `Date`.
 */
export const date: TabularConverter<Date> = /* @__PURE__ */ withPostgresYears<Date>(
  {
    native: { kind: 'date', alwaysTime: false },
    convention: dateOrder,
    parse,
    format: (value, context) => writeMoment(isoText(value).replace(MIDNIGHT, ''), context),
  },
  // PostgreSQL takes a day alone for midnight in the session's time zone.
  withTime,
);

/** Reads what `date` reads, and always writes the time. */
export const dateTime: TabularConverter<Date> = /* @__PURE__ */ withPostgresYears(withTime);

/** A day, as a `Date` at midnight UTC. A time is refused, in a cell and in a value. */
export const dateOnly: TabularConverter<Date> = /* @__PURE__ */ withPostgresYears<Date>({
  convention: dateOrder,
  parse(text, context) {
    const fields = readDate(text, context);
    if (fields.clock) throw unreadable(text, 'a date without a time', 'use converters.date to keep the time');
    return dateInRange(fields, text);
  },
  format(value, context) {
    const iso = isoText(value);
    if (!iso.endsWith(MIDNIGHT))
      throw unwritable(value, 'at midnight UTC; use converters.date to keep the time');
    return writeDate(iso.replace(MIDNIGHT, ''), context);
  },
});
