import { readClock, type Clock, type DateFields } from './calendar.js';
import type { AnyContext } from '../column.js';
import { dateInRange } from './date.js';
import { readDate } from './date-order.js';
import { plainSigns } from '../numbers/numeral.js';
import { unreadable } from '../refusal.js';

// Temporal's own parser drops offsets and times that a type has no place for, and turns second 60 into 59.
// So each cell is read here, and Temporal is given only ISO text that it takes whole.

/** A time zone, a calendar, or both. */
const ANNOTATIONS = /^(?:\[[^[\]]{1,80}\]){1,2}$/;
const CLOCK_DURATION = /^([+-]?)(\d{1,9}):([0-5]\d):([0-5]\d(?:[.,]\d{1,9})?)$/;
const MAX_DURATION_LENGTH = 200;

const pad = (value: number, width: number = 2): string => String(Math.abs(value)).padStart(width, '0');

function isoDay({ year, month, day }: DateFields): string {
  const digits = year >= 0 && year <= 9999 ? pad(year, 4) : (year < 0 ? '-' : '+') + pad(year, 6);
  return `${digits}-${pad(month)}-${pad(day)}`;
}

function isoTime(clock: Clock | undefined): string {
  if (!clock) return '00:00';
  const { hour, minute, second, fraction } = clock;
  return `${pad(hour)}:${pad(minute)}:${pad(second)}${fraction && `.${fraction.slice(0, 9)}`}`;
}

function isoOffset(offset: Clock['offset']): string {
  if (typeof offset !== 'number') return offset ?? '';
  const minutes = Math.trunc(offset / 60);
  const seconds = offset % 60 ? `:${pad(offset % 60)}` : '';
  return `${offset < 0 ? '-' : '+'}${pad(Math.trunc(minutes / 60))}:${pad(minutes % 60)}${seconds}`;
}

/** The date of a cell that may end in annotations such as `[Europe/Paris]`. */
function withoutAnnotations(text: string): string {
  const start = text.indexOf('[');
  return start > 0 && ANNOTATIONS.test(text.slice(start).trimEnd()) ? text.slice(0, start) : text;
}

interface Annotated extends DateFields {
  readonly annotations: string;
  readonly namesZone: boolean;
}

function readAnnotated(text: string, context: AnyContext): Annotated {
  const plain = withoutAnnotations(text);
  const annotations = text.slice(plain.length).trimEnd();
  return { ...readDate(plain, context), annotations, namesZone: /^\[[^=\]]+\]/.test(annotations) };
}

export function plainDateText(text: string, context: AnyContext): string {
  const fields = readAnnotated(text, context);
  if (fields.clock || fields.namesZone) {
    throw unreadable(text, 'a date without a time', 'use a PlainDateTime or a ZonedDateTime');
  }
  return isoDay(fields) + fields.annotations;
}

export function plainTimeText(text: string): string {
  const clock = readClock(plainSigns(text.trim()));
  if (!clock || clock.offset !== undefined) {
    throw unreadable(text, 'a time of day', 'a time is 00:00 to 23:59:59, without a zone');
  }
  return isoTime(clock);
}

export function plainDateTimeText(text: string, context: AnyContext): string {
  const fields = readAnnotated(text, context);
  if (fields.clock?.offset !== undefined || fields.namesZone) {
    throw unreadable(text, 'a date and time without a zone', 'use an Instant or a ZonedDateTime');
  }
  return `${isoDay(fields)}T${isoTime(fields.clock)}${fields.annotations}`;
}

/** A cell that names no time zone gets its offset as one, or else the `timeZone` if it has a time, or else UTC. */
export function zonedText(text: string, context: AnyContext): string {
  const fields = readAnnotated(text, context);
  const { clock } = fields;
  if (clock && Number(clock.offset) % 60 && !fields.namesZone) {
    // Temporal has no time zone for an offset with seconds.
    const utc = dateInRange(fields, text).toISOString().slice(0, -'.000Z'.length);
    return `${utc}.${clock.fraction.slice(0, 9) || 0}Z[UTC]${fields.annotations}`;
  }
  const offset = isoOffset(clock?.offset);
  const local = clock && !offset && !fields.namesZone ? context?.timeZone : undefined;
  // A time that a clock change skips or repeats gets the error that it would as a `Date`.
  if (local) dateInRange(fields, text, local);
  const zone = fields.namesZone ? '' : `[${offset.length > 1 ? offset : (local ?? 'UTC')}]`;
  return `${isoDay(fields)}T${isoTime(clock)}${offset}${zone}${fields.annotations}`;
}

export function durationText(text: string): string {
  const cell = text.trim();
  if (CLOCK_DURATION.test(cell)) return cell.replace(CLOCK_DURATION, '$1PT$2H$3M$4S');
  if (cell.length <= MAX_DURATION_LENGTH && /^[+-]?P[\d.,YMWDTHS]+$/i.test(cell)) return cell;
  throw unreadable(text, 'a duration', 'write it as PT1H30M or 1:30:00');
}
