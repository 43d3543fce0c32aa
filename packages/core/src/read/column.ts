import { TabularError } from '../errors/tabular-error.js';
import { absentValue, bareIsText, type ColumnSpec, NO_VALUE, quotesMatter } from '../model/cell-rules.js';
import { ColumnPlan } from '../plan/column-plan.js';
import type { Conventions } from '../plan/conventions.js';
import type { ColumnConventions } from '../plan/plan.js';
import type { Grid } from '../scan/window.js';
import { StringPool } from './string-pool.js';

/** One column of one input: the rules that turn any of its cells into a value. Bulk conversion is a shortcut to these. */
export class Column extends ColumnPlan {
  /** The value of a bare empty cell, where that is a constant; else `NO_VALUE`. */
  readonly emptyValue: unknown;
  readonly pool: StringPool | undefined;
  private readonly bareIsText: boolean;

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
    const emptyIsNull = this.nullValues?.includes('');
    const absent = emptyIsNull && spec.nullable ? null : absentValue(spec);
    const isText = converter.native?.kind === 'string' && !emptyIsNull;
    this.emptyValue = this.bareIsText ? NO_VALUE : absent;
    if (this.emptyValue === NO_VALUE && isText) this.emptyValue = '';
    if (settings.transformCell) this.emptyValue = NO_VALUE;
    if (position < 0) this.emptyValue = undefined;
  }

  /** Converts a cell, or throws an error that has no position yet. */
  convert(grid: Grid, field: number): unknown {
    const { spec, converter } = this;
    const text = this.textOf(grid, field);
    if (text) return converter.parse(this.pool?.isForced ? this.pool.share(text) : text, this);

    const absent = text === undefined && spec.nullable ? null : absentValue(spec);
    if (text === '' && (absent === NO_VALUE || (field >= 0 && (this.bareIsText || grid.isQuoted(field))))) {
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
