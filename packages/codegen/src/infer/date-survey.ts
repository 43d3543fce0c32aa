import { converters } from 'tabulon';

export type DateOrder = 'dmy' | 'mdy';

/** A locale for each order, both with a decimal point. */
export const ORDER_LOCALES: Readonly<Record<DateOrder, string>> = { dmy: 'en-GB', mdy: 'en-US' };

const YEAR_LAST = /^(?:[a-z]+,? )?(\d\d?)([/-]|\. ?)(\d\d?)\2\d{4}(.*)$/i;
/** With points, day and month need both their digits, or the cell is as likely a version. */
const SHORT_YEAR = /^(\d\d?([/-])\d\d?\2|\d\d\.\d\d\.|\d\d?([ /-])[a-z]{3}\3)(\d\d)((?: .*)?)$/i;
const NAMED_MONTH = /^(\d\d?)([ /-])([a-z]{3})\2\d{4}(.*)$/i;
/** The first of the hundred years that two digits are taken to stand for. */
export const FIRST_YEAR = 1950;
/** The locales in which the names of months are looked for. */
const LANGUAGES =
  'de-DE fr-FR es-ES it-IT pt-BR nl-NL pl-PL cs-CZ sv-SE da-DK nb-NO fi-FI ru-RU tr-TR de-AT de-CH es-MX';
const FINER_THAN_DATE = /:\d\d[.,]\d{3}0*[1-9]/;
const CLOCK = /^(?:([ T])(\d\d?):\d\d(:\d\d)?( ?[AP]M)?)?$/i;

function timeIn(text: string, locale: string | undefined, timeZone?: string): number | undefined {
  try {
    return converters.date.parse(text, { locale, timeZone }).getTime();
  } catch {
    return undefined;
  }
}

/** The orders in which a locale reads a date that ends with its year. */
export function ordersOf(locale: string): DateOrder[] {
  const time = timeIn('01/02/2000', locale);
  return time === undefined ? [] : [time === Date.UTC(2000, 1, 1) ? 'dmy' : 'mdy'];
}

/** What the cells of a column are, if they are dates. */
export class DateSurvey {
  /** The orders of day and month that fit every cell. None is left where the cells are not dates. */
  orders: DateOrder[];
  /** The first cell that has two readings. */
  ambiguous: string | undefined;
  /** Whether such a cell comes before any that shows the order, so that a reader may need to be told. */
  startsAmbiguous = false;
  /** Why cells that look like dates are kept as text. */
  note: string | undefined;
  /** The first cell whose year has two digits. Only a pattern reads those. */
  shortYear: string | undefined;
  /** Where some months are not in English: the locales that read them all. */
  languages: string[] | undefined;
  /** Whether every cell is like `24-01-31`, and so could as well start with its year. */
  private mayStartWithYear: boolean;
  /** The patterns of the cells, with `1` and `2` for day and month; `''` stands for any other spelling. */
  private readonly shapes = new Set<string>();
  /** For each order, the first cell that is then no single moment in the time zone. */
  private readonly unclear: Partial<Record<DateOrder, string>> = {};
  private padsDay = true;
  private padsHour = true;
  private last: string | undefined;

  constructor(
    private readonly locale: string | undefined,
    private readonly timeZone?: string,
  ) {
    const given = locale ? ordersOf(locale) : [];
    this.orders = given.length ? given : ['dmy', 'mdy'];
    this.mayStartWithYear = !given.length;
  }

  add(cell: string): void {
    if (!this.orders.length || cell === this.last) return;
    this.last = cell;
    const short = SHORT_YEAR.exec(cell);
    const text = short
      ? `${short[1]}${FIRST_YEAR + ((+short[4] + 100 - (FIRST_YEAR % 100)) % 100)}${short[5]}`
      : cell;
    if (short) this.shortYear ??= cell;
    this.mayStartWithYear &&= /^\d\d-\d\d-\d\d\b/.test(cell) && timeIn(`20${cell}`, undefined) !== undefined;
    const year = short ? 'yy' : 'yyyy';
    const match = YEAR_LAST.exec(text);
    if (!match) {
      const named = short && NAMED_MONTH.exec(text);
      this.shapes.add(named ? this.shapeOf(named, year) : '');
      if (timeIn(text, this.locale) === undefined && !this.findLanguages(text)) this.orders = [];
    } else {
      const isOpen = this.orders.length === 2;
      this.orders = this.orders.filter((order) => timeIn(text, ORDER_LOCALES[order]) !== undefined);
      if (isOpen && this.orders.length === 2 && +match[1] !== +match[3]) {
        this.ambiguous ??= cell;
        this.startsAmbiguous = true;
      }
      this.shapes.add(/^\d/.test(text) ? this.shapeOf(match, year) : '');
    }
    if (this.timeZone) this.checkZone(cell, text, !!match);
    if (this.orders.length && FINER_THAN_DATE.test(text)) {
      this.orders = [];
      this.note = 'These times are finer than the millisecond that a Date holds.';
    }
  }

  /** The pattern that every cell has, where they end with the year and share one. */
  pattern(order: DateOrder): string | undefined {
    const [shape] = this.shapes;
    if (!shape || this.shapes.size > 1 || this.mayStartWithYear) return undefined;
    const [day, month] = this.padsDay ? ['dd', 'MM'] : ['d', 'M'];
    return shape
      .replace('1', order === 'dmy' || shape.includes('MMM') ? day : month)
      .replace('2', order === 'dmy' ? month : day)
      .replace(/h/i, this.padsHour ? '$&$&' : '$&');
  }

  /** A clock change is no evidence of an order, so it counts only once it has struck every order that is left. */
  private checkZone(cell: string, text: string, needsOrder: boolean): void {
    for (const order of this.orders) {
      const locale = needsOrder ? ORDER_LOCALES[order] : (this.languages?.[0] ?? this.locale);
      if (timeIn(text, locale, this.timeZone) === undefined) this.unclear[order] ??= cell;
    }
    if (!this.orders.length || !this.orders.every((order) => this.unclear[order])) return;
    this.note = `Text, as a clock change in ${this.timeZone} skips or repeats ${this.unclear[this.orders[0]]}.`;
    this.orders = [];
  }

  /** Keeps the locales that read a cell, and says whether any is left. */
  private findLanguages(text: string): boolean {
    if (this.locale || !/\p{L}{3}/u.test(text) || !/\d{4}/.test(text)) return false;
    this.languages = (this.languages ?? LANGUAGES.split(' ')).filter(
      (locale) => timeIn(text, locale) !== undefined,
    );
    return this.languages.length > 0;
  }

  private shapeOf([, first, separator, second, rest]: RegExpExecArray, year: string): string {
    const clock = CLOCK.exec(rest);
    if (!clock) return '';
    const [, gap, hour, seconds, half] = clock;
    this.padsDay &&= first.length === 2 && second.length >= 2;
    this.padsHour &&= hour?.length === 2;
    const time = gap
      ? `${gap.toUpperCase()}${half ? 'h' : 'H'}:mm${seconds ? ':ss' : ''}${half?.replace(/..$/, 'a') ?? ''}`
      : '';
    return `1${separator}${second.length > 2 ? 'MMM' : '2'}${separator}${year}${time}`;
  }
}
