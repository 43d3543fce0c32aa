import type { ColumnSpec } from '../model/cell-rules.js';
import { ColumnPlan, fieldAt } from './column-plan.js';
import type { Conventions, Sample } from './conventions.js';

/** The conventions of rows that are all at hand: those of a table, or of a file that is appended to. */
export class Survey {
  private readonly spellers = new Map<number, ColumnPlan>();
  private readonly added = new Set<ColumnPlan>();
  private waiting: ColumnPlan[] = [];

  /** `rows` may stop once the columns that it is given are settled. `prepare` may teach one something beforehand. */
  constructor(
    readonly file: Conventions,
    private readonly rows: (columns: readonly ColumnPlan[]) => Iterable<Sample>,
    private readonly prepare?: (column: ColumnPlan) => void,
  ) {}

  /** Has a column see the rows at the next `run`. */
  add(column: ColumnPlan): void {
    if (column.hasConventions && !this.added.has(column)) this.waiting.push(column);
    this.added.add(column);
  }

  /** Says how a column that is written will be read. */
  expect(position: number, spec: ColumnSpec): ColumnPlan {
    let column = this.spellers.get(position);
    if (column?.spec.converter !== spec.converter)
      this.spellers.set(position, (column = new ColumnPlan(spec, position, undefined, this.file)));
    return column;
  }

  /** Leaves the columns as reading all the rows in their order would. */
  run(): void {
    const { file, waiting } = this;
    if (!waiting.length) return;
    this.waiting = [];
    file.row = 0;
    if (this.prepare) waiting.forEach(this.prepare);
    for (const { grid, rows } of this.rows(waiting)) {
      for (const row of rows) {
        file.passOver(grid, row);
        for (const column of waiting) column.passOver(grid, fieldAt(grid, row, column.position));
        file.row++;
      }
    }
  }

  /** Gives the column in which a number is to be spelled, once it has seen the rows. */
  spellerAt(position: number, spec: ColumnSpec): ColumnPlan {
    const column = this.expect(position, spec);
    this.add(column);
    this.run();
    // Only a column that shows nothing itself depends on the others.
    if (column.state.decimalSign.status === 'open') this.file.showsComma();
    return column;
  }
}
