import { hashBytes } from '../../text/hash.js';
import { encoder } from '../../text/utf8.js';
import { type Claim, type Contents, type Entry, type Ledger, PartConflict } from '../import/ledger.js';
import type { Query } from './key-sequence.js';
import { createLedger, forgetIfEmptied, ledgerOf, Lock, lock } from './ledger-table.js';
import type { Table } from './table.js';

/** So that the server ends the transaction of a machine that has vanished in about two minutes, and not in hours. */
const KEEP_ALIVE =
  'SET LOCAL tcp_keepalives_idle = 60; SET LOCAL tcp_keepalives_interval = 10; SET LOCAL tcp_keepalives_count = 6';

/** The same first row, or half of the first rows, as the very first may be the one that was corrected, added or removed. */
const STARTS_ALIKE = `first_rows && $7::bigint[] AND (
  first_rows[1] = ($7::bigint[])[1]
  OR 2 * (SELECT count(*) FROM unnest(first_rows) hash WHERE hash = ANY ($7::bigint[])) >= cardinality(first_rows)
)`;

/**
 * Another source is an earlier state of this one if it has the same `importId`. Without one, two of three must hold: it
 * has the same name, it starts alike, its import is unfinished. So a corrected file is known under a new name, or with
 * a new start, and tomorrow's file of the same name is new. The result is text, for any type parsers.
 */
const findEntries = (ledger: string): string => `
  WITH earlier AS (
    SELECT source FROM ${ledger}
    WHERE target = $1::regclass AND source <> $2
      AND (import_id = $5 OR $5 IS NULL AND import_id IS NULL AND (name = $6 OR ${STARTS_ALIKE}))
    GROUP BY source
    HAVING $5 IS NOT NULL OR bool_or(name = $6 AND ${STARTS_ALIKE}) OR NOT (
      min(record) = 1 AND bool_or(stop IS NULL) AND coalesce(sum(stop - start), 0) = max(start) - min(start)
    )
  )
  SELECT (contents || jsonb_build_object('source', source, 'start', start, 'stop', stop, 'record', record))::text AS entry
  FROM ${ledger}
  WHERE target = $1::regclass AND (
    source IN (SELECT source FROM earlier)
    OR source = $2 AND (stop IS NULL OR stop > $3) AND ($4::bigint IS NULL OR start < $4)
  )
  ORDER BY start, source`;

const hashOf = (...texts: unknown[]): number => hashBytes(encoder.encode(texts.join()));
const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/**
 * The ledger of one import. Parts are written side by side, and take turns only to commit: then each checks that no
 * other has stored its records in the meantime.
 */
export class PostgresLedger implements Ledger {
  private claimed!: Claim;
  private entries: readonly Entry[] = [];

  /** @param restart - Commits, and begins a transaction in which `first` runs where no failed batch can undo it. */
  constructor(
    private readonly query: Query,
    private readonly table: Table,
    private readonly restart: (first: () => Promise<void>) => Promise<void>,
  ) {}

  get howToForget(): string {
    const sources = [...new Set(this.entries.map(({ source }) => literal(source)))].join(', ');
    return `run DELETE FROM ${ledgerOf(this.table)} WHERE target = ${literal(this.table.sql)}::regclass AND source IN (${sources})`;
  }

  async claim(claim: Claim): Promise<readonly Entry[]> {
    const { query, table } = this;
    this.claimed = claim;
    // Committed at once, as other parts would otherwise wait for all of this one.
    await this.restart(async () => {
      await createLedger(query, table);
      await forgetIfEmptied(query, table, claim.submission);
    });
    await this.restart(async () => {
      await query(KEEP_ALIVE);
      await lock(query, Lock.Part, hashOf(table.sql, claim.source, claim.start));
    });
    return (this.entries = await this.find());
  }

  async record(contents: Contents): Promise<void> {
    const { query, table, entries } = this;
    const { source, start, stop, record, importId, name, firstRows, submission } = this.claimed;
    const ledger = ledgerOf(table);
    await lock(query, Lock.Commit, hashOf(table.sql));
    if (JSON.stringify(await this.find()) !== JSON.stringify(entries))
      throw new PartConflict('another import of this source stored parts meanwhile; import it again', name);
    if (entries.length) {
      await query(
        `DELETE FROM ${ledger} WHERE target = $1::regclass AND (source, start) IN (SELECT * FROM unnest($2::text[], $3::bigint[]))`,
        [table.sql, entries.map((entry) => entry.source), entries.map((entry) => entry.start)],
      );
    }
    await query(
      `INSERT INTO ${ledger} (target, source, start, stop, record, import_id, name, first_rows, submission, contents)
      VALUES ($1::regclass, $2, $3, $4, $5, $6, $7, $8, $9, $10)`,
      [
        table.sql,
        source,
        start,
        stop,
        record,
        importId,
        name,
        firstRows,
        submission,
        JSON.stringify(contents),
      ],
    );
  }

  private async find(): Promise<Entry[]> {
    const { source, start, stop, importId, name, firstRows } = this.claimed;
    const parameters = [this.table.sql, source, start, stop, importId, name, firstRows];
    const rows = await this.query<{ entry: string }>(findEntries(ledgerOf(this.table)), parameters);
    return rows.map(({ entry }) => JSON.parse(entry) as Entry);
  }
}
