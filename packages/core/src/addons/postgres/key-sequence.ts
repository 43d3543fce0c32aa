/** Runs a statement, and gives its rows. */
export type Query = <Row>(sql: string, parameters?: unknown[]) => Promise<Row[]>;

/** Only forwards, and only where the user may. A sequence that was never used or was restarted has no last value. */
const ADVANCE = `
  SELECT CASE
    WHEN NOT has_sequence_privilege(seqrelid, 'UPDATE') OR NOT has_sequence_privilege(seqrelid, 'USAGE, SELECT') THEN NULL
    WHEN $3::numeric >= coalesce(pg_sequence_last_value(seqrelid)::numeric + 1, nextval(seqrelid))
      THEN setval(seqrelid, $3::numeric::bigint)
  END
  FROM pg_catalog.pg_sequence
  WHERE seqrelid = pg_get_serial_sequence($1, $2)::regclass AND seqincrement > 0 AND $3::numeric <= seqmax`;

function highestOf(keys: readonly unknown[], start: bigint): bigint {
  return keys.reduce<bigint>((highest, key) => {
    const text = String(key);
    return /^\d+$/.test(text) && BigInt(text) > highest ? BigInt(text) : highest;
  }, start);
}

/**
 * Keeps the sequence of a serial or identity column ahead of the keys that records bring, as SQLite and MySQL do by
 * themselves. No rollback moves a sequence back, so it is moved as late as can be.
 */
export class KeySequence {
  private highestStored = 0n;
  private reached = 0n;

  /** @param table - The table's name as SQL, in quotes. */
  constructor(
    private readonly query: Query,
    private readonly table: string,
    private readonly column: string,
  ) {}

  /** Takes the keys of a batch, of which those that are to be generated are `null` or `undefined`. */
  async beforeWrite(keys: readonly unknown[]): Promise<void> {
    if (keys.some((key) => key == null)) await this.advanceTo(highestOf(keys, this.highestStored));
  }

  afterWrite(keys: readonly unknown[]): void {
    this.highestStored = highestOf(keys, this.highestStored);
  }

  beforeCommit(): Promise<void> {
    return this.advanceTo(this.highestStored);
  }

  private async advanceTo(key: bigint): Promise<void> {
    if (key <= this.reached) return;
    await this.query(ADVANCE, [this.table, this.column, String(key)]);
    this.reached = key;
  }
}
