import { type Evidence, evidenceOf } from '../../converters/column.js';
import type { Settings } from '../../options/settings.js';
import { type ColumnPlan, fieldAt } from '../../plan/column-plan.js';
import { Conventions, hasDecimalComma, type Sample } from '../../plan/conventions.js';
import { openPlan } from '../../plan/plan.js';
import { isUnsettled } from '../../plan/spelling.js';
import { Survey } from '../../plan/survey.js';
import type { TableGrid } from './table-grid.js';

/** How many record types a table keeps plans for. */
const MAX_PLANS = 8;
/** How many spellings a column keeps of the cells that have left it. */
const MAX_FORMER = 64;

/** A plan of the table for one record type, and what that type has made of it. */
export interface TablePlan<Use> {
  readonly survey: Survey;
  readonly use: Use;
  /** Cells have changed or moved since the survey, so the row at which it met a contradiction means nothing. */
  isEdited: boolean;
  /** A column in doubt has lost its last cell of some spelling, so the doubt may be gone. */
  isStale: boolean;
}

/** One cell of each spelling that has left a column, and the edit at which the first did. */
interface Former {
  readonly cells: Map<string, string>;
  readonly since: number;
}

/** Only such a cell can show a convention. */
const PUNCTUATED = /\d[^\p{L}\d]{1,2}\d|[.,]\d/u;

/** What the digits of a cell can show: how long each run is, whether it could be a month, and whether it is zero. */
function spellingOf(text: string): string {
  return text
    .replace(
      /\d+/g,
      (run) =>
        `${Math.min(run.length, 5)}${run.length === 2 && +run > 12 ? '+' : ''}${run === '0' ? '!' : ''}`,
    )
    .replace(/\p{L}+/gu, '');
}

/**
 * The conventions of a table's columns, kept up through its edits. An edit never changes what another cell means by
 * taking evidence away: a column keeps what its former cells showed, unless cells that stood beside them show more.
 */
export class TablePlans {
  /** How many cells have been set. */
  edits = 0;
  private readonly former: (Former | undefined)[] = [];
  /** For each column, the first cell with each kind of mark beside its number, among those that `skip` passed over. */
  private readonly skipped: (Map<string, string> | undefined)[] = [];
  /** Where the search for another cell of some spelling last ended. */
  /** Set where the rows are a later part of a file. */
  isBlind = false;
  private searchedTo = 0;
  private readonly plans = new Map<object, TablePlan<unknown>>();

  /** `delimiter` is that of the table's file. */
  constructor(
    private readonly grid: TableGrid,
    public delimiter: string = ',',
  ) {}

  /** The plan under `key`. A new one is handed to `open`. */
  planFor<Use>(key: object, settings: Settings, open: (survey: Survey) => Use): TablePlan<Use> {
    let plan = this.plans.get(key);
    if (!plan) {
      const layout = { dialect: { delimiter: this.delimiter }, firstLine: 1 };
      const file = new Conventions(openPlan(layout), settings, { sample: this.allRows });
      file.plan.conventions.isBlind = this.isBlind;
      const survey = new Survey(
        file,
        () => [this.allRows()],
        (column) => this.recall(column),
      );
      plan = { survey, use: open(survey), isEdited: false, isStale: false };
      this.former.forEach((former, column) => {
        for (const text of file.witnesses[column] ? [] : (former?.cells.values() ?? []))
          file.plan.conventions.showsComma ||= hasDecimalComma(text);
      });
      if (this.plans.size === MAX_PLANS) this.plans.delete(this.plans.keys().next().value!);
      this.plans.set(key, plan);
    }
    return plan as TablePlan<Use>;
  }

  /** Drops all plans, as the columns have changed or a doubt is to be looked into afresh. */
  forget(): void {
    this.plans.clear();
  }

  /** Notes a cell above the first row, since the first currency in a column is the one that counts. */
  noteSkipped(column: number, text: string): void {
    const cells = (this.skipped[column] ??= new Map());
    const marks = text.replace(/[\d\s.,]+/g, '0');
    if (cells.size < MAX_FORMER && text.length < 1000 && !cells.has(marks)) cells.set(marks, text);
  }

  /** Notes a cell that is leaving its column, or that was never taken into the table. */
  noteGone(column: number, text: string | undefined): void {
    if (!text || text.length > 1000 || !/\d/.test(text)) return;
    if (PUNCTUATED.test(text)) {
      const { cells } = (this.former[column] ??= { cells: new Map(), since: this.edits });
      if (cells.size < MAX_FORMER) cells.set(spellingOf(text), text);
    }
    for (const plan of this.plans.values()) {
      const witness = plan.survey.file.witnesses[column] as ColumnPlan | undefined;
      const isInDoubt = !!witness && (isUnsettled(witness) || witness.state.isDoubted);
      plan.isStale ||= !!witness?.state.currency.answer;
      plan.isStale ||= isInDoubt && !this.holds(column, spellingOf(text));
    }
  }

  /** Notes a cell that has been set. */
  noteNew(row: number, column: number): void {
    const { grid } = this;
    for (const plan of this.plans.values()) {
      const { file } = plan.survey;
      const witness = file.witnesses[column] as ColumnPlan | undefined;
      const field = fieldAt(grid, row, column);
      const wasUnsettled = witness && isUnsettled(witness);
      plan.isEdited = true;
      file.row = 0;
      if (witness) witness.passOver(grid, field);
      else if (grid.fieldText(field).includes(',')) file.passOver(grid, row, column, column + 1);
      // The cell may contradict only what has left the column.
      plan.isStale ||= !wasUnsettled && !!witness && isUnsettled(witness);
    }
  }

  /** Notes that rows have changed places. */
  noteMoved(): void {
    for (const plan of this.plans.values()) plan.isEdited = true;
  }

  removeColumn(column: number): void {
    this.former.splice(column, 1);
    this.skipped.splice(column, 1);
    this.forget();
  }

  private readonly allRows = (): Sample => ({ grid: this.grid, rows: [...this.grid.rows.keys()] });

  /** Whether a column has a cell of some spelling. A loop of edits finds one close to where it last did. */
  private holds(column: number, spelling: string): boolean {
    const { rows } = this.grid;
    this.searchedTo = Math.min(this.searchedTo, rows.length - 1);
    for (let step = 0; step < rows.length * 2; step++) {
      const row = this.searchedTo + (step & 1 ? -(step + 1) / 2 : step / 2);
      const text = rows[row]?.cells[column];
      if (text === undefined || spellingOf(text) !== spelling) continue;
      this.searchedTo = row;
      return true;
    }
    return false;
  }

  private recall(column: ColumnPlan): void {
    const { grid } = this;
    const { position } = column;
    for (const text of this.skipped[position]?.values() ?? []) {
      const { currency } = evidenceOf(column.converter, text.trim(), column);
      if (currency) column.show('currency', currency);
    }
    const former = this.former[position];
    if (!former) return;
    let newer: Evidence | undefined;
    for (const [row, { edits }] of grid.rows.entries()) {
      const evidence = column.evidenceAt(grid, fieldAt(grid, row, position));
      if (!evidence?.answers.length) continue;
      if ((edits?.[position] ?? 0) <= former.since) return;
      newer ??= evidence;
    }
    // Where the two disagree, the new cells are read, and the old ones with two readings are in doubt.
    column.learn(newer);
    for (const text of former.cells.values()) column.learn(evidenceOf(column.converter, text.trim(), column));
  }
}
