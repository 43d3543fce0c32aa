// Which failures are tried again.
import { type Job, UnrecoverableError } from 'bullmq';
import { TabularError } from '../../errors/tabular-error.js';
import { PartConflict } from '../import/ledger.js';
import { type JobData, type StoredError, storedError } from './jobs.js';

/** The classes of SQLSTATE for bad data, a broken constraint, a trigger's refusal and a wrong statement; and SQLite's. */
const REFUSAL = /^(?:(?:0A|22|23|27|42|44|P0)[0-9A-Z]{3}$|SQLITE_(?:CONSTRAINT|MISMATCH|TOOBIG))/;

/** Whether the same part would fail in the same way again. What is not known to is tried again. */
function isLasting(error: unknown, depth: number = 0): boolean {
  if (typeof error !== 'object' || !error || depth > 4 || error instanceof PartConflict) return false;
  if (error instanceof TabularError) return !(error.code === 'INVALID_SOURCE' && error.cause);
  const { sqlState, code, driverError, cause, errors } = error as Record<string, unknown>;
  if (REFUSAL.test(String(sqlState ?? code))) return true;
  // TypeORM and Drizzle wrap their driver's error, and a failed rollback follows the error that led to it.
  return isLasting(driverError ?? (Array.isArray(errors) ? errors[0] : cause), depth + 1);
}

/** Notes why a job has failed for good, and gives the error that tells BullMQ so. */
export async function giveUp(
  job: Job<JobData>,
  message: string,
  failure: StoredError | undefined,
): Promise<Error> {
  await job.updateData({ ...job.data, failure }).catch(() => {});
  return new UnrecoverableError(message);
}

/** What a job throws for an error of its import. */
export async function failureOf(job: Job<JobData>, error: unknown): Promise<unknown> {
  if (isLasting(error)) {
    const failure = error instanceof TabularError ? storedError(error) : undefined;
    return Object.assign(await giveUp(job, (error as Error).message, failure), { cause: error });
  }
  // BullMQ takes an error without a message, such as Node's for a host with several addresses, to give no reason.
  const { message, code } = Object(error) as { message?: string; code?: string };
  return message ? error : new Error(code ?? String(error), { cause: error });
}
