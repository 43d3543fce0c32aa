import { dayExists, readClock } from '../../converters/dates/calendar.js';
import { date } from '../../converters/dates/date.js';
import { printable } from '../../errors/excerpt.js';
import type { TabularError } from '../../errors/tabular-error.js';
import { amountOfTime } from './amounts.js';
import type { CellType, Logical } from './cell-type.js';
import { compileStrptime, timeOf } from './strptime.js';

const DAY = '(?<year>\\d{4})-(?<month>\\d\\d)-(?<day>\\d\\d)';
const CLOCK =
  '(?<hour>[01]\\d|2[0-3]):(?<minute>[0-5]\\d):(?<second>[0-5]\\d)(?:\\.(?<fraction>\\d+))?(?<zone>Z|[+-]\\d\\d:\\d\\d)?';

const KINDS = {
  date: { noun: 'a date', example: '2024-01-31', source: DAY },
  time: { noun: 'a time', example: '15:30:00', source: CLOCK },
  datetime: { noun: 'a date and time', example: '2024-01-31T15:30:00', source: `${DAY}T${CLOCK}` },
  yearmonth: { noun: 'a month', example: '2024-01', source: '(?<year>\\d{4})-(?<month>\\d\\d)' },
};

export type TimeKind = keyof typeof KINDS;

const PLAIN_DAY = /^[1-9]\d{3}-\d\d-\d\d$/;
const pair = (text: string, at: number): number => text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 528;

/** The usual date, without the cost of a match object. */
function castPlainDay(text: string): number | undefined {
  if (!PLAIN_DAY.test(text)) return undefined;
  const year = pair(text, 0) * 100 + pair(text, 2);
  const month = pair(text, 5);
  const day = pair(text, 8);
  return dayExists(year, month, day) ? Date.UTC(year, month - 1, day) : undefined;
}

/** The format `any`: what the reader takes. A date with two readings is valid, but cannot be compared. */
function anyFormat(kind: TimeKind, isCompared: boolean): CellType {
  const cast = (text: string): Logical | undefined => {
    if (kind === 'time' && !readClock(text)) return undefined;
    try {
      const time = date.parse(kind === 'time' ? `2000-01-01 ${text}` : text).getTime();
      return amountOfTime(time, /:\d\d[.,]\d{3}(\d+)/.exec(text)?.[1] ?? '');
    } catch (error) {
      return (error as TabularError).code === 'AMBIGUOUS_VALUE' && !isCompared ? text : undefined;
    }
  };
  const expected = KINDS[kind].noun + (isCompared ? ' that can be read in one way only' : '');
  return { expected, cast, order: 'time' };
}

/** A date or time type in a format. Gives `undefined` for a pattern that is not supported. */
export function timeType(kind: TimeKind, format: string, isCompared: boolean): CellType | undefined {
  if (format === 'any') return anyFormat(kind, isCompared);
  const { noun, example, source } = KINDS[kind];
  const isDefault = format === 'default';
  const compiled = isDefault ? { expression: new RegExp(`^${source}$`), example } : compileStrptime(format);
  if (!compiled) return undefined;
  const cast = (text: string): Logical | undefined => timeOf(compiled.expression.exec(text)?.groups);
  return {
    expected: `${noun} that exists and is written like ${printable(compiled.example)}`,
    order: 'time',
    cast: isDefault && kind === 'date' ? (text) => castPlainDay(text) ?? cast(text) : cast,
  };
}
