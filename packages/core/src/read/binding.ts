import { string } from '../converters/string.js';
import type { Expectation } from '../plan/plan.js';
import { excerpt } from '../errors/excerpt.js';
import type { TabularError, TabularErrorCode } from '../errors/tabular-error.js';
import type { RecordHandler } from '../model/handler.js';
import type { TabularWarning } from '../options/options.js';
import type { Settings } from '../options/settings.js';
import type { Grid } from '../scan/window.js';
import type { Placement, Placements, RowValues } from './row-values.js';

/** The header of one input, as a handler sees it. */
export interface Header {
  readonly names: readonly string[];
  /** The same before any option has changed them. */
  readonly cells: readonly string[];
  /** How many columns there are before any empty, unquoted names at the end, which trailing delimiters make. */
  readonly namedWidth: number;
  error(code: TabularErrorCode, reason: string, column?: number): TabularError;
  warn(warning: Omit<TabularWarning, 'line'>): void;
}

/** A handler, bound to the columns of one input. */
export interface BoundReader<T> extends Placements {
  readonly read: (cells: RowValues) => T;
  /** Is shown the rows that `skip` leaves out, and those of the look-ahead that `take` does. */
  readonly notice?: (grid: Grid, row: number) => void;
  /** For each field, the keys that lead to its value, joined by dots. */
  readonly paths?: readonly string[];
}

/** A handler, made ready to read with some options. */
export interface ReadBinding<T> extends Expectation {
  /** `header` is given where there is one, also where it is only skipped. */
  bind(header: Header | undefined): BoundReader<T>;
}

/** A validator's answer: the record to deliver, or the means to place what is wrong with it in the current row. */
export type Refinement<T> =
  { readonly value: T } | { errorsAt(row: RowValues, bound: BoundReader<unknown>): TabularError[] };

/** What a handler may bring to reading. One with a description needs no `openReader`. */
export interface ReadingHandler<T> extends RecordHandler<T> {
  openReader?(settings: Settings): ReadBinding<T>;
  /** Set where it reads any table as text, and so the part of any model. */
  readonly takesAnyPart?: boolean;
  /** Checks, and may replace, each record that was read. */
  refine?(record: unknown): Refinement<T> | Promise<Refinement<T>>;
}

/**
 * Plans to collect some columns as strings by name, as the fields from `firstField` on. A second column without a name
 * is called `column N`, and those that only trailing delimiters made are left out while they are empty.
 */
export function planExtras(
  header: Header,
  columns: readonly number[],
  firstField: number,
): [Placement[], NonNullable<Placements['extras']>] {
  const seen = new Map<string, number>();
  const extras = columns.map((column, index) => {
    const key = header.names[column] || (seen.has('') ? `column ${column + 1}` : '');
    const first = seen.get(key);
    if (first !== undefined) {
      const reason = `${excerpt(key)} is also the name of column ${first + 1}; rename one, in the file or with transformHeader`;
      throw header.error('DUPLICATE_COLUMN', reason, column);
    }
    seen.set(key, column);
    return { field: firstField + index, key, omitEmpty: column >= header.namedWidth };
  });
  return [
    columns.map((position) => ({ spec: { converter: string }, position, name: header.names[position] })),
    extras,
  ];
}
