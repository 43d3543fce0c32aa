// The table `tabulon_parts`, beside the one that is loaded. Users keep it, so its columns may only be added to.
import { TabularError } from '../../errors/tabular-error.js';
import type { Query } from './key-sequence.js';
import { isServerError } from './pool.js';
import type { Table } from './table.js';

/** The first half of each advisory lock's key. */
export const Lock = { Create: 0x74616230, Part: 0x74616231, Commit: 0x74616232 } as const;

/** A `regclass` follows a table through a new name or a dump, and is another for a table that is made anew. */
const COLUMNS = `target regclass, source text, start bigint, stop bigint, record bigint NOT NULL, import_id text, name text, first_rows bigint[], submission text, contents jsonb NOT NULL, stored_at timestamptz NOT NULL DEFAULT now(), PRIMARY KEY (target, source, start)`;

export const ledgerOf = ({ schemaSql }: Table): string => `${schemaSql}.tabulon_parts`;

/** Waits for a lock, and holds it until the transaction ends. */
export async function lock(query: Query, kind: number, key: number): Promise<void> {
  await query('SELECT pg_advisory_xact_lock($1::int, $2::int)', [kind, key | 0]);
}

export async function createLedger(query: Query, table: Table): Promise<void> {
  const ledger = ledgerOf(table);
  // `IF NOT EXISTS` needs the right to create even where the table exists, and fails beside another that is creating it.
  if ((await query('SELECT WHERE to_regclass($1) IS NOT NULL', [ledger])).length) return;
  await lock(query, Lock.Create, 0);
  try {
    await query(`CREATE TABLE IF NOT EXISTS ${ledger} (${COLUMNS})`);
  } catch (error) {
    if (!isServerError(error) || error.code !== '42501') throw error;
    throw new TabularError(
      'INVALID_SINK',
      `parts are recorded in ${ledger}, which this user may not create; have it made, and grant SELECT, INSERT and DELETE on it: CREATE TABLE ${ledger} (${COLUMNS})`,
      { cause: error },
    );
  }
}

/**
 * Drops the entries of a table that has been emptied. Rows and entries are committed together, so one statement sees
 * both or neither. Those of the running submission stay: its rows may have been moved on, as from a staging table.
 */
export async function forgetIfEmptied(
  query: Query,
  table: Table,
  submission: string | undefined,
): Promise<void> {
  if (!table.showsItsRows) return;
  const ledger = ledgerOf(table);
  const earlier = 'target = $1::regclass AND (submission = $2) IS NOT TRUE';
  await query(
    `DELETE FROM ${ledger} WHERE ${earlier} AND CASE
      WHEN EXISTS (SELECT FROM ${ledger} WHERE ${earlier} AND contents->>'written' <> '0')
      THEN NOT EXISTS (SELECT FROM ${table.sql})
    END`,
    [table.sql, submission],
  );
}
