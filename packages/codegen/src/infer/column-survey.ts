import type { FormatOptions } from 'tabulon';
import { AmountSurvey } from './amount-survey.js';
import { DateSurvey } from './date-survey.js';
import type { MemberType } from './inferred-class.js';
import { type NumberReading, numberReadings } from './number-survey.js';

/** These mean no value in a column whose other cells are numbers, dates or booleans. */
export const USUAL_NULLS = ['NA', 'N/A', 'n/a', '#N/A', 'NULL', 'null', '\\N'];

/** The cells above a total are often rounded. */
const SUM_TOLERANCE = 1e-4;

/** What the cells of one column have in common, in constant memory. */
export class ColumnSurvey {
  /** Whether any cell is neither blank nor a null value. */
  hasValue = false;
  hasBlank = false;
  /** Whether any cell is empty and unquoted, which in a string means null. */
  hasBareEmpty = false;
  /** The null values that it holds. */
  readonly nulls = new Set<string>();
  /** A reader takes spaces in quotes for text, except among plain numbers, dates or booleans. */
  hasQuotedSpace = false;
  /** It does the same with a null value, unless it has `quotedNulls`. */
  hasQuotedNull = false;
  /** Names the cell that kept a column of numbers or dates from being one. */
  misfit: string | undefined;
  numbers: NumberReading[];
  readonly amounts = new AmountSurvey();
  readonly dates: DateSurvey;
  private fitting = 0;
  private words: Set<string> | undefined = new Set();
  private readonly nullValues: readonly string[];

  constructor(private readonly options: FormatOptions) {
    this.numbers = numberReadings(options.locale);
    this.dates = new DateSurvey(options.locale, options.timeZone);
    this.nullValues = options.nullValues ?? USUAL_NULLS;
  }

  add(cell: string, isQuoted: boolean, line: number): void {
    const text = cell.trim();
    if (!text) {
      this.hasBlank = true;
      this.hasQuotedSpace ||= isQuoted && !!cell;
      this.hasBareEmpty ||= !isQuoted && (!cell || !!this.options.trim);
    } else if (this.nullValues.includes(text)) {
      this.nulls.add(text);
      this.hasQuotedNull ||= isQuoted;
    } else {
      this.hasValue = true;
      if (this.numbers.length) {
        const number = this.amounts.numberIn(text);
        this.numbers = this.numbers.filter((reading) => reading.add(number));
      }
      this.dates.add(text);
      if (this.numbers.length || this.dates.orders.length) this.fitting++;
      else if (this.fitting >= 3) this.misfit ??= `Text, because of "${text.slice(0, 40)}" on line ${line}.`;
      if (this.words && this.words.add(text.toLowerCase()).size > 2) this.words = undefined;
    }
  }

  /** Whether the column has only numbers or dates so far, and a text is words. */
  rulesOut(text: string): boolean {
    const isTyped = this.hasValue && (this.numbers.length > 0 || this.dates.orders.length > 0);
    if (!isTyped || this.nullValues.includes(text) || !/\p{L}{2}/u.test(text)) return false;
    const dates = new DateSurvey(this.options.locale);
    dates.add(text);
    const number = new AmountSurvey().numberIn(text);
    return !dates.orders.length && !numberReadings(undefined).some((reading) => reading.add(number));
  }

  /** Whether a text is the sum of the column so far. */
  addsUpTo(text: string): boolean {
    if (!this.hasValue) return false;
    const number = new AmountSurvey().numberIn(text);
    return this.numbers.some((reading) => {
      const { sum } = reading;
      return sum !== 0 && Math.abs(reading.worthOf(number) - sum) <= Math.abs(sum) * SUM_TOLERANCE;
    });
  }

  /** `no` and `n` alone could be Norway and north, so they need their opposites. */
  booleanType(): MemberType | undefined {
    const words = [...(this.words ?? [])].sort().join('\n');
    if (['false\ntrue', 'true', 'false', 'no\nyes'].includes(words)) return { type: 'boolean' };
    if (words !== 'n\ny' || this.hasQuotedSpace) return undefined;
    return { type: 'boolean', converter: "converters.booleanOf({ true: ['Y'], false: ['N'] })" };
  }
}
