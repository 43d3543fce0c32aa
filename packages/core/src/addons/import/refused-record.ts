import { TabularError, type TabularErrorCode } from '../../errors/tabular-error.js';

/** What a target throws when it knows which record of a write is at fault. The import adds that record's line. */
export class RefusedRecord extends TabularError {
  readonly #record: unknown;

  constructor(code: TabularErrorCode, reason: string, record: unknown, cause?: unknown) {
    super(code, reason, { cause });
    this.#record = record;
  }

  /** The same error at its place in the input. `lines` has the line of each of `records`. */
  at(source: string | undefined, records: readonly unknown[], lines: readonly (number | undefined)[]): Error {
    const line = lines[records.indexOf(this.#record)];
    return new TabularError(this.code, this.reason, { source, line, cause: this.cause });
  }
}
