import { TabularError } from '../../errors/tabular-error.js';
import type { TabularSource } from '../../input/source.js';
import { guardSource } from '../../input/supply.js';
import type { ForMembers, Revealing } from '../../model/column-keys.js';
import type { RecordType } from '../../model/handler.js';
import type { ReadOptions, RejectsLog } from '../../options/options.js';
import { invalidOption, resolveSettings } from '../../options/settings.js';
import { readRecords } from '../../read/read-records.js';
import type { ImportTarget } from './import-target.js';
import { RefusedRecord } from './refused-record.js';
import { SHARED, takeTurn } from './turns.js';

/** The options for reading, and the size of a batch. */
export interface ImportOptions extends Omit<ReadOptions, 'reuse'> {
  /** How many records each call of the target's `writeBatch` takes. Default: 1,000. */
  readonly batchSize?: number | undefined;
}

/** What became of the rows. `rows` is the sum of the others. */
export interface ImportResult {
  /** The rows that were read, good and bad. */
  readonly rows: number;
  /** The records that the target stored. */
  readonly written: number;
  /** The records that the target chose not to store, such as those it had already. */
  readonly skipped: number;
  /** The bad rows that were passed over. */
  readonly rejected: number;
  /** The records of the failed writes that the target went on after. */
  readonly failed: number;
}

/** Counts the bad rows, and puts their errors to the target, whose answer the reader's own hook could not await. */
class BadRows implements RejectsLog {
  count = 0;
  readonly undecided: TabularError[] = [];

  constructor(
    private readonly target: Pick<ImportTarget<never>, 'onError'>,
    private readonly log: RejectsLog | undefined,
  ) {}

  add(errors: readonly TabularError[]): void {
    this.count++;
    this.log?.add(errors);
    if (this.target.onError) for (const error of errors) this.undecided.push(error);
  }

  async decide(): Promise<void> {
    for (const error of this.undecided.splice(0)) {
      if ((await this.target.onError!(error, [])) !== true) throw error;
    }
  }

  async flush(): Promise<void> {
    await this.decide();
    await this.log?.flush(false);
  }

  close(): void | Promise<void> {
    return this.log?.close(false);
  }
}

function checkArguments<T>(
  target: ImportTarget<T>,
  batchSize: number | undefined,
  options: ReadOptions,
): void {
  if (typeof (target?.writeBatch ?? target?.write) !== 'function') {
    throw new TabularError('INVALID_SINK', 'the target of an import needs a write or a writeBatch method');
  }
  if (resolveSettings(options).reuse) throw invalidOption('option reuse does not apply to an import');
  if (batchSize === undefined) return;
  if (!Number.isInteger(batchSize) || batchSize < 1) {
    throw invalidOption('option batchSize must be a whole number from 1');
  }
  if (!target.writeBatch) throw invalidOption('option batchSize needs a target with a writeBatch method');
}

/** What the reader's own errors call the source. */
function nameOf(source: TabularSource, options: ReadOptions): string | undefined {
  const { name, path } = source as { name?: unknown; path?: unknown };
  return [options.name, name, path].find((given) => typeof given === 'string');
}

async function goesOn<T>(target: ImportTarget<T>, error: unknown, records: readonly T[]): Promise<boolean> {
  return (await target.canGoOn?.()) !== false && (await target.onError?.(error, records)) === true;
}

async function rollBack<T>(target: ImportTarget<T>, error: unknown): Promise<void> {
  try {
    await target.rollback?.(error);
  } catch (failure) {
    throw new AggregateError([error, failure], 'the import failed, and so did its rollback', {
      cause: failure,
    });
  }
}

/**
 * Streams the records of a source into a target: `begin`, the writes, then `commit`, or else `rollback` and the
 * error. Reading waits for each write. A bad row is an error, unless `onError` or `rejects` takes it or the target
 * decides to go on.
 *
 * @example
 * ```ts
 * const { written } = await importRecords(Book, file('books.csv'), { writeBatch: (books) => save(books) });
 * ```
 */
export function importRecords<T, Members = unknown, Keys extends PropertyKey = string>(
  type: RecordType<T> | Revealing<T, Members>,
  source: TabularSource,
  target: ImportTarget<T>,
  options?: ForMembers<ImportOptions, Members, Keys>,
): Promise<ImportResult>;
export async function importRecords<T>(
  type: RecordType<T>,
  source: TabularSource,
  target: ImportTarget<T>,
  options: ImportOptions = {},
): Promise<ImportResult> {
  const { batchSize, ...reading } = options;
  guardSource(source, options, () => checkArguments(target, batchSize, reading));
  const { signal, rejects, onError } = reading;
  const size = target.writeBatch ? (batchSize ?? 1000) : 1;
  const badRows = new BadRows(target, rejects);
  const mayGoOn = target.onError ?? onError ?? rejects;
  const reader = readRecords(type, source, { ...reading, rejects: mayGoOn && badRows });
  let taken = 0;
  let failed = 0;

  const write = async (records: readonly T[], lines: readonly (number | undefined)[]): Promise<void> => {
    signal?.throwIfAborted();
    try {
      await (target.writeBatch ? target.writeBatch([...records]) : target.write!(records[0]));
      taken += records.length;
    } catch (thrown) {
      const error =
        thrown instanceof RefusedRecord ? thrown.at(nameOf(source, reading), records, lines) : thrown;
      if (signal?.aborted || !(await goesOn(target, error, records))) throw error;
      failed += records.length;
    }
  };

  const headers = await reader.readHeaders();
  // Held over all hooks, as a `rollback` that came before or after this import's turn would end another's transaction.
  const shared = (target as { [SHARED]?: object })[SHARED];
  const passOn = shared && (await takeTurn(shared));
  try {
    await target.begin?.(headers);
    const batch: T[] = [];
    const lines: (number | undefined)[] = [];
    for await (const record of reader) {
      lines.push(reader.line);
      if (badRows.undecided.length) await badRows.decide();
      if (batch.push(record) === size) await write(batch.splice(0), lines.splice(0));
    }
    await badRows.decide();
    if (batch.length) await write(batch, lines);
    const skipped = (await target.countSkipped?.()) ?? 0;
    signal?.throwIfAborted();
    await target.commit?.();
    const rejected = badRows.count;
    return { rows: taken + failed + rejected, written: taken - skipped, skipped, rejected, failed };
  } catch (error) {
    await reader.close().catch(() => {});
    await rollBack(target, error);
    throw error;
  } finally {
    passOn?.();
  }
}
