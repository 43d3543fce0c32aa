import { monthNumber, MONTHS } from './calendar.js';

/** Chinese and Japanese put no space between the sign for the day and a weekday. */
const WORD = /日|[\p{L}\p{M}]+/gu;

/** The words that dates have in a locale. */
interface Vocabulary {
  readonly months: [name: string, month: number][];
  /** Weekdays, and words such as the `de` of `3 de marzo de 2024`. */
  readonly others: Set<string>;
}

const vocabularies = new Map<string, Vocabulary>();

/** Case and accents are often lost on the way. Excel has its own short form of the German March. */
function fold(word: string): string {
  return word
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f]|\.$/g, '')
    .replace(/^mrz$/, 'marz');
}

/** The parts of one date in each month. Between them, they fall on every day of the week. */
function sampleDates(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormatPart[][] {
  const format = new Intl.DateTimeFormat(locale, { ...options, calendar: 'gregory', timeZone: 'UTC' });
  return MONTHS.map((_, month) => format.formatToParts(Date.UTC(2001, month)));
}

function vocabularyOf(locale: string): Vocabulary {
  if (vocabularies.has(locale)) return vocabularies.get(locale)!;
  const vocabulary: Vocabulary = { months: [], others: new Set(['er', 'º']) };
  for (const month of ['long', 'short'] as const) {
    // Many languages decline a month that follows a day, and some a weekday.
    for (const rest of [
      {},
      { month: undefined, weekday: month },
      { weekday: month, day: 'numeric', year: 'numeric', hour: 'numeric' } as const,
    ]) {
      sampleDates(locale, { month, hourCycle: 'h23', ...rest }).forEach((parts, index) => {
        for (const { type, value } of parts) {
          const words = value.match(WORD)?.map(fold) ?? [];
          if (type === 'month' && words.length && !/\d/.test(value))
            vocabulary.months.push([words.pop()!, index + 1]);
          for (const word of words) vocabulary.others.add(word);
        }
      });
    }
  }
  vocabularies.set(locale, vocabulary);
  return vocabulary;
}

/** The number of a month from its name in the locale or in English, or from three or more of its first letters; or 0. */
export function monthIn(name: string, locale: string | undefined): number {
  if (!locale) return monthNumber(name);
  const word = fold(name);
  const only = (fits: (known: string) => boolean): number => {
    const found = vocabularyOf(locale).months.filter(([known]) => fits(known));
    return found.length && found.every(([, month]) => month === found[0][1]) ? found[0][1] : 0;
  };
  const exact = only((known) => known === word);
  return exact || word.length < 3 ? exact : monthNumber(word) || only((known) => known.startsWith(word));
}

/** Respells a date that has the words of a locale in a form that needs none, if it is such a date. */
export function withoutWords(text: string, locale: string): string | undefined {
  const [, day, time = ''] = /^([\p{L}\p{M}\d .,/'-]{1,80}?)(?: (\d\d?:.*))?$/u.exec(text) ?? [];
  const words = day?.match(WORD);
  const numbers = day?.match(/\d+/g);
  if (!words || !numbers) return undefined;
  const { others } = vocabularyOf(locale);
  const rest = words.filter((word) => !others.has(fold(word)));
  if (numbers.length === 3 && numbers[0].length === 4 && !rest.length)
    return `${numbers.join('-')} ${time}`.trim();
  // The Spanish `mar` is a Tuesday and a month.
  const month =
    rest.length < 2 && monthIn(rest[0] ?? words.filter((word) => monthIn(word, locale)).pop() ?? '', locale);
  return month && numbers.length === 2
    ? `${numbers.join(` ${MONTHS[month - 1]} `)} ${time}`.trim()
    : undefined;
}
