import { excerpt } from '../../errors/excerpt.js';
import { TabularError } from '../../errors/tabular-error.js';
import { isDescribed, type RecordType } from '../../model/handler.js';
import { type Layout, layoutOf, requireOrder } from '../../model/layout.js';
import { resolveHandler } from '../../model/registry.js';
import { matchHeader } from '../../plan/header-match.js';
import { isUnsettled, spellIn } from '../../plan/spelling.js';
import { type ExistingTable, LineWriter } from '../../write/line-writer.js';
import { RecordEncoder } from '../../write/record-encoder.js';
import { type TableState, valueSettings } from './read-rows.js';
import type { TableGrid } from './table-grid.js';
import type { TablePlan } from './table-plans.js';
import { Mark } from './table-rows.js';

/** One cell, and the index of its column or the name of a new one. */
export interface PlacedCell {
  readonly column: number | string;
  readonly text: string;
  readonly mark: Mark | undefined;
}

/** Takes the cells of one record as they are written. As it never ends a record, no fast path goes past it. */
class CellCollector extends LineWriter {
  readonly cells: Omit<PlacedCell, 'column'>[] = [];
  onHeader: (names: readonly string[]) => void = () => {};

  override header(names: readonly (string | undefined)[]): void {
    this.onHeader(names.map((name) => name ?? ''));
  }

  override cell(text: string, reason?: string): void {
    super.raw(reason ? `"${text}"` : text);
    this.cells.push({ text, mark: reason ? Mark.Quoted : undefined });
  }

  override raw(text: string, isNull: boolean = false): void {
    super.raw(text);
    this.cells.push({ text, mark: isNull ? Mark.Null : undefined });
  }

  override endRecord(): void {}
}

/** The column for each name of a record's header: a model's as a reader finds it, and any other by its exact name. */
function placeNames(
  names: readonly string[],
  layout: Layout | undefined,
  grid: TableGrid,
): (number | string)[] {
  const columns = names.map((name): number | string => {
    const column = name ? grid.columnOf(name) : undefined;
    if (column === undefined) return name;
    return column < 0 ? grid.names.indexOf(name) : column;
  });
  if (!layout || !grid.columnCount) return columns;
  const { conflict, positions } = matchHeader(layout, grid.names);
  if (conflict) {
    const name = excerpt(conflict.fields[0].names[0]);
    throw new TabularError('DUPLICATE_COLUMN', `the table has no single column for ${name}; rename one`);
  }
  layout.fields.forEach(({ position }, index) => {
    if (positions[index] >= 0) columns[position] = positions[index];
  });
  return columns;
}

/** Gives the cells of a record, and where they belong. A table that has columns but no header takes them by order. */
export function writeRow<T>(
  type: RecordType<T>,
  record: T,
  { grid, plans, format }: TableState,
): PlacedCell[] {
  const handler = resolveHandler(type);
  const layout = isDescribed(handler) ? layoutOf(handler.model().description, undefined) : undefined;
  const [settings, isByOrder] = valueSettings(handler, format);
  const isNamed = !grid.columnCount || (grid.names.length > 0 && !isByOrder);
  if (layout && (!isNamed || isByOrder)) requireOrder(layout);
  let columns: (number | string)[] = [];

  const spell: ExistingTable['spell'] = (position, spec, plain, mayPad) => {
    const at = columns[position] ?? position;
    const open = (): TablePlan<void> =>
      plans.planFor(layout ?? spec, settings, (survey) => {
        for (const field of layout?.fields ?? []) {
          const column = columns[field.position] ?? field.position;
          if (typeof column === 'number') survey.expect(column, field.member);
        }
      });
    let plan = open();
    // A new column has no cells yet, but the others may speak against a point.
    const index = typeof at === 'number' ? at : grid.columnCount + position;
    if (isUnsettled(plan.survey.spellerAt(index, spec)) && plan.isStale) {
      plans.forget();
      plan = open();
    }
    return spellIn(plan.survey.spellerAt(index, spec), plain, mayPad);
  };
  const line = new CellCollector(settings, layout, { spell });
  line.onHeader = (names) => (columns = isNamed ? placeNames(names, layout, grid) : []);
  new RecordEncoder(handler, line).write(record);
  return line.cells
    .map((cell, at) => ({ ...cell, column: columns[at] ?? at }))
    .filter(({ column }) => column !== '' || !grid.columnCount);
}
