import { plainSigns } from '../../converters/numbers/numeral.js';
import { ColumnPlan } from '../../plan/column-plan.js';
import { Conventions } from '../../plan/conventions.js';
import { resumePlan } from '../../plan/plan.js';
import type { Grid } from '../../scan/window.js';

/** A day and a month that do not stand where a skeleton tells their digits apart. */
const LATE_DATE = /\D\d\d?([/.-]) ?\d\d?\1 ?\d{4}/;
/** A list stops at a bad item, which in a skeleton may be a good one of the cell's, such as `2.0` for an integer. */
const MAY_BE_LIST = /\d\D+\d+\D+\d/;

/**
 * Whether all the cells that have a skeleton leave a column's conventions as they are. A skeleton is itself a cell, and
 * shows whatever any of them can. So it is put through the converter, with a copy of the plan.
 */
export function showsNothingNew(skeleton: string, column: ColumnPlan, file: Conventions): boolean {
  const plan = resumePlan(file.plan.layout, { ...file.plan.conventions, columns: [column.state] });
  const before = JSON.stringify(plan);
  let asksForSample = false;
  const trial = new Conventions(plan, file.settings, {
    sample() {
      asksForSample = true;
      return { grid, rows: [] };
    },
  });
  // A later row than any so far, whose cell is no null value.
  trial.row = Number.MAX_SAFE_INTEGER;
  const grid = {
    fieldText: () => skeleton,
    isQuoted: () => false,
    wasEscaped: () => true,
  } as unknown as Grid;
  const copy = new ColumnPlan(column.spec, column.position, column.name, trial);
  try {
    const text = copy.textOf(grid, 0);
    if (text) copy.converter.parse(text, copy);
  } catch {
    if (MAY_BE_LIST.test(skeleton)) return false;
  }
  const mayHideOrder = LATE_DATE.test(skeleton) || plainSigns(skeleton) !== skeleton;
  if (column.converter.convention === 'dateOrder' && mayHideOrder) return false;
  return !asksForSample && JSON.stringify(plan) === before;
}
