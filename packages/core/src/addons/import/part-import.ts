import { TabularError } from '../../errors/tabular-error.js';
import { sortedJson } from '../../options/part.js';
import type { ResumedPart } from '../../read/resumption.js';
import { type Claim, type Entry, type Ledger, PartConflict } from './ledger.js';
import { Digest, type RowMark } from './row-hashes.js';
import { StoredRows } from './stored-rows.js';

/** What became of good records. */
export interface Counts {
  readonly written: number;
  readonly skipped: number;
  readonly failed: number;
}

/** A record, with what its row is known by. */
export interface HashedRecord<T> extends RowMark {
  readonly record: T;
  readonly line: number | undefined;
}

/** A part is known by its rows' offsets. Its other members, such as the bytes that it fetches, depend on chunks. */
export function claimOf(
  { resume, record, source }: ResumedPart,
  marks: Pick<Claim, 'importId' | 'name' | 'firstRows' | 'submission'>,
): Claim {
  return {
    ...marks,
    // A `File` that is uploaded again has the time of its upload, and must not count as another source.
    source: sortedJson({
      ...source,
      lastModified: undefined,
      importId: marks.importId,
      firstRow: marks.firstRows[0],
    }),
    start: resume?.place.offset ?? 0,
    stop: resume?.stop ?? null,
    record,
  };
}

/**
 * The import of a part into a target that has a ledger. A part that is stored is read again all the same: that proves
 * it to be the one that was stored, and gives its bad rows to whoever takes them.
 */
export class PartImport<T> {
  private readonly digest = new Digest();
  private readonly stored: StoredRows<HashedRecord<T>>;

  /** @param write - Takes each record that is not stored yet. */
  constructor(
    private readonly ledger: Ledger,
    private readonly claim: Claim,
    private readonly entries: readonly Entry[],
    write: (row: HashedRecord<T>) => void,
  ) {
    const { source, start, stop, name } = claim;
    const isWhole = start === 0 && stop === null;
    const other = entries.find(
      (each) => each.source !== source || each.start !== start || each.stop !== stop,
    );
    if (other && !isWhole) {
      const how =
        other.source === source ? 'that were cut in other places' : 'of an earlier state of this source';
      throw new PartConflict(
        `the table has parts ${how}; import the source as one part, with a partBytes above its size, which stores only the rows that are missing; ${this.otherWays}`,
        name,
      );
    }
    this.stored = new StoredRows(entries, claim, write, (entry) => this.changed(entry));
  }

  add(row: HashedRecord<T>): void {
    this.digest.add(row.hash);
    this.stored.add(row);
  }

  /** Called after the last record, before the last write. */
  end(): void {
    this.stored.end();
  }

  /** Takes the counts of what has been written now, and gives those of the whole part. */
  async record(now: Counts): Promise<Counts & { alreadyWritten?: number }> {
    const { count: records, opening } = this.digest;
    const before = (name: 'written' | 'failed'): number =>
      this.entries.reduce((sum, entry) => sum + entry[name], 0);
    const alreadyWritten = before('written');
    const written = now.written + alreadyWritten;
    const failed = now.failed + before('failed');
    // A checkpoint at the end of a part holds nothing, and its start is that of the next part.
    if (this.claim.start !== this.claim.stop)
      await this.ledger.record({ records, written, failed, opening, digest: String(this.digest) });
    return {
      written,
      skipped: records - written - failed,
      failed,
      ...(alreadyWritten && { alreadyWritten }),
    };
  }

  private get otherWays(): string {
    return `to store it all as new rows, give it an importId of its own; to start over, remove the earlier rows and ${this.ledger.howToForget}`;
  }

  private changed({ record, records }: Entry): TabularError {
    return new TabularError(
      'INVALID_STATE',
      `the ${records} records from number ${record} on were stored by an earlier import, and this source does not have them as they were; change only rows that are not stored; ${this.otherWays}`,
      { source: this.claim.name },
    );
  }
}
