import { RefusedRecord } from '../import/refused-record.js';
import type { Session } from '../import/session-target.js';
import { Connection } from './connection.js';
import { type CopyData, copyDataOf } from './copy-data.js';
import { KeySequence } from './key-sequence.js';
import { isServerError, type PoolClient, type PostgresPool, type ServerError } from './pool.js';
import { PostgresLedger } from './postgres-ledger.js';
import { describeRefusal, indexOfRefused, isAboutRow } from './refused-row.js';
import { type ColumnChoices, type Row, RowEncoder } from './row-encoder.js';
import { describeTable, type Table } from './table.js';

const SAVEPOINT = 'SAVEPOINT tabulon_batch';
/** Defaults are fetched as text, which in other styles has too few digits, or a zone such as the ambiguous `IST`. */
const EXACT_TEXT = 'SET LOCAL DateStyle = ISO; SET LOCAL extra_float_digits = 3';

/** Which table an import goes into, and how. */
export interface Destination {
  readonly table: string;
  readonly schema: string | undefined;
  readonly columns: ColumnChoices;
}

/** One import: a transaction with a `COPY` for each batch, after a savepoint that makes the batch all or nothing. */
export class PostgresSession<T extends object> implements Session<T> {
  fatalError: unknown = undefined;
  ledger!: PostgresLedger;
  private connection!: Connection;
  private table!: Table;
  private encoder!: RowEncoder;
  /** By the index of the column. */
  private readonly sequences = new Map<number, KeySequence>();

  constructor(
    private readonly pool: PostgresPool,
    private readonly destination: Destination,
  ) {}

  async begin(): Promise<void> {
    const { table, schema, columns } = this.destination;
    const { query } = (this.connection = new Connection((await this.pool.connect()) as PoolClient));
    await query(`BEGIN; ${EXACT_TEXT}; ${SAVEPOINT}`);
    this.table = await describeTable(query, table, schema);
    this.encoder = new RowEncoder(this.table, columns);
    this.ledger = new PostgresLedger(query, this.table, (first) => this.restart(first));
    this.table.columns.forEach(({ name, hasSequence }, index) => {
      if (hasSequence) this.sequences.set(index, new KeySequence(query, this.table.sql, name));
    });
  }

  async write(records: readonly T[]): Promise<number> {
    const rows = this.encode(records);
    const keys = [...this.sequences].map(([index, sequence]) => ({
      sequence,
      given: rows.map((row) => row[index]),
    }));
    let data: CopyData | undefined;
    try {
      for (const { sequence, given } of keys) await sequence.beforeWrite(given);
      data = await copyDataOf(this.connection.query, this.table, rows);
      const stored = await this.connection.copy(
        `${data.statement}; RELEASE ${SAVEPOINT}; ${SAVEPOINT}`,
        data.lines,
      );
      for (const { sequence, given } of keys) sequence.afterWrite(given);
      return rows.length - stored;
    } catch (error) {
      throw await this.recover(error, records, data);
    }
  }

  async commit(): Promise<void> {
    for (const sequence of this.sequences.values()) await sequence.beforeCommit();
    await this.connection.query('COMMIT');
    this.connection.release();
  }

  async rollback(): Promise<void> {
    const connection = this.connection as Connection | undefined;
    // A connection that cannot roll back is closed, which has the same effect.
    await connection?.query('ROLLBACK').catch((error: unknown) => (connection.failure ??= error));
    connection?.release();
  }

  /** At any stricter level, a part would not see the ledger's entries that were committed while it waited. */
  private async restart(first: () => Promise<void>): Promise<void> {
    await this.connection.query(`COMMIT; BEGIN ISOLATION LEVEL READ COMMITTED; ${EXACT_TEXT}`);
    await first();
    await this.connection.query(SAVEPOINT);
  }

  private encode(records: readonly T[]): Row[] {
    try {
      return records.map((record) => this.encoder.encode(record));
    } catch (error) {
      if (!(error instanceof RefusedRecord)) this.fatalError = error;
      throw error;
    }
  }

  private async undo(): Promise<void> {
    await this.connection.query(`ROLLBACK TO ${SAVEPOINT}`);
  }

  /** Takes a failed batch back, and gives the error to report for it. */
  private async recover(error: unknown, records: readonly T[], data: CopyData | undefined): Promise<unknown> {
    try {
      await this.undo();
      if (!data || !isAboutRow(error)) return error;
      const { name } = this.table;
      const index = await indexOfRefused(error, name, records.length, (start, end) =>
        this.tryRows(data, start, end),
      );
      const record = index === undefined ? undefined : records[index];
      return new RefusedRecord('INVALID_RECORD', describeRefusal(error, name), record, error);
    } catch {
      return (this.fatalError = error);
    }
  }

  private async tryRows(data: CopyData, start: number, end: number): Promise<ServerError | undefined> {
    try {
      await this.connection.copy(data.statement, data.lines.slice(start, end));
      return undefined;
    } catch (error) {
      if (isServerError(error)) return error;
      throw error;
    } finally {
      await this.undo();
    }
  }
}
