// What a target needs so that a part which is imported twice is stored once.
import { TabularError } from '../../errors/tabular-error.js';

/** The key under which a target, and each copy that is spread from it, gives the ledger of its open transaction. */
export const LEDGER = /* @__PURE__ */ Symbol.for('tabulon.import.ledger');

/** Where a part lies in its source. */
export interface Span {
  /** The offset of its first row, or 0 for a whole source. */
  readonly start: number;
  /** The `start` of the next part, or `null` for the last. */
  readonly stop: number | null;
  /** The number of its first record. */
  readonly record: number;
}

/** A part that is about to be imported. */
export interface Claim extends Span {
  /** The same for all parts of one state of one source, however it is cut. */
  readonly source: string;
  readonly importId: string | undefined;
  /** With `firstRows`, it tells that a source is another state of an earlier one. */
  readonly name: string | undefined;
  /** The different hashes among the source's first records, each with its header. */
  readonly firstRows: readonly number[];
  /** The same for all deliveries that come of one submission. */
  readonly submission: string | undefined;
}

/** What a part held, and what became of it. The hashes are stored, so they must never change. */
export interface Contents {
  /** How many good records it had. */
  readonly records: number;
  readonly written: number;
  readonly failed: number;
  /** The hashes of its first records, by which it is found again. */
  readonly opening: readonly number[];
  /** A hash of all its records. */
  readonly digest: string;
}

/** A part that is stored. */
export interface Entry extends Span, Contents {
  readonly source: string;
}

/** The stored parts of one table, within an import's transaction. */
export interface Ledger {
  /**
   * Waits for any other import of the same part. Then it gives, in order, the entries that may hold the part's records:
   * those of its source that overlap it, and all those of that source's earlier states.
   */
  claim(claim: Claim): Promise<readonly Entry[]>;
  /** Puts the part in the place of those entries. It throws a `PartConflict` if they are no longer the same. */
  record(contents: Contents): Promise<void>;
  /** How a user drops those entries. */
  readonly howToForget: string;
}

/** Some of a part's records may be stored, and only a reading of the whole source can tell which. */
export class PartConflict extends TabularError {
  constructor(reason: string, source: string | undefined) {
    super('INVALID_STATE', reason, { source });
  }
}
