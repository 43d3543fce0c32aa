import { withoutColumn } from '../converters/column.js';
import { momentAt, zoneNamed } from '../converters/dates/time-zone.js';
import { nullNumbersOf, parseUnlessNull } from '../converters/numbers/null-numbers.js';
import { TabularError } from '../errors/tabular-error.js';
import { absentValue, bareIsText, type ColumnSpec, NO_VALUE, quotesMatter } from '../model/cell-rules.js';
import { ColumnPlan } from '../plan/column-plan.js';
import type { Conventions } from '../plan/conventions.js';
import type { ColumnConventions } from '../plan/plan.js';
import type { Grid, Window } from '../scan/window.js';
import { StringPool } from './string-pool.js';

/** One column of one input: the rules that turn any of its cells into a value. Bulk conversion is a shortcut to these. */
export class Column extends ColumnPlan {
  /** The value of a bare empty cell, where that is a constant; else `NO_VALUE`. */
  readonly emptyValue: unknown;
  readonly pool: StringPool | undefined;
  private readonly bareIsText: boolean;
  /** The numbers that mean no value in any spelling. */
  private readonly nullNumbers: readonly number[] | undefined;

  constructor(
    spec: ColumnSpec,
    position: number,
    name: string | undefined,
    file: Conventions,
    state?: ColumnConventions,
  ) {
    super(spec, position, name, file, state);
    const { converter } = this;
    const { settings } = file;
    this.pool =
      (settings.stringPool ?? settings.isCollecting) && quotesMatter(converter)
        ? new StringPool(!!settings.stringPool)
        : undefined;
    this.bareIsText = bareIsText(spec, settings);
    this.nullNumbers = nullNumbersOf(converter, this.nullValues);
    const emptyIsNull = this.nullValues?.includes('');
    const absent = emptyIsNull && spec.nullable ? null : absentValue(spec);
    const isText = converter.native?.kind === 'string' && !emptyIsNull;
    this.emptyValue = this.bareIsText ? NO_VALUE : absent;
    if (this.emptyValue === NO_VALUE && isText) this.emptyValue = '';
    if (settings.transformCell) this.emptyValue = NO_VALUE;
    if (position < 0) this.emptyValue = undefined;
  }

  /**
   * Mends what the kernel made of every `step`th field, as it knows neither time zones nor null numbers. A slot that becomes
   * NaN is left to `convert`.
   */
  correct(numbers: Float64Array, window: Window, field: number, endField: number, step: number): void {
    const { nullNumbers, timeZone } = this;
    const zone = timeZone && this.converter.native?.kind === 'date' && zoneNamed(timeZone);
    if (!zone && !nullNumbers) return;
    const { cooked, bounds } = window;
    for (; field < endField; field += step) {
      const value = numbers[field];
      if (value !== value) continue;
      const end = bounds[field * 2 + 1];
      // A time ends in a digit unless it has `Z`, and has no sign six places before its end unless it has an offset.
      const isLocal =
        zone &&
        end - bounds[field * 2] > 10 &&
        cooked[end - 1] !== 0x5a &&
        cooked[end - 6] !== 0x2b &&
        cooked[end - 6] !== 0x2d;
      if (isLocal) numbers[field] = momentAt(zone, value);
      else if (nullNumbers?.includes(value)) numbers[field] = NaN;
    }
  }

  /** Whether a text spells one of the null numbers. The column does not learn of it. */
  isNullNumber(text: string): boolean {
    const { converter, nullNumbers, state } = this;
    if (!nullNumbers) return false;
    const context = { ...withoutColumn(this), settle: () => state.decimalSign.answer ?? '.' };
    try {
      return parseUnlessNull(converter, nullNumbers, text, context) === undefined;
    } catch {
      return false;
    }
  }

  /** Converts a cell, or throws an error that has no position yet. */
  convert(grid: Grid, field: number): unknown {
    const { spec, converter } = this;
    let text = this.textOf(grid, field);
    if (text && this.nullNumbers) {
      const value = parseUnlessNull(converter, this.nullNumbers, text, this);
      if (value !== undefined) return value;
      text = undefined;
    }
    if (text) return converter.parse(this.pool?.isForced ? this.pool.share(text) : text, this);

    const absent = text === undefined && spec.nullable ? null : absentValue(spec);
    const quotesCount = !this.file.settings.quotedNulls;
    if (
      text === '' &&
      (absent === NO_VALUE || (field >= 0 && (this.bareIsText || (quotesCount && grid.isQuoted(field)))))
    ) {
      if (converter.readsEmpty) return converter.parse('', this);
      try {
        if (spec.isString) return converter.parse('', this);
      } catch {
        // A string such as a UUID has no empty value, so the cell is as empty as a number's would be.
      }
    }
    if (absent !== NO_VALUE) return absent;
    const state = text === undefined ? 'holds a null value' : 'is empty';
    throw new TabularError(
      'EMPTY_VALUE',
      `the cell ${state}, but a value is required; fill it in, or make the member nullable`,
    );
  }
}
