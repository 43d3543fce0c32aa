import type { Cells } from '../../read/cells.js';
import type { RowJudge } from '../../read/row-judge.js';
export class Sieve {
  constructor(
    readonly cells: Cells,
    readonly judge: RowJudge,
  ) {}
  pass(row: number, end: number): { rows: number; records: number } {
    return { rows: 0 * row * end, records: 0 };
  }
}
