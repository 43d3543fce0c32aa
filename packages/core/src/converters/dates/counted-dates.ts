// Dates that are spelled as a count: of seconds or milliseconds since 1970, or of a spreadsheet's days.
import type { TabularConverter } from '@tabulon/decorators';
import { excerpt } from '../../errors/excerpt.js';
import type { BuiltInConverter } from '../built-in.js';
import type { AnyContext } from '../column.js';
import { decimalSign, readNumeral, writeNumeral } from '../numbers/decimal-sign.js';
import { type Numeral, toDouble } from '../numbers/numeral.js';
import { cellError, unreadable, unwritable } from '../refusal.js';
import { isoText } from './date.js';
import { DAY, momentAt, offsetAt, readMoment, zoneNamed } from './time-zone.js';

/** The starts of the years 0 and 10,000. A count outside them is in some other unit. */
const FIRST_TIME = -62_167_219_200_000;
const END_TIME = 253_402_300_800_000;
/** The serial number of 1 January 1970. */
const UNIX_SERIAL = 25_569;
/** The serial number of 29 February 1900, a day that only Excel has. */
const FALSE_LEAP_DAY = 60;

function readCount(text: string, context: AnyContext, expected: string): Numeral {
  if (/[%‰％]/.test(text)) throw unreadable(text, expected);
  const numeral = readNumeral(text, context, expected);
  if (numeral.exponent > numeral.fraction.length) {
    const message = `${excerpt(text)} does not spell its last digits: a spreadsheet may have rounded it`;
    context?.warn?.('ROUNDED_VALUE', message);
  }
  return numeral;
}

function timeOf(value: Date): number {
  isoText(value);
  return value.getTime();
}

/** The whole milliseconds of a count, found by its digits, as a double could round up to the next. */
function millisecondsOf({ sign, whole, fraction, exponent }: Numeral, places: number): number {
  const digits = whole + fraction;
  const point = Math.max(0, whole.length + exponent + places);
  const size = Number(`0${digits.slice(0, point)}e${Math.max(0, point - digits.length)}`);
  return sign ? 0 - size - Number(/[1-9]/.test(digits.slice(point))) : size;
}

/** `places` is the power of ten that turns the unit into milliseconds. */
function unixTime(unit: string, places: number, advice: string): BuiltInConverter<Date> {
  return {
    convention: decimalSign,
    numeric: true,
    parse(text, context: AnyContext) {
      const time = millisecondsOf(readCount(text, context, `a number of ${unit} since 1970`), places);
      if (time < FIRST_TIME || time >= END_TIME)
        throw cellError(
          'OUT_OF_RANGE',
          text,
          `is outside the years 0 to 9999, as ${unit} since 1970${advice}`,
        );
      if (!places && time >= 1e9 && time < 1e10) {
        const message = `${excerpt(text)} is read as a day of early 1970; if it counts seconds, use converters.unixSeconds`;
        context?.warn?.('ASSUMED_CONVENTION', message);
      }
      return new Date(time);
    },
    format(value, context) {
      const time = timeOf(value);
      if (time < FIRST_TIME || time >= END_TIME) throw unwritable(value, 'within the years 0 to 9999');
      return writeNumeral(String(time / 10 ** places), context, true);
    },
  };
}

/** A `Date` as seconds since 1970 in UTC, with a fraction where it has milliseconds. */
export const unixSeconds: TabularConverter<Date> = /* @__PURE__ */ unixTime(
  'seconds',
  3,
  '; if it counts milliseconds, use converters.unixMilliseconds',
);

/** A `Date` as milliseconds since 1970 in UTC. */
export const unixMilliseconds: TabularConverter<Date> = /* @__PURE__ */ unixTime('milliseconds', 0, '');

/**
 * A `Date` as a spreadsheet's serial number, in which 45322 is 31 January 2024. A fraction is the time of day, in the
 * `timeZone` if there is one.
 */
export const spreadsheetDate: TabularConverter<Date> = {
  convention: 'decimalSign',
  numeric: true,
  parse(text, context: AnyContext) {
    const serial = toDouble(readCount(text, context, "a spreadsheet's serial date"));
    const day = Math.floor(serial);
    if (day === FALSE_LEAP_DAY) throw unreadable(text, 'a date', 'the calendar has no 29 February 1900');
    const isEarly = day < FALSE_LEAP_DAY;
    const local = (day + Number(isEarly) - UNIX_SERIAL) * DAY + Math.round((serial - day) * DAY);
    if (!(day >= 1 && local < END_TIME))
      throw cellError('OUT_OF_RANGE', text, "is outside a spreadsheet's dates, which run from 1 to 2958465");
    if (isEarly) {
      const message = `${excerpt(text)} is read as Excel counts; before March 1900, other spreadsheets mean the day before`;
      context?.warn?.('ASSUMED_CONVENTION', message);
    }
    return new Date(context?.timeZone && serial > day ? readMoment(context.timeZone, local, text) : local);
  },
  format(value, context) {
    const time = timeOf(value);
    const zone = context?.timeZone && time % DAY ? zoneNamed(context.timeZone) : undefined;
    const local = zone ? time + offsetAt(zone, time) : time;
    if (zone && momentAt(zone, local) !== time)
      throw unwritable(value, 'a moment that a serial date can hold, as a clock change repeats its time');
    const days = local / DAY + UNIX_SERIAL;
    const serial = days < FALSE_LEAP_DAY + 1 ? days - 1 : days;
    if (serial < 1 || local >= END_TIME) throw unwritable(value, 'within the years 1900 to 9999');
    // A whole number is a day, and so midnight in UTC. A trace of a fraction makes it midnight in the zone.
    const isLocalMidnight = zone && local % DAY === 0;
    const plain = isLocalMidnight ? `${serial}.000000001` : serial.toFixed(10).replace(/\.?0+$/, '');
    return writeNumeral(plain, context, true);
  },
} as BuiltInConverter<Date>;
