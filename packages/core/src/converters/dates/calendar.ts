/** A time of day as it was written. */
export interface Clock {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  /** The digits after the decimal sign of the seconds. */
  readonly fraction: string;
  /** Seconds ahead of UTC; `'Z'` where UTC is named; `undefined` where there is no zone. */
  readonly offset: number | 'Z' | undefined;
}

/** A date as it was written. Months and days count from 1. */
export interface DateFields {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly clock?: Clock | undefined;
}

const CLOCK =
  /^(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt)?([+-]\d\d(?:(?::\d\d){1,2}|(?:\d\d){1,2})?)?$/i;

/** The months in English. */
export const MONTHS: readonly string[] =
  /* @__PURE__ */ 'January February March April May June July August September October November December'.split(
    ' ',
  );

/** The number of a month from three or more of its first letters, or 0. */
export function monthNumber(name: string): number {
  return MONTHS.findIndex((month) => month.toLowerCase().startsWith(name.toLowerCase())) + 1;
}

/** Whether the Gregorian calendar has this day. */
export function dayExists(year: number, month: number, day: number): boolean {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 ? (leap ? 29 : 28) : 30 + ((month + (month >> 3)) & 1);
  return month >= 1 && month <= 12 && day >= 1 && day <= days;
}

/** The seconds of an offset such as `+01`, `+0100` or `+00:53:28`, if it can be one. */
export function secondsOf(offset: string): number | undefined {
  const [hours, minutes = 0, seconds = 0] = offset.match(/\d\d/g)!.map(Number);
  if (hours > 23 || minutes > 59 || seconds > 59) return undefined;
  return (offset[0] === '-' ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds);
}

/** Reads a time of day and its zone. Gives `undefined` for anything else, `24:00` and leap seconds included. */
export function readClock(text: string): Clock | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [, hours, minutes, seconds = 0, fraction = '', half, utc, zone] = match;
  const [hour, minute, second] = [+hours, +(minutes ?? 0), +seconds];
  const offset = zone ? secondsOf(zone) : undefined;
  if (half ? hour < 1 || hour > 12 : !minutes || hour > 23) return undefined;
  if (minute > 59 || second > 59 || (zone && (offset === undefined || /z/i.test(utc)))) return undefined;
  return {
    hour: half ? (hour % 12) + (/p/i.test(half) ? 12 : 0) : hour,
    minute,
    second,
    fraction,
    offset: offset ?? (utc ? 'Z' : undefined),
  };
}

/** The moment that the fields name, in UTC where they have no zone. Invalid beyond the range of `Date`. */
export function toDate({ year, month, day, clock }: DateFields): Date {
  // `Date.UTC` would move the years 0 to 99 into the twentieth century.
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  if (clock) {
    const { hour, minute, second, fraction, offset } = clock;
    date.setUTCHours(
      hour,
      minute,
      second - (Number(offset) || 0),
      Number(fraction.slice(0, 3).padEnd(3, '0')),
    );
  }
  return date;
}
