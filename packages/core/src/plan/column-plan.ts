import type { BuiltInConverter, ColumnContext, Convention } from '../converters/built-in.js';
import { contextOf, type Evidence, evidenceOf } from '../converters/column.js';
import { TabularError } from '../errors/tabular-error.js';
import {
  type ColumnSpec,
  converterOf,
  nullValuesOf,
  quotesMatter,
  textInFormula,
  unescapeFormula,
} from '../model/cell-rules.js';
import type { LocaleStyle } from '../options/locale.js';
import type { TabularWarning } from '../options/options.js';
import type { Grid } from '../scan/window.js';
import type { Conventions, Sample, Witness } from './conventions.js';
import type { ColumnConventions } from './plan.js';

/** The field of a row in a column, or -1 where the row is too short to have one. */
export function fieldAt(grid: Grid, row: number, position: number): number {
  return position < grid.width(row) ? grid.firstField(row) + position : -1;
}

/**
 * One column of one input, as its converter sees it: the text of each cell, and the conventions that settle a cell
 * with two readings. Every route reads the same cells through it in the same order, so all get the same answers.
 */
export class ColumnPlan implements ColumnContext, Witness {
  readonly locale: string | undefined;
  readonly timeZone: string | undefined;
  readonly style: LocaleStyle | undefined;
  readonly maxDigits: number;
  readonly converter: BuiltInConverter<unknown>;
  readonly nullValues: readonly string[] | undefined;
  /** Whether its cells can show a convention. A user's converter can where it takes a context to pass on. */
  readonly hasConventions: boolean;
  /** The cell being converted, as the input has it. */
  private cell = '';
  warned: Set<string> | undefined = undefined;

  /** `position` is -1 for a column that the input lacks. */
  constructor(
    readonly spec: ColumnSpec,
    readonly position: number,
    readonly name: string | undefined,
    readonly file: Conventions,
    readonly state: ColumnConventions = file.addColumn(position),
  ) {
    const converter = converterOf(spec, file.settings);
    const context = contextOf(file.settings);
    this.locale = context.locale;
    this.timeZone = context.timeZone;
    this.style = context.style;
    this.maxDigits = context.maxDigits;
    this.converter = converter;
    this.nullValues = nullValuesOf(spec, file.settings);
    const takesContext = !!converter.convention || (converter.parse.length !== 1 && !converter.native);
    // A locale settles all but a currency, which a user's converter may also show.
    const isSettled = !!this.locale && (converter.convention ?? 'currency') !== 'currency';
    this.hasConventions = position >= 0 && !isSettled && takesContext;
    if (position >= 0) file.witnesses[position] = this;
    // A user's converter may pass on a copy of its context, which only has the members that are its own.
    if (takesContext && !converter.convention) {
      this.show = this.show.bind(this);
      this.doubt = this.doubt.bind(this);
      this.settle = this.settle.bind(this);
      this.warn = this.warn.bind(this);
    }
  }

  /** The text that the converter gets for a cell, or `undefined` for a null value. `field` is -1 for padding. */
  textOf(grid: Grid, field: number): string | undefined {
    const { converter } = this;
    const { settings } = this.file;
    const { transformCell } = settings;
    let text = (this.cell = field < 0 ? '' : grid.fieldText(field));
    if (transformCell) text = transformCell(text, { column: this.position + 1, field: this.name });
    const isVerbatim = (): boolean => quotesMatter(converter) && field >= 0 && grid.isQuoted(field);
    if (settings.trim || !converter.keepsSpace) {
      const trimmed = text.trim();
      if (trimmed.length < text.length && !isVerbatim()) text = trimmed;
    }
    const inner = settings.escapeFormulas ? textInFormula(text) : undefined;
    text = inner ?? text;
    if (
      this.nullValues?.includes(text) &&
      (settings.quotedNulls || !isVerbatim()) &&
      !(field >= 0 && grid.wasEscaped(field))
    )
      return undefined;
    if (!settings.escapeFormulas || inner !== undefined) return text;
    const writesQuotes = settings.quote !== null && settings.quoting !== 'never';
    return unescapeFormula(text, writesQuotes && field >= 0 && !grid.isQuoted(field));
  }

  /** Learns from a cell whose value is not wanted, just as if it had been read. */
  passOver(grid: Grid, field: number): void {
    try {
      const text = this.hasConventions && this.textOf(grid, field);
      if (text) this.converter.parse(text, this);
    } catch {
      // A cell that is passed over has no errors.
    }
  }

