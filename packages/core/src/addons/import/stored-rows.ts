import type { Claim, Entry } from './ledger.js';
import { Digest, type RowMark } from './row-hashes.js';

interface Run {
  readonly entry: Entry;
  /** Whether records that are not stored may come before it. */
  readonly followsGap: boolean;
  /** The offset before which it cannot start, which is known while the source is unchanged. */
  readonly from: number;
}

/**
 * Finds the records of stored parts among those that are read, and lets the others through. Each part must come whole
 * and in its order, but the gaps between them may have grown or shrunk, as when a bad row was corrected or removed. A
 * part is taken to start where its first records do; its digest then proves it.
 */
export class StoredRows<Row extends RowMark> {
  private readonly runs: Run[];
  private next = 0;
  /** The rows that may turn out to open the next run. */
  private readonly held: Row[] = [];
  /** Of the run that is being passed over. */
  private digest: Digest | undefined = undefined;

  /** @param missing - Makes the error for a stored part that is not there as it was. */
  constructor(
    entries: readonly Entry[],
    claim: Claim,
    private readonly letThrough: (row: Row) => void,
    private readonly missing: (entry: Entry) => Error,
  ) {
    this.runs = entries
      .filter(({ records }) => records > 0)
      .map((entry, index, all) => ({
        entry,
        followsGap: index ? all[index - 1].stop !== entry.start : entry.record !== claim.record,
        from: entry.source === claim.source ? entry.start : 0,
      }));
  }

  add(row: Row): void {
    if (this.next === this.runs.length || row.offset < this.runs[this.next].from) this.letThrough(row);
    else if (this.digest) this.passOver(row);
    else this.seek(row);
  }

  /** Called after the last row. */
  end(): void {
    if (this.next < this.runs.length) throw this.missing(this.runs[this.next].entry);
  }

  private seek(row: Row): void {
    const { held } = this;
    const { entry, followsGap } = this.runs[this.next];
    held.push(row);
    while (!held.every(({ hash }, index) => hash === entry.opening[index])) {
      if (!followsGap) throw this.missing(entry);
      this.letThrough(held.shift()!);
    }
    if (held.length < entry.opening.length) return;
    this.digest = new Digest();
    for (const opener of held.splice(0)) this.passOver(opener);
  }

  private passOver({ hash }: Row): void {
    const { entry } = this.runs[this.next];
    const digest = this.digest!;
    digest.add(hash);
    if (digest.count < entry.records) return;
    if (String(digest) !== entry.digest) throw this.missing(entry);
    this.digest = undefined;
    this.next++;
  }
}
