import { excerpt } from '../../errors/excerpt.js';
import { badArgument } from '../argument.js';
import { MONTHS } from './calendar.js';
import { offsetText } from './time-zone.js';

/** The part of a date that a token stands for. */
export type Part = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second' | 'fraction' | 'half' | 'zone';

/** One piece of a date pattern. */
export interface Token {
  /** Its letters, or the text of a literal. */
  readonly text: string;
  /** Absent for a literal. */
  readonly part?: Part;
  /** The regular expression that reads it, without capturing groups. */
  readonly source: string;
  /** `date` has the time of the clock as its UTC, and that clock is `offset` milliseconds ahead. */
  write(date: Date, offset: number): string;
}

const VARIABLE_WIDTH = '\\d\\d?';
const PIECES = /'((?:[^']|'')+)'|''|([a-su-zA-SU-Z])\2*|[^']|'/gs;

const pad = (value: number, width: number): string => String(value).padStart(width, '0');

function literal(text: string): Token {
  return { text, source: text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), write: () => text };
}

/** The name of a month in any language, perhaps with the point of a short form. */
export const MONTH_NAME = '[\\p{L}\\p{M}]+\\.?';

function monthName(text: string): Token {
  const names = MONTHS.map((name) => (text.length === 3 ? name.slice(0, 3) : name));
  return { text, part: 'month', source: names.join('|'), write: (date) => names[date.getUTCMonth()] };
}

function field(text: string): Token | undefined {
  const width = text.length;
  const number = (part: Part, get: (date: Date) => number): Token => ({
    text,
    part,
    source: width === 1 ? VARIABLE_WIDTH : `\\d{${width}}`,
    write: (date) => pad(get(date), width),
  });
  if (text === 'yyyy') return number('year', (date) => date.getUTCFullYear());
  if (text === 'yy') return number('year', (date) => date.getUTCFullYear() % 100);
  if (/^MM?$/.test(text)) return number('month', (date) => date.getUTCMonth() + 1);
  if (/^dd?$/.test(text)) return number('day', (date) => date.getUTCDate());
  if (/^HH?$/.test(text)) return number('hour', (date) => date.getUTCHours());
  if (/^hh?$/.test(text)) return number('hour', (date) => date.getUTCHours() % 12 || 12);
  if (/^mm?$/.test(text)) return number('minute', (date) => date.getUTCMinutes());
  if (/^ss?$/.test(text)) return number('second', (date) => date.getUTCSeconds());
  if (/^M{3,4}$/.test(text)) return monthName(text);
  if (/^S{1,9}$/.test(text)) {
    const write = (date: Date): string =>
      pad(date.getUTCMilliseconds(), 3).padEnd(width, '0').slice(0, width);
    return { text, part: 'fraction', source: `\\d{${width}}`, write };
  }
  if (text === 'a') {
    return { text, part: 'half', source: '[ap]m', write: (date) => (date.getUTCHours() < 12 ? 'AM' : 'PM') };
  }
  if (/^X{1,3}$/.test(text))
    return {
      text,
      part: 'zone',
      source: 'Z|[+-]\\d\\d(?::?\\d\\d){0,2}',
      write: (_, offset) => (offset ? offsetText(offset) : 'Z'),
    };
  return undefined;
}

/** Why the tokens cannot name one moment, if they cannot. */
function flaw(tokens: readonly Token[]): string | undefined {
  const parts = tokens.flatMap(({ part }) => part ?? []);
  const twice = parts.find((part, index) => parts.indexOf(part) !== index);
  if (twice) return `has the ${twice} twice (MM is the month, and mm the minute)`;
  if (!parts.includes('year')) return 'has no year';

  const ladder: readonly Part[] = ['year', 'month', 'day', 'hour', 'minute', 'second', 'fraction'];
  const gap = ladder.findIndex(
    (part, step) => step > 0 && parts.includes(part) && !parts.includes(ladder[step - 1]),
  );
  if (gap > 0) return `has the ${ladder[gap]} but no ${ladder[gap - 1]}`;

  const twelveHours = tokens.some(({ part, text }) => part === 'hour' && text.startsWith('h'));
  if (twelveHours !== parts.includes('half')) return 'needs `h` and `a` together, or `H` alone for 24 hours';

  // One number of variable width in a run of digits can be told by the run's length. Two cannot.
  let variable = 0;
  for (const { source } of tokens) {
    variable = /^\\?\d|^\\d/.test(source) ? variable + Number(source === VARIABLE_WIDTH) : 0;
    if (variable > 1) return 'has numbers of variable width with nothing between them; double their letters';
  }
  return undefined;
}

/** Splits a date pattern, and refuses one that could be misread. */
export function tokenize(pattern: string): Token[] {
  const refuse = (problem: string): Error => badArgument('datePattern', `${excerpt(pattern)} ${problem}`);
  const tokens = [...pattern.matchAll(PIECES)].map(([text, quoted, letter]): Token => {
    if (text === "'") throw refuse('has a quote that is not closed');
    if (!letter) return literal((quoted ?? text).replaceAll("''", "'"));
    const token = field(text);
    if (token) return token;
    throw refuse(
      `has the unknown letters "${text}"; use yyyy, MM, MMM, dd, HH, hh, mm, ss, SSS, a and XXX, and put text in single quotes`,
    );
  });
  const problem = flaw(tokens);
  if (problem) throw refuse(problem);
  return tokens;
}
