/**
 * Where `importRecords` puts records. It has `write` or `writeBatch`; the rest is optional. Any method may return a
 * promise, and nothing else is called until that has settled.
 */
export interface ImportTarget<T> {
  /** Called once the header has been read and found to fit. `headers` is `undefined` where there is none. */
  begin?(headers: readonly string[] | undefined): unknown;
  /** Takes one record. */
  write?(record: T): unknown;
  /** Takes up to `batchSize` records, in an array that is the target's to keep. It is preferred to `write`. */
  writeBatch?(records: T[]): unknown;
  /**
   * Called after a failed write, before `onError`. `false` says that the target cannot go on, as when the database
   * has ended the transaction: the import fails with the write's error, and `onError` is not asked.
   */
  canGoOn?(): boolean | Promise<boolean>;
  /** Called after the last write: how many of the records it took and chose not to store. */
  countSkipped?(): number | Promise<number>;
  /** Called last, when all went well. */
  commit?(): unknown;
  /** Called last on any error or abort from `begin` on, a failed `commit` included. */
  rollback?(error: unknown): unknown;
  /**
   * Gives `true` to go on after an error; anything else rolls the import back. `records` are those of a failed
   * write, and are empty for an error of a bad row, which is a `TabularError`.
   */
  onError?(error: unknown, records: readonly T[]): boolean | Promise<boolean>;
}
