import { TabularError } from '../errors/tabular-error.js';
import type { TabularWarning } from '../options/options.js';
import type { Settings } from '../options/settings.js';
import type { Grid } from '../scan/window.js';
import {
  type ColumnConventions,
  type ConventionState,
  copyOf,
  type FileConventions,
  openColumn,
  type Plan,
} from './plan.js';

/** The rows in which a cell with two readings may look for its column's answer. */
export interface Sample {
  readonly grid: Grid;
  readonly rows: readonly number[];
}

/** What conventions need of whoever reads the rows. Without a `sample`, only earlier cells count. */
export interface ConventionHost {
  readonly sample?: (() => Sample | 'awaited') | undefined;
  /** Something was learnt, so other cells may be converted in bulk. */
  changed?(): void;
  warn?(code: TabularWarning['code'], message: string, position: number, name: string | undefined): void;
}

/** A column whose converter can say what a cell shows. */
export interface Witness {
  showsComma(grid: Grid, field: number): boolean;
}

/** A number whose comma cannot divide thousands, with a sign, a currency or a unit if any. */
const DECIMAL_COMMA =
  /^(?:[\s(+−\p{Sc}-]|[A-Z]{3} |R\$|kr\.? ){0,4}(?:(?:0|\d{4,}|\d{1,3}(?:[.'\s]\d{3})+),\d+|\d{1,3},(?:\d\d?|\d{4,}))(?:[eE][+-]?\d+)?[^\d,{}[\]]{0,4}$/u;

/** What a cell shows that no converter reads. */
export function hasDecimalComma(text: string): boolean {
  return DECIMAL_COMMA.test(text);
}

/** Keeps the conventions of a plan, and what the columns of one file say about each other. */
export class Conventions {
  /** Tells the row being read from those before it. */
  row = 0;
  /** Whether a cell has asked for a sample that has not arrived. Its record must be read again. */
  isWaiting = false;
  /** What was known before that row refuted an assumption. A reading that resumes at the row must meet its error again. */
  unrefuted: FileConventions | undefined = undefined;
  /** The columns that are read, by position. Any other is judged by its text alone. */
  readonly witnesses: (Witness | undefined)[] = [];
  /** Commas between fields rule decimal commas all but out. Any other delimiter, except in `COPY`, may have been chosen for them. */
  readonly mayHaveCommas: boolean;
  /** The columns that a part has brought, until they are added. */
  private readonly waiting: ColumnConventions[];

  constructor(
    readonly plan: Plan,
    readonly settings: Settings,
    public host: ConventionHost = {},
  ) {
    this.mayHaveCommas = plan.layout.dialect.delimiter !== ',' && !settings.postgres;
    this.waiting = [...plan.conventions.columns];
  }

  addColumn(position: number): ColumnConventions {
    const { columns, isBlind } = this.plan.conventions;
    const index = this.waiting.findIndex((column) => column.position === position);
    return index < 0
      ? columns[columns.push(openColumn(position, isBlind)) - 1]
      : this.waiting.splice(index, 1)[0];
  }

  /** The one way in which a convention changes. */
  move(state: ConventionState, status: ConventionState['status'], answer: string | undefined): void {
    if (state.status === status || state.status === 'contradicted') return;
    Object.assign(state, { status, answer: state.answer ?? answer, since: this.row });
    this.plan.conventions.hasAssumed ||= status === 'assumed';
    this.host.changed?.();
  }

  /** Must be called before an assumption is given up. */
  refute(): void {
    this.unrefuted ??= copyOf(this.plan.conventions);
  }

  /** Takes in a cell with a decimal comma. It throws where another column has been read as if there were none. */
  noteComma(): void {
    const { conventions } = this.plan;
    if (conventions.showsComma) return;
    const assumed = conventions.columns.filter(({ decimalSign }) => decimalSign.status === 'assumed');
    if (assumed.length) this.refute();
    conventions.showsComma = true;
    for (const { decimalSign } of assumed) this.move(decimalSign, 'contradicted', undefined);
    if (!assumed.length) return;
    throw new TabularError(
      'INCONSISTENT_COLUMN',
      'the cell has a decimal comma, but numbers such as 1.000 in another column were read with a decimal point; set `locale`',
    );
  }

  /** The first column of a row that nothing reads and that has a decimal comma, or -1. */
  unreadComma(grid: Grid, row: number, from: number = 0, to: number = grid.width(row)): number {
    if (this.settings.locale || this.plan.conventions.showsComma) return -1;
    const first = grid.firstField(row);
    for (let position = from; position < to; position++) {
      if (!this.witnesses[position] && this.hasComma(grid.fieldText(first + position))) return position;
    }
    return -1;
  }

  /** Takes in the unread columns of a row that is passed over, and so has no errors. */
  passOver(grid: Grid, row: number, from?: number, to?: number): void {
    try {
      if (this.unreadComma(grid, row, from, to) >= 0) this.noteComma();
    } catch {
      // The columns that it contradicts have been marked.
    }
  }

  /** Whether the file has a decimal comma in any column, up to here or in the sample. */
  showsComma(): boolean {
    const { conventions } = this.plan;
    const sample = conventions.isSearched || conventions.showsComma ? undefined : this.host.sample?.();
    if (typeof sample !== 'object') return conventions.showsComma;
    const { grid, rows } = sample;
    conventions.isSearched = true;
    return (conventions.showsComma = rows.some((row) => {
      const first = grid.firstField(row);
      for (let position = 0, width = grid.width(row); position < width; position++) {
        const text = grid.fieldText(first + position);
        if (!/,\d|\.\d{3}\./.test(text)) continue;
        if (this.witnesses[position]?.showsComma(grid, first + position) ?? this.hasComma(text)) return true;
      }
      return false;
    }));
  }

  /** Judges an unread cell. PostgreSQL writes no decimal commas, but arrays and points such as `{1,5}`. */
  private hasComma(text: string): boolean {
    return !this.settings.postgres && DECIMAL_COMMA.test(text);
  }
}
