import type { BuiltInConverter, Convention } from '../converters/built-in.js';
import { ColumnState } from '../converters/column-state.js';
import { TabularError } from '../errors/tabular-error.js';
import {
  absentValue,
  bareIsText,
  type ColumnSpec,
  converterOf,
  NO_VALUE,
  nullValuesOf,
  quotesMatter,
  unescapeFormula,
} from '../model/cell-rules.js';
import type { Settings } from '../options/settings.js';
import type { Window } from '../scan/window.js';
import { StringPool } from './string-pool.js';

/** What a column needs of the reader around it. */
export interface ColumnHost {
  /** Gives what later cells of the column show, or `null` if none does and another column contradicts `assumed`. */
  lookAhead(column: Column, convention: Convention, assumed: string | undefined): string | null | undefined;
  /** A column has learnt a convention, so more of its cells can be converted in bulk. */
  conventionChanged(column: Column): void;
}

/** One column of one input: the rules that turn any of its cells into a value. Bulk conversion is a shortcut to these. */
export class Column extends ColumnState {
  readonly converter: BuiltInConverter<unknown>;
  /** The value of a bare empty cell, where that is a constant; else `NO_VALUE`. */
  readonly emptyValue: unknown;
  /** What the look-ahead has seen of `converter.convention`. */
  foreseen: string | undefined = undefined;
  private readonly bareIsText: boolean;
  readonly nullValues: readonly string[] | undefined;
  readonly pool: StringPool | undefined;

  /** `position` is -1 for a column that the input lacks. */
  constructor(
    private readonly spec: ColumnSpec,
    readonly position: number,
    readonly name: string | undefined,
    private readonly settings: Settings,
    private readonly host: ColumnHost | undefined,
  ) {
    super(settings);
    const converter = converterOf(spec, settings);
    this.converter = converter;
    this.nullValues = nullValuesOf(spec, settings);
    this.pool =
      (settings.stringPool ?? settings.isCollecting) && quotesMatter(converter)
        ? new StringPool(!!settings.stringPool)
        : undefined;
    this.bareIsText = bareIsText(spec, settings);
    const emptyIsNull = spec.nullable && this.nullValues?.includes('');
    const empty = emptyIsNull ? null : absentValue(spec);
    const absent = this.bareIsText ? NO_VALUE : empty;
    const constant = absent === NO_VALUE && converter.native?.kind === 'string' ? '' : absent;
    this.emptyValue = position < 0 ? undefined : settings.transformCell ? NO_VALUE : constant;
  }

  override settle(convention: Convention, assumed?: string): string | undefined {
    if (this.host && !this.answer(convention) && !this.assumption(convention)) {
      const ahead = this.host.lookAhead(this, convention, assumed);
      if (ahead === null) return undefined;
      if (ahead) this.show(convention, ahead);
    }
    return super.settle(convention, assumed);
  }

  protected override changed(): void {
    this.host?.conventionChanged(this);
  }

  /** The text that the converter gets for a cell, or `undefined` for a null value. `field` is -1 for padding. */
  textOf(window: Window, field: number): string | undefined {
    const { settings, converter } = this;
    const { transformCell } = settings;
    let text = field < 0 ? '' : window.fieldText(field);
    if (transformCell) text = transformCell(text, { column: this.position + 1, field: this.name });
    const isVerbatim = (): boolean => quotesMatter(converter) && field >= 0 && window.isQuoted(field);
    if (settings.trim || !converter.keepsSpace) {
      const trimmed = text.trim();
      if (trimmed.length < text.length && !isVerbatim()) text = trimmed;
    }
    if (this.nullValues?.includes(text) && !isVerbatim() && !(field >= 0 && window.wasEscaped(field)))
      return undefined;
    if (!settings.escapeFormulas || converter.numeric) return text;
    const writesQuotes = settings.quote !== null && settings.quoting !== 'never';
    return unescapeFormula(text, writesQuotes && field >= 0 && !window.isQuoted(field));
  }

  /** Converts a cell, or throws an error that has no position yet. */
  convert(window: Window, field: number): unknown {
    const { spec, converter } = this;
    const text = this.textOf(window, field);
    if (text) return converter.parse(this.pool?.isForced ? this.pool.share(text) : text, this);

    const absent = text === undefined && spec.nullable ? null : absentValue(spec);
    if (text === '' && (absent === NO_VALUE || (field >= 0 && (this.bareIsText || window.isQuoted(field))))) {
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
