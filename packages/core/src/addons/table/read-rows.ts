import type { FormatOptions } from '@tabulon/decorators';
import { TabularError } from '../../errors/tabular-error.js';
import { allNullValues } from '../../model/cell-rules.js';
import { isDescribed, type RecordHandler, type RecordType } from '../../model/handler.js';
import { resolveHandler } from '../../model/registry.js';
import { resolveSettings, type Settings } from '../../options/settings.js';
import type { BoundReader, Header, ReadingHandler } from '../../read/binding.js';
import { openReader } from '../../read/model-binding.js';
import { thrownErrors } from '../../read/row-errors.js';
import { type RowSource, RowValues } from '../../read/row-values.js';
import type { TableGrid } from './table-grid.js';
import type { TablePlan, TablePlans } from './table-plans.js';

/** What a record type needs to know of a table. */
export interface TableState {
  readonly grid: TableGrid;
  readonly plans: TablePlans;
  readonly format: FormatOptions;
}

/** The options that spell values: the table's over the type's. Those that describe a file no longer apply. */
export function valueSettings(
  handler: RecordHandler<unknown>,
  format: FormatOptions,
): [Settings, isByOrder: boolean] {
  const {
    locale,
    timeZone,
    nullValues,
    quotedNulls,
    trim,
    header = true,
  } = (isDescribed(handler) && handler.model().description.options) || {};
  const own = {
    locale: format.locale,
    timeZone: format.timeZone,
    quotedNulls: format.quotedNulls,
    nullValues: allNullValues(format),
    skipEmptyLines: false,
    postgres: format.postgres,
  };
  // Without quotes, the empty cell is the empty text where null has a spelling.
  const lacksQuotes = (format.quote === null || format.quoting === 'never') && format.nullValues?.[0];
  return [
    resolveSettings(
      { ...own, quoting: lacksQuotes ? 'never' : undefined },
      { locale, timeZone, nullValues, quotedNulls, trim },
    ),
    header !== true,
  ];
}

const fold = (text: string = ''): string => text.trim().toLowerCase();

function headerOf({ names }: TableGrid): Header {
  let namedWidth = names.length;
  while (namedWidth && !names[namedWidth - 1]) namedWidth--;
  return {
    names,
    cells: names,
    namedWidth,
    error: (code, reason, column) =>
      new TabularError(code, reason, { column: column === undefined ? column : column + 1 }),
    warn() {},
  };
}

/** The records of a table's rows, for one type. */
export class TableRecords<T> {
  private readonly handler: ReadingHandler<T>;
  private readonly settings: Settings;
  private readonly bound: BoundReader<T>;
  private plan: TablePlan<[RowValues, BoundReader<T>]>;

  constructor(
    type: RecordType<T>,
    private readonly table: TableState,
  ) {
    const { grid, format } = table;
    this.handler = resolveHandler(type);
    const [settings, isByOrder] = valueSettings(this.handler, format);
    this.settings = { ...settings, header: grid.names.length > 0 && !isByOrder };
    const binding = openReader(this.handler, this.settings);
    this.bound = binding.bind(binding.header ? headerOf(grid) : undefined);
    this.plan = this.open();
  }

  /** Gives the record of a row, or nothing for an empty row or a second header that the type cannot take. A bad cell throws. */
  read(row: number): [record: T] | [] {
    const { grid, plans } = this.table;
    let outcome = this.attempt(row);
    const isInDoubt =
      'code' in outcome && (outcome.code === 'AMBIGUOUS_VALUE' || outcome.code === 'INCONSISTENT_COLUMN');
    if (isInDoubt && this.plan.isStale) {
      plans.forget();
      this.plan = this.open();
      outcome = this.attempt(row);
    }
    if (!('code' in outcome)) return outcome;
    const { cells } = grid.rows[row];
    const repeatsHeader =
      grid.names.length > 0 && grid.names.every((name, column) => fold(name) === fold(cells[column]));
    if ((grid.columnCount > 1 && grid.isBare(row)) || repeatsHeader) return [];
    throw outcome;
  }

  private open(): TablePlan<[RowValues, BoundReader<T>]> {
    const { handler, bound, settings } = this;
    const { grid, plans } = this.table;
    // Handlers that are made anew for each call share the plan of what they are made of.
    const key = isDescribed(handler) ? handler.model() : (bound.anyField?.(0).spec.converter ?? handler);
    return plans.planFor(key, settings, (survey) => {
      const source: RowSource = {
        window: grid,
        settings,
        conventions: survey.file,
        locate: (_, record) => ({ record }),
        locateCell: (row, record, column, field) => ({
          record,
          column: column + 1,
          field,
          value: grid.rows[row].cells[column] ?? '',
        }),
      };
      const values = new RowValues(source, bound);
      for (const column of values.widen()) survey.add(column);
      return [values, bound];
    });
  }

  private attempt(row: number): [record: T] | TabularError {
    const { handler, plan } = this;
    const { grid } = this.table;
    const [values, bound] = plan.use;
    const { width = grid.columnCount } = bound;
    if (width !== grid.columnCount && !(width === grid.columnCount - 1 && grid.isBare(row, width))) {
      const reason = `the table has ${grid.columnCount} columns, but ${handler.name} takes ${width} by their order; add or remove some`;
      return new TabularError(width > grid.columnCount ? 'SHORT_ROW' : 'LONG_ROW', reason, {
        record: row + 1,
      });
    }
    plan.survey.run();
    plan.survey.file.row = plan.isEdited ? Infinity : row;
    values.row = row;
    let record: T;
    try {
      record = bound.read(values);
    } catch (thrown) {
      return thrownErrors(thrown, values, handler.name)[0];
    }
    const verdict = handler.refine?.(record) ?? { value: record };
    if ('then' in verdict) {
      verdict.catch(() => {});
      throw new TabularError('ASYNC_REQUIRED', 'the schema is asynchronous, and a table cannot wait for it');
    }
    return 'value' in verdict ? [verdict.value] : verdict.errorsAt(values, bound)[0];
  }
}
