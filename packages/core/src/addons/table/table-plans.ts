import { evidenceOf } from '../../converters/column.js';
import type { Settings } from '../../options/settings.js';
import { type ColumnPlan, fieldAt } from '../../plan/column-plan.js';
import { Conventions, type Sample } from '../../plan/conventions.js';
import { openPlan } from '../../plan/plan.js';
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
  /** Cells have changed since the survey, so a doubt or a contradiction that it found may be gone. */
  isStale: boolean;
}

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
 * taking evidence away: a column whose cells show nothing keeps what its former cells showed.
 */
export class TablePlans {
  /** For each column, one cell of each spelling that has left it. */
  private readonly former: (Map<string, string> | undefined)[] = [];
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
      const survey = new Survey(file, this.allRows, (column) => this.recall(column));
      plan = { survey, use: open(survey), isStale: false };
      if (this.plans.size === MAX_PLANS) this.plans.delete(this.plans.keys().next().value!);
      this.plans.set(key, plan);
    }
    return plan as TablePlan<Use>;
  }

  /** Drops all plans, as the columns have changed or a doubt is to be looked into afresh. */
  forget(): void {
    this.plans.clear();
  }

  /** Notes a cell that is leaving its column, or that was never taken into the table. */
  noteGone(column: number, text: string | undefined): void {
    if (!text || text.length > 1000 || !/\d[^\p{L}\d]{1,2}\d|[.,]\d/u.test(text)) return;
    const former = (this.former[column] ??= new Map());
    if (former.size < MAX_FORMER) former.set(spellingOf(text), text);
    for (const plan of this.plans.values()) plan.isStale = true;
  }

  /** Notes a cell that has been set. */
  noteNew(row: number, column: number): void {
    const { grid } = this;
    for (const plan of this.plans.values()) {
      const { file } = plan.survey;
      const witness = file.witnesses[column] as ColumnPlan | undefined;
      const field = fieldAt(grid, row, column);
      plan.isStale = true;
      file.row = 0;
      if (witness) witness.passOver(grid, field);
      else if (grid.fieldText(field).includes(',')) file.passOver(grid, row, column, column + 1);
    }
  }

  /** Notes that rows have changed places. */
  noteMoved(): void {
    for (const plan of this.plans.values()) plan.isStale = true;
  }

  removeColumn(column: number): void {
    this.former.splice(column, 1);
    this.forget();
  }

  private readonly allRows = (): Sample => ({ grid: this.grid, rows: [...this.grid.rows.keys()] });

  private recall(column: ColumnPlan): void {
    const { grid } = this;
    const former = this.former[column.position];
    if (
      !former ||
      grid.rows.some((_, row) => column.evidenceAt(grid, fieldAt(grid, row, column.position))?.answers.length)
    )
      return;
    for (const text of former.values()) column.learn(evidenceOf(column.converter, text.trim(), column));
  }
}
