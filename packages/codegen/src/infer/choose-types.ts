import { converters } from 'tabulon';
import type { ColumnSurvey } from './column-survey.js';
import { type DateOrder, FIRST_YEAR, ORDER_LOCALES, ordersOf } from './date-survey.js';
import type { MemberType } from './inferred-class.js';
import type { DecimalSign, NumberReading } from './number-survey.js';

/** A locale for each decimal sign, followed by a sign between thousands. */
const NUMBER_LOCALES: Readonly<Record<string, string>> = {
  '.,': 'en-US',
  ".'": 'de-CH',
  ',.': 'de-DE',
  ', ': 'fr-FR',
};

const TEXT: MemberType = { type: 'string' };

/** The value that all of some share, if there is one. */
function only<T>(values: readonly T[]): T | undefined {
  return new Set(values).size === 1 ? values[0] : undefined;
}

function undecided(cell: string | undefined, readings: string): MemberType {
  return { ...TEXT, note: `Text, as ${cell} may have ${readings}. Infer with --locale to settle it.` };
}

/** Whether a locale has the signs of a column of numbers. */
function readsNumbers(locale: string, { sign, groups }: NumberReading): boolean {
  try {
    const texts = [...groups, ''].map((group) => `1${group}234${sign}5`);
    return texts.every((text) => converters.decimal.parse(text, { locale }) === '1234.5');
  } catch {
    return false;
  }
}

/** Chooses the types of all the columns together, since one column can settle another and all share one locale. */
export class TypeChoice {
  /** The locale that the class needs. */
  readonly locale: string | undefined;
  /** The decimal signs, and the orders of day and month, that columns show beyond doubt. */
  private readonly signs: readonly DecimalSign[];
  private readonly orders: readonly DateOrder[];
  private readonly maySpace: boolean;
  /** The order that the class's own locale has. Those of English differ, and numbers cannot tell which is meant. */
  private readonly localeOrder: DateOrder | undefined;

  constructor(
    columns: readonly ColumnSurvey[],
    private readonly givenLocale: string | undefined,
  ) {
    const filled = columns.filter(({ hasValue }) => hasValue);
    this.signs = filled.flatMap(({ numbers }) => (numbers.length === 1 ? numbers[0].sign : []));
    this.orders = filled.flatMap(({ dates }) => (dates.orders.length === 1 ? dates.orders : []));
    this.maySpace = !!givenLocale || this.signs.includes(',');
    this.locale = givenLocale ?? this.findLocale(filled);
    if (this.locale && !this.locale.startsWith('en-') && !this.orders.length)
      [this.localeOrder] = ordersOf(this.locale);
  }

  typeOf(column: ColumnSurvey): MemberType {
    if (!column.hasValue) return TEXT;
    return column.booleanType() ?? this.numberType(column) ?? this.dateType(column);
  }

  private readingOf({ numbers }: ColumnSurvey): NumberReading | undefined {
    const [first] = numbers;
    if (numbers.length < 2 || !first.ambiguous) return first;
    // With nothing to go by, 1.234 is a decimal, as it is to a reader, and 1,234 stays open.
    const sign = this.signs.length ? only(this.signs) : first.groups.has(',') ? undefined : '.';
    return numbers.find((reading) => reading.sign === sign);
  }

  private orderOf({ dates }: ColumnSurvey): DateOrder | undefined {
    return dates.orders.length === 2 && dates.ambiguous
      ? (only(this.orders) ?? this.localeOrder)
      : dates.orders[0];
  }

  /** Whether a reader could misread, or refuse, some cell of a column unless it has a locale. */
  private needsLocale({ startsAmbiguous, sign, groups }: NumberReading): boolean {
    return startsAmbiguous && (sign === ',' || groups.has(',') || this.signs.includes(','));
  }

