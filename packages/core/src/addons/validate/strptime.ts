import { dayExists, monthNumber, MONTHS, readClock, toDate } from '../../converters/dates/calendar.js';
import { type Amount, amountOfTime } from './amounts.js';

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
const short = (names: readonly string[]): string => names.map((name) => name.slice(0, 3)).join('|');

/** For each directive: the part that it reads, its expression, and how it spells the example. */
const DIRECTIVES: Readonly<Record<string, readonly [part: string, source: string, example: string]>> = {
  Y: ['year', '\\d{4}', '2024'],
  y: ['shortYear', '\\d\\d', '24'],
  m: ['month', '1[0-2]|0?[1-9]', '01'],
  b: ['monthName', short(MONTHS), 'Jan'],
  B: ['monthName', MONTHS.join('|'), 'January'],
  d: ['day', '3[01]|[12]\\d|[0 ]?[1-9]', '31'],
  e: ['day', '3[01]|[12]\\d|[0 ]?[1-9]', '31'],
  a: ['weekday', short(WEEKDAYS), 'Wed'],
  A: ['weekday', WEEKDAYS.join('|'), 'Wednesday'],
  H: ['hour', '2[0-3]|[01]?\\d', '15'],
  I: ['shortHour', '1[0-2]|0?[1-9]', '03'],
  p: ['half', '[ap]m', 'PM'],
  M: ['minute', '[0-5]?\\d', '30'],
  S: ['second', '[0-5]?\\d', '00'],
  f: ['fraction', '\\d{1,6}', '000'],
  z: ['zone', 'Z|[+-]\\d\\d(?::?\\d\\d){1,2}', '+0100'],
  Z: ['zoneName', 'UTC|GMT', 'UTC'],
};

/** The milliseconds from 1970, in UTC without a zone, that the named groups of a match spell. */
export function timeOf(parts: Partial<Record<string, string>> | undefined): Amount | undefined {
  if (!parts) return undefined;
  const {
    shortYear,
    monthName,
    shortHour,
    half = '',
    minute = '0',
    second = '0',
    fraction = '0',
    zone,
  } = parts;
  // As in POSIX, 69 is 1969 and 68 is 2068. Without a year, 29 February must exist.
  const year = shortYear ? 1969 + ((+shortYear + 31) % 100) : +(parts.year ?? 2000);
  const month = monthName ? monthNumber(monthName) : +(parts.month ?? 1);
  const day = +(parts.day ?? 1);
  const hour = shortHour ? (+shortHour % 12) + (/p/i.test(half) ? 12 : 0) : +(parts.hour ?? 0);
  const offset = zone ? readClock(`0:00${zone}`)?.offset : 0;
  if (offset === undefined || !dayExists(year, month, day)) return undefined;
  const midnight = year < 100 ? toDate({ year, month, day }).getTime() : Date.UTC(year, month - 1, day);
  const seconds = hour * 3600 + +minute * 60 + +second - (Number(offset) || 0);
  const milliseconds = fraction === '0' ? 0 : +fraction.slice(0, 3).padEnd(3, '0');
  return amountOfTime(midnight + seconds * 1000 + milliseconds, fraction.slice(3));
}

/** Compiles a pattern such as `%d/%m/%Y` for `timeOf`. Gives `undefined` where a directive is unknown or repeated. */
export function compileStrptime(pattern: string): { expression: RegExp; example: string } | undefined {
  const seen = new Set<string>();
  let source = '';
  let example = '';
  for (const [text, letter] of pattern.matchAll(/%-?(.?)|\s+|[^%]/gs)) {
    if (!text.trim()) {
      source += '\\s+';
      example += text;
      continue;
    }
    if (letter === undefined || letter === '%') {
      source += text[0].replace(/[\\^$.*+?()[\]{}|]/, '\\$&');
      example += text[0];
      continue;
    }
    const directive = DIRECTIVES[letter];
    if (!directive || seen.has(directive[0])) return undefined;
    seen.add(directive[0]);
    source += `(?<${directive[0]}>${directive[1]})`;
    example += directive[2];
  }
  return seen.size ? { expression: new RegExp(`^${source}$`, 'i'), example } : undefined;
}
