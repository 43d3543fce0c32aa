import { TabularError } from '../../errors/tabular-error.js';
import type { TabularSource } from '../../input/source.js';
import { guardSource } from '../../input/supply.js';
import type { CheckedOptions } from '../../model/column-keys.js';
import type { RecordType } from '../../model/handler.js';
import type { ReadOptions, RejectsLog } from '../../options/options.js';
import { invalidOption, resolveSettings } from '../../options/settings.js';
import { createDecoder } from '../../read/read-records.js';
import { StreamingReader } from '../../read/record-reader.js';
import type { ResumedPart } from '../../read/resumption.js';
import { hashFirstRows } from './first-rows.js';
import type { ImportTarget } from './import-target.js';
import { LEDGER, type Ledger } from './ledger.js';
import { claimOf, PartImport } from './part-import.js';
import { RefusedRecord } from './refused-record.js';
import { rowMarker } from './row-hashes.js';
import { SHARED, takeTurn } from './turns.js';

/** The options for reading, and the size of a batch. */
export interface ImportOptions extends Omit<ReadOptions, 'reuse'> {
  /** How many records each call of the target's `writeBatch` takes. Default: 1,000. */
  readonly batchSize?: number | undefined;
  /**
   * With `part` and a target that records parts: those with one id are one import, and those with different ids are
   * not. Default: the source tells, by its name and its first rows.
   */
  readonly importId?: string | undefined;
}

/** What became of the rows. `rows` is the sum of `written`, `skipped`, `rejected` and `failed`. */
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
  /** How many of `written` an earlier import of the same `part` had stored, if any. They were not stored again. */
  readonly alreadyWritten?: number;
}

/** What a job of a queue adds to its import. */
interface Delivery {
  readonly submission?: string;
  /** Sees each error of a bad row, whoever decides to pass it over. */
  readonly onBadRow?: (error: TabularError) => void;
}

/** Counts the bad rows, and puts their errors to the target, whose answer the reader's own hook could not await. */
class BadRows implements RejectsLog {
  count = 0;
  readonly undecided: TabularError[] = [];

  constructor(
    private readonly target: Pick<ImportTarget<never>, 'onError'>,
    private readonly log: RejectsLog | undefined,
    private readonly onBadRow: Delivery['onBadRow'],
  ) {}

  add(errors: readonly TabularError[]): void {
    this.count++;
    this.log?.add(errors);
    for (const error of errors) this.onBadRow?.(error);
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

export function checkImportId(importId: unknown): void {
  if (importId !== undefined && (typeof importId !== 'string' || !importId))
    throw invalidOption('option importId must be a string that is not empty');
}

export function checkArguments<T>(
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
export function importRecords<T, Type extends RecordType<T> = never, Given = never>(
  type: RecordType<T> | Type,
  source: TabularSource,
  target: ImportTarget<T>,
  options?: CheckedOptions<ImportOptions, Type, Given>,
): Promise<ImportResult>;
export function importRecords<T>(
  type: RecordType<T>,
  source: TabularSource,
  target: ImportTarget<T>,
  options: ImportOptions = {},
): Promise<ImportResult> {
  return runImport(type, source, target, options, {});
}

export async function runImport<T>(
  type: RecordType<T>,
  source: TabularSource,
  target: ImportTarget<T>,
  options: ImportOptions,
  { submission, onBadRow }: Delivery,
): Promise<ImportResult> {
  const { batchSize, importId, ...reading } = options;
  const { signal, rejects, onError, part } = reading;
  guardSource(source, options, () => {
    checkArguments(target, batchSize, reading);
    checkImportId(importId);
    if (importId && !part) throw invalidOption('option importId needs the option part');
  });
  const size = target.writeBatch ? (batchSize ?? 1000) : 1;
  const badRows = new BadRows(target, rejects, onBadRow);
  const mayGoOn = target.onError ?? onError ?? rejects;
  const decoder = guardSource(source, options, () =>
    createDecoder(type, { ...reading, rejects: mayGoOn && badRows }),
  );
  const reader = new StreamingReader(decoder, source);
  const batch: T[] = [];
  const lines: (number | undefined)[] = [];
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

  const enqueue = (record: T, line: number | undefined): void => {
    batch.push(record);
    lines.push(line);
  };

  const claimPart = async (ledger: Ledger): Promise<PartImport<T>> => {
    if (reading.take !== undefined)
      throw invalidOption('option take does not apply to a part that the target records as done');
    const firstRows = await hashFirstRows(type, source, reading);
    const claim = claimOf(part as ResumedPart, {
      importId,
      name: nameOf(source, reading),
      firstRows,
      submission,
    });
    return new PartImport(ledger, claim, await ledger.claim(claim), ({ record, line }) =>
      enqueue(record, line),
    );
  };

  const headers = await reader.readHeaders();
  // Held over all hooks, as a `rollback` that came before or after this import's turn would end another's transaction.
  const shared = (target as { [SHARED]?: object })[SHARED];
  const passOn = shared && (await takeTurn(shared));
  try {
    await target.begin?.(headers);
    const ledger = part && (target as { [LEDGER]?: () => Ledger | undefined })[LEDGER]?.();
    const once = ledger && (await claimPart(ledger));
    const markRow = rowMarker(decoder);
    for await (const record of reader) {
      if (once) once.add({ record, line: reader.line, ...markRow() });
      else enqueue(record, reader.line);
      if (badRows.undecided.length) await badRows.decide();
      while (batch.length >= size) await write(batch.splice(0, size), lines.splice(0, size));
    }
    await badRows.decide();
    once?.end();
    if (batch.length) await write(batch, lines);
    const unstored = (await target.countSkipped?.()) ?? 0;
    const now = { written: taken - unstored, skipped: unstored, failed };
    const all = once ? await once.record(now) : now;
    signal?.throwIfAborted();
    await target.commit?.();
    const rejected = badRows.count;
    const { written, skipped, ...rest } = all;
    return { rows: written + skipped + rejected + rest.failed, written, skipped, rejected, ...rest };
  } catch (error) {
    await reader.close().catch(() => {});
    await rollBack(target, error);
    throw error;
  } finally {
    passOn?.();
  }
}