  private findLocale(columns: readonly ColumnSurvey[]): string | undefined {
    const readings = columns
      .flatMap((column) => this.readingOf(column) ?? [])
      .filter(
        (reading) =>
          reading.type(this.maySpace) && (reading.isShown || reading.ambiguous || reading.groups.size),
      );
    const [languages = [], ...others] = columns.flatMap(({ dates }) =>
      dates.orders.length && dates.languages ? [dates.languages] : [],
    );
    const language = languages.find(
      (tag) =>
        others.every((tags) => tags.includes(tag)) && readings.every((reading) => readsNumbers(tag, reading)),
    );
    if (language) return language;

    const sign = readings.length ? only(readings.map((reading) => reading.sign)) : '.';
    const groups = readings.flatMap((reading) => [...reading.groups]);
    const locale = NUMBER_LOCALES[`${sign}${groups.length ? only(groups) : sign === '.' ? ',' : '.'}`];

    // A date without a pattern of its own follows the locale, so that must have its order.
    const loose = columns.filter(
      (column) =>
        (column.dates.ambiguous || column.dates.orders.length === 1) &&
        !column.dates.shortYear &&
        !this.patternOf(column),
    );
    const order = only(loose.flatMap((column) => this.orderOf(column) ?? []));
    const isNeeded =
      sign === ',' ||
      readings.some((reading) => this.needsLocale(reading)) ||
      (order && loose.some(({ dates }) => dates.startsAmbiguous));
    if (!isNeeded) return undefined;
    return locale === 'en-US' && order ? ORDER_LOCALES[order] : locale;
  }

  private numberType(column: ColumnSurvey): MemberType | undefined {
    if (!column.numbers.some((reading) => reading.type(this.maySpace))) return undefined;
    const reading = this.readingOf(column);
    let type = reading?.type(this.maySpace);
    const { amounts } = column;
    if (amounts.isNeeded) {
      // R100 and (1) are as likely a code and a footnote.
      if (!amounts.isEvident && !column.numbers.some(({ hasFraction, groups }) => hasFraction || groups.size))
        return undefined;
      type &&= { type: 'string', converter: amounts.converter };
    }
    if (!reading || !type || (!this.locale && this.needsLocale(reading))) {
      return undecided(column.numbers[0].ambiguous, 'a decimal sign or a thousands sign');
    }
    const { ambiguous, isShown, sign } = reading;
    if (!ambiguous || isShown || this.givenLocale || (!this.needsLocale(reading) && this.signs.length))
      return type;
    const reason = this.signs.length ? ', as other columns show' : '; if it is not, infer with --locale';
    return {
      ...type,
      note: `${ambiguous} is read with "${sign}" as the decimal sign${reason}.`,
    };
  }

  private patternOf(column: ColumnSurvey): string | undefined {
    const order = this.orderOf(column);
    return order && !column.hasQuotedSpace ? column.dates.pattern(order) : undefined;
  }

  private dateType(column: ColumnSurvey): MemberType {
    const { dates } = column;
    if (!dates.orders.length) return { ...TEXT, note: dates.note ?? column.amounts.note ?? column.misfit };
    const order = this.orderOf(column);
    const open = undecided(dates.ambiguous ?? 'a date', 'the day or the month first');
    if (!order) return open;

    const isBorrowed = dates.orders.length === 2 && dates.ambiguous;
    const first = order === 'dmy' ? 'day' : 'month';
    const reason = this.orders.length ? 'as other columns show' : `as in ${this.locale}`;
    const note = isBorrowed ? `${dates.ambiguous} is read with the ${first} first, ${reason}.` : undefined;
    if (dates.languages && !dates.languages.includes(this.locale ?? ''))
      return {
        ...TEXT,
        note: `Text, as its months are those of ${dates.languages[0]}, which does not fit the other columns.`,
      };
    const pattern = this.patternOf(column);
    if (dates.shortYear) {
      if (!pattern)
        return {
          ...TEXT,
          note: 'If these are dates, say their order and century with converters.datePattern and its firstYear.',
        };
      const century = `Two-digit years, as in ${dates.shortYear}, are read as ${FIRST_YEAR} to ${FIRST_YEAR + 99}; change firstYear if they are not.`;
      const converter = `converters.datePattern('${pattern}', { firstYear: ${FIRST_YEAR} })`;
      return { type: 'Date', converter, note: note ? `${note} ${century}` : century };
    }
    if (pattern) return { type: 'Date', converter: `converters.datePattern('${pattern}')`, note };
    const hasOrder = dates.ambiguous || dates.orders.length === 1;
    const isRead = this.locale ? !hasOrder || ordersOf(this.locale)[0] === order : !dates.startsAmbiguous;
    return isRead ? { type: 'Date', note } : open;
  }
}
