import { excerpt } from '../../errors/excerpt.js';
import { invalidOption } from '../../options/settings.js';
import type { ImportTarget } from '../import/import-target.js';
import { sessionTarget } from '../import/session-target.js';
import type { PostgresPool } from './pool.js';
import { type Destination, PostgresSession } from './postgres-session.js';

/** Where the records go. */
export interface PostgresOptions {
  /** The table's schema. Default: the first on the search path that has the table. */
  readonly schema?: string | undefined;
  /**
   * The column of a member, or `false` to leave it out. A nested member is `'home.city'`. Default: the column of the
   * member's name, or else the one that differs only in case and separators, as `placed_at` does from `placedAt`.
   */
  readonly columns?: Readonly<Record<string, string | false>> | undefined;
}

const isName = (name: unknown): boolean => typeof name === 'string' && name !== '' && !name.includes('\0');

function destinationOf(table: string, options: PostgresOptions): Destination {
  const { schema, columns = {}, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown)
    throw invalidOption(`unknown option ${excerpt(unknown)}; postgresTarget takes schema and columns`);
  if (!isName(table)) throw invalidOption('postgresTarget needs the name of a table');
  if (schema !== undefined && !isName(schema)) throw invalidOption('option schema must be a name');
  const isObject = typeof columns === 'object' && columns !== null && !Array.isArray(columns);
  if (!isObject || !Object.values(columns).every((name) => name === false || isName(name))) {
    throw invalidOption(
      "option columns must give each member a column's name or false, as in { total: 'sum' }",
    );
  }
  return { table, schema, columns };
}

/**
 * A target that loads records into a table through `COPY`, in one transaction on one client of the pool. When the
 * server refuses a row, the error is a `TabularError` with the line of the input, and the server's error as `cause`.
 * An import with the option `part` is recorded in the table `tabulon_parts`, in the same transaction, and is not stored twice.
 *
 * @param table - The name as it is stored, without quotes. It may be `schema.table`.
 * @example
 * ```ts
 * await importRecords(Book, file('books.csv'), postgresTarget(pool, 'books'));
 * ```
 */
export function postgresTarget<T extends object>(
  pool: PostgresPool,
  table: string,
  options: PostgresOptions = {},
): ImportTarget<T> {
  // A `Client` has `connect` too, but would not be the import's alone.
  if (typeof pool?.connect !== 'function' || 'escapeIdentifier' in pool) {
    throw invalidOption('postgresTarget needs a Pool of the package pg');
  }
  const destination = destinationOf(table, options);
  return sessionTarget(() => new PostgresSession<T>(pool, destination));
}
