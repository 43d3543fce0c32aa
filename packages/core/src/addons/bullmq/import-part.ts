import type { TabularError } from '../../errors/tabular-error.js';
import type { TabularSource } from '../../input/source.js';
import type { RecordType } from '../../model/handler.js';
import type { TabularWarning } from '../../options/options.js';
import { type ImportOptions, runImport } from '../import/import-records.js';
import type { ImportTarget } from '../import/import-target.js';
import { type ImportSummary, type JobData, KEPT, type StoredError, storedError } from './jobs.js';

/** Imports the part of a job, and keeps its first errors and warnings. `given` are the worker's own options. */
export async function importPart<T>(
  type: RecordType<T>,
  source: TabularSource,
  target: ImportTarget<T>,
  { part, options, skipBadRows, submission }: JobData,
  given: ImportOptions,
): Promise<ImportSummary> {
  const errors: StoredError[] = [];
  const warnings: TabularWarning[] = [];
  const reading: ImportOptions = {
    ...given,
    ...options,
    part,
    onError: given.onError ?? (skipBadRows ? () => {} : undefined),
    onWarning(warning) {
      if (warnings.length < KEPT) warnings.push(warning);
      given.onWarning?.(warning);
    },
  };
  const onBadRow = (error: TabularError): void =>
    void (errors.length < KEPT && errors.push(storedError(error)));
  const counts = await runImport(type, source, target, reading, { submission, onBadRow });
  return { alreadyWritten: 0, ...counts, errors, warnings };
}