  show(convention: Convention, answer: string): boolean {
    const state = this.state[convention];
    if (convention !== 'currency') this.state.firstShown ??= this.cell;
    const agrees = (state.answer ?? answer) === answer;
    this.file.move(state, agrees ? 'shown' : 'contradicted', answer);
    if (state.status === 'shown' && !state.isConfirmed && state.since !== this.file.row) {
      state.isConfirmed = true;
      this.file.host.changed?.();
    }
    if (answer === ',') this.file.noteComma();
    return agrees;
  }

  /** Whether a plain integer would be news, and so must not be converted in bulk. */
  get mayBeDoubted(): boolean {
    return this.file.mayHaveCommas && !this.state.isDoubted && !this.locale;
  }

  doubt(): void {
    if (!this.mayBeDoubted) return;
    const isAssumed = this.state.decimalSign.status === 'assumed';
    if (isAssumed) this.file.refute();
    this.state.isDoubted = true;
    this.file.host.changed?.();
    if (!isAssumed) return;
    this.file.move(this.state.decimalSign, 'contradicted', undefined);
    throw new TabularError(
      'INCONSISTENT_COLUMN',
      'the cell suggests that numbers such as 1.000 above it have a thousands sign, but they were read as decimals; set `locale`',
    );
  }

  settle(convention: Convention, sign?: string): string | undefined {
    const { file } = this;
    const state = this.state[convention];
    // One cell may be the odd one out, so its answer is first held against the sample. Between commas, a decimal point is
    // so likely that no stream is kept waiting for that.
    const isLikely = sign === '.' && state.answer === sign && !file.mayHaveCommas;
    const sample = state.isConfirmed || isLikely || this.state.isSurveyed ? undefined : file.host.sample?.();
    if (sample === 'awaited') {
      file.isWaiting = true;
      return undefined;
    }
    if (sample) this.survey(sample);

    if (state.status === 'open' && sign === '.' && !this.state.isDoubted && !file.showsComma()) {
      file.move(state, 'assumed', sign);
      const message =
        'the point is read as a decimal sign, which nothing in the file shows; set `locale` to be sure';
      if (file.mayHaveCommas) this.warn('ASSUMED_CONVENTION', message);
    }
    if (state.status === 'assumed') return sign === state.answer ? sign : undefined;
    return state.status === 'contradicted' && file.row >= state.since ? undefined : state.answer;
  }

  /** Whether a number with the column's decimal sign has nothing more to tell or to ask. */
  get isSignSettled(): boolean {
    const { decimalSign, isSurveyed } = this.state;
    return decimalSign.status === 'shown' && (decimalSign.isConfirmed || isSurveyed);
  }

  showsComma(grid: Grid, field: number): boolean {
    return (
      this.hasConventions && !!this.evidenceAt(grid, field)?.answers.some(([, answer]) => answer === ',')
    );
  }

  warn(code: TabularWarning['code'], message: string): void {
    if ((this.warned ??= new Set()).has(code)) return;
    this.warned.add(code);
    this.file.host.warn?.(code, message, this.position, this.name);
  }

  private survey({ grid, rows }: Sample): void {
    this.state.isSurveyed = true;
    const { decimalSign } = this.state;
    const showing = new Set<string>();
    let asking = 0;
    for (const row of rows) {
      const field = fieldAt(grid, row, this.position);
      const evidence = this.evidenceAt(grid, field);
      this.learn(evidence);
      if (evidence?.answers.length) showing.add(grid.fieldText(field));
      if (evidence?.asks === '.') asking++;
    }
    // Between commas, one decimal comma is likelier to be odd than several points are to divide thousands.
    const isOutvoted = decimalSign.answer === ',' && !this.file.mayHaveCommas && asking > 1;
    if (isOutvoted && showing.add(this.state.firstShown ?? '').size < 2)
      this.file.move(decimalSign, 'contradicted', undefined);
  }

  /** Takes in what a cell shows. */
  learn(evidence: Evidence | undefined): void {
    for (const [convention, answer] of evidence?.answers ?? []) this.show(convention, answer);
    if (evidence?.doubts) this.doubt();
  }

  /** What a cell shows. The column does not learn of it. */
  evidenceAt(grid: Grid, field: number): Evidence | undefined {
    try {
      const text = this.textOf(grid, field);
      return text ? evidenceOf(this.converter, text, this) : undefined;
    } catch {
      return undefined; // `transformCell` refuses the cell again when its own record is read.
    }
  }
}
