import type { FormatOptions } from 'tabulon';
import { DateSurvey } from './date-survey.js';
import type { MemberType } from './inferred-class.js';
import { type NumberReading, numberReadings } from './number-survey.js';

/** These mean no value in a column whose other cells are numbers, dates or booleans. */
export const USUAL_NULLS = ['NA', 'N/A', 'n/a', '#N/A', 'NULL', 'null', '\\N'];

/** What the cells of one column have in common, in constant memory. */
export class ColumnSurvey {
  /** Whether any cell is neither blank nor a null value. */
  hasValue = false;
  hasBlank = false;
  /** Whether any cell is empty and unquoted, which in a string means null. */
  hasBareEmpty = false;
  /** The null values that it holds. */
  readonly nulls = new Set<string>();
  /** A reader takes a null value or spaces in quotes for text, except among plain numbers, dates or booleans. */
  hasQuotedNull = false;
  /** Names the cell that kept a column of numbers or dates from being one. */
  misfit: string | undefined;
  numbers: NumberReading[];
  readonly dates: DateSurvey;
  private fitting = 0;
  private words: Set<string> | undefined = new Set();
  private readonly nullValues: readonly string[];

  constructor(private readonly options: FormatOptions) {
    this.numbers = numberReadings(options.locale);
    this.dates = new DateSurvey(options.locale);
    this.nullValues = options.nullValues ?? USUAL_NULLS;
  }

  add(cell: string, isQuoted: boolean, line: number): void {
    const text = cell.trim();
    if (!text) {
      this.hasBlank = true;
      this.hasQuotedNull ||= isQuoted && !!cell;
      this.hasBareEmpty ||= !isQuoted && (!cell || !!this.options.trim);
    } else if (this.nullValues.includes(text)) {
      this.nulls.add(text);
      this.hasQuotedNull ||= isQuoted;
    } else {
      this.hasValue = true;
      if (this.numbers.length) this.numbers = this.numbers.filter((reading) => reading.add(text));
      this.dates.add(text);
      if (this.numbers.length || this.dates.orders.length) this.fitting++;
      else if (this.fitting >= 3) this.misfit ??= `Text, because of "${text.slice(0, 40)}" on line ${line}.`;
      if (this.words && this.words.add(text.toLowerCase()).size > 2) this.words = undefined;
    }
  }

  /** `no` and `n` alone could be Norway and north, so they need their opposites. */
  booleanType(): MemberType | undefined {
    const words = [...(this.words ?? [])].sort().join('\n');
    if (['false\ntrue', 'true', 'false', 'no\nyes'].includes(words)) return { type: 'boolean' };
    if (words !== 'n\ny' || this.hasQuotedNull) return undefined;
    return { type: 'boolean', converter: "converters.booleanOf({ true: ['Y'], false: ['N'] })" };
  }
}
