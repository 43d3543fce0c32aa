import { dateOrder } from '../../converters/dates/date-order.js';
import { decimalSign } from '../../converters/numbers/decimal-sign.js';
import type { TableRow } from './table-rows.js';

/** Only a cell like this can show a convention, or depend on one. */
const PUNCTUATED = /\p{Nd}[^\p{L}\p{Nd}]+\p{Nd}|[.,]\d/u;

function showsConvention(text: string): boolean {
  return PUNCTUATED.test(text) && !!(decimalSign.evidence(text) ?? dateOrder.evidence(text));
}

/**
 * For each column, a cell that shows its decimal sign or its order of day and month. With it, a row that is read
 * alone gives `1.234` and `01/02/2024` the meaning that they have in their column.
 */
export class ColumnEvidence {
  private found: string[] | undefined;

  constructor(private readonly rows: readonly TableRow[]) {}

  /** The cells, where the meaning of `row` could depend on them. */
  cellsFor(row: TableRow): readonly string[] | undefined {
    if (!row.cells.some((text) => PUNCTUATED.test(text))) return undefined;
    if (!this.found) {
      this.found = [];
      for (const each of this.rows) this.add(each);
    }
    return this.found;
  }

  add({ cells }: TableRow): void {
    const { found } = this;
    if (!found) return;
    cells.forEach((text, column) => {
      if (!found[column] && showsConvention(text)) found[column] = text;
    });
  }

  /** Notes that a cell is leaving its column. */
  remove(text: string | undefined, column: number): void {
    if (text && this.found?.[column] === text) this.forget();
  }

  forget(): void {
    this.found = undefined;
  }
}
