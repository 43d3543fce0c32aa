// PostgreSQL's spelling of years and intervals, to and from ISO 8601.
import type { BuiltInConverter } from '../built-in.js';
import { withOriginal } from '../native.js';
import type { PostgresAware } from '../postgres.js';

const INTERVAL =
  /^(?=.)(?:([+-]?\d+) years? ?)?(?:([+-]?\d+) mons? ?)?(?:([+-]?\d+) days? ?)?(?:([+-]?)(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?))?$/;

/** PostgreSQL has no year 0: that is `0001 BC`. A year past 9999 has no sign there. */
function withIsoYear(text: string): string {
  if (text[4] === '-' && !text.endsWith('BC')) return text;
  return text.replace(/^(\d{4,6})(-.*?)( BC)?$/, (_, digits: string, rest: string, era?: string) => {
    const year = era ? 1 - Number(digits) : Number(digits);
    return (year < 0 ? '-' : '+') + String(Math.abs(year)).padStart(6, '0') + rest;
  });
}

function withPostgresYear(iso: string): string {
  return iso.replace(/^(0000|[+-]\d{6})(-.*)/, (_, digits: string, rest: string) => {
    const year = Number(digits);
    return year > 0 ? year + rest : `${String(1 - year).padStart(4, '0')}${rest} BC`;
  });
}

/** Gives a converter of dates its form for PostgreSQL, which is `base` with that spelling of years. */
export function withPostgresYears<T>(
  converter: BuiltInConverter<T>,
  base: BuiltInConverter<T> = converter,
): PostgresAware<T> {
  const postgres: BuiltInConverter<T> = {
    ...base,
    parse: (text, context) => base.parse(withIsoYear(text), context),
    // Without the locale, as PostgreSQL would read a locale's date by its own order and time zone.
    format: (value, context) =>
      withPostgresYear(base.format(value, { locale: undefined, timeZone: context?.timeZone })),
  };
  return { ...withOriginal(converter), postgres: withOriginal(postgres) };
}

/** Each part of an interval has a sign of its own. Where they differ, no ISO duration is the same, and the text stays. */
function isoDuration(text: string): string {
  const match = INTERVAL.exec(text);
  const [, years = 0, months = 0, days = 0, sign = '', hours = 0, minutes = 0, seconds = 0] = match ?? [];
  const iso = match
    ? `P${years}Y${months}M${days}DT${sign}${hours}H${sign}${minutes}M${sign}${seconds}S`
    : text;
  if (!/^P.*-/.test(iso)) return iso.replaceAll('+', '');
  const hasPositivePart = /[A-Z+][\d.]*[1-9]/.test(iso);
  return hasPositivePart ? text : `-${iso.replaceAll('-', '')}`;
}

/** Gives a converter of durations its form for PostgreSQL. */
export function withPostgresIntervals<T>(converter: BuiltInConverter<T>): PostgresAware<T> {
  const postgres: BuiltInConverter<T> = {
    parse: (text, context) => converter.parse(isoDuration(text), context),
    format(value, context) {
      const iso = converter.format(value, context);
      return iso[0] === '-' ? iso.slice(1).replace(/[\d.]+/g, '-$&') : iso;
    },
  };
  return { ...converter, postgres };
}
