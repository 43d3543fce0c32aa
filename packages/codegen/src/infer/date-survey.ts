import { converters } from 'tabulon';

export type DateOrder = 'dmy' | 'mdy';

/** A locale for each order, both with a decimal point. */
export const ORDER_LOCALES: Readonly<Record<DateOrder, string>> = { dmy: 'en-GB', mdy: 'en-US' };

const YEAR_LAST = /^(?:[a-z]+,? )?(\d\d?)([/-]|\. ?)(\d\d?)\2\d{4}(.*)$/i;
const SHORT_YEAR = /^\d\d?([/-])(?:\d\d?|[a-z]{3})\1\d\d(?: |$)/i;
const FINER_THAN_DATE = /:\d\d[.,]\d{3}0*[1-9]/;
const CLOCK = /^(?:([ T])(\d\d?):\d\d(:\d\d)?( ?[AP]M)?)?$/i;

function timeIn(text: string, locale: string | undefined): number | undefined {
  try {
    return converters.date.parse(text, { locale }).getTime();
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
  /** The patterns of the cells, with `1` and `2` for day and month; `''` stands for any other spelling. */
  private readonly shapes = new Set<string>();
  private padsDay = true;
  private padsHour = true;
  private last: string | undefined;

  constructor(locale: string | undefined) {
    const given = locale ? ordersOf(locale) : [];
    this.orders = given.length ? given : ['dmy', 'mdy'];
  }

  add(text: string): void {
    if (!this.orders.length || text === this.last) return;
    const isFirst = this.last === undefined;
    this.last = text;
    const match = YEAR_LAST.exec(text);
    if (!match) {
      this.shapes.add('');
      if (timeIn(text, undefined) === undefined) this.orders = [];
      if (isFirst && SHORT_YEAR.test(text)) {
        this.note = 'If these are dates, say their century with converters.datePattern and its firstYear.';
      }
    } else {
      const isOpen = this.orders.length === 2;
      this.orders = this.orders.filter((order) => timeIn(text, ORDER_LOCALES[order]) !== undefined);
      if (isOpen && this.orders.length === 2 && +match[1] !== +match[3]) {
        this.ambiguous ??= text;
        this.startsAmbiguous = true;
      }
      this.shapes.add(/^\d/.test(text) ? this.shapeOf(match) : '');
    }
    if (this.orders.length && FINER_THAN_DATE.test(text)) {
      this.orders = [];
      this.note = 'These times are finer than the millisecond that a Date holds.';
    }
  }

  /** The pattern that every cell has, where they end with the year and share one. */
  pattern(order: DateOrder): string | undefined {
    const [shape] = this.shapes;
    if (!shape || this.shapes.size > 1) return undefined;
    const [day, month] = this.padsDay ? ['dd', 'MM'] : ['d', 'M'];
    return shape
      .replace('1', order === 'dmy' ? day : month)
      .replace('2', order === 'dmy' ? month : day)
      .replace(/h/i, this.padsHour ? '$&$&' : '$&');
  }

  private shapeOf([, first, separator, second, rest]: RegExpExecArray): string {
    const clock = CLOCK.exec(rest);
    if (!clock) return '';
    const [, gap, hour, seconds, half] = clock;
    this.padsDay &&= first.length + second.length === 4;
    this.padsHour &&= hour?.length === 2;
    const time = gap
      ? `${gap.toUpperCase()}${half ? 'h' : 'H'}:mm${seconds ? ':ss' : ''}${half?.replace(/..$/, 'a') ?? ''}`
      : '';
    return `1${separator}2${separator}yyyy${time}`;
  }
}
