import { Job, Queue } from 'bullmq';
import { excerpt } from '../../errors/excerpt.js';
import { TabularError } from '../../errors/tabular-error.js';
import { invalidOption } from '../../options/settings.js';
import { addressOf, type QueueAddress, withClient } from './connection.js';
import { type ImportProgress, type ImportSummary, type JobData, PARENT_JOB } from './jobs.js';

/** Where the queue is, and what to do while waiting. */
export interface WaitOptions extends QueueAddress {
  /** Called at first, and whenever more parts have ended. */
  readonly onProgress?: ((progress: ImportProgress) => void) | undefined;
  /** Ends the waiting, which then throws the signal's reason. The import goes on. */
  readonly signal?: AbortSignal | undefined;
}

/** The job is asked, and not the queue's events, as those are trimmed and so can be missed. */
const POLL_MILLISECONDS = 200;

function errorOf({ data: { failure }, failedReason }: Job<JobData>): Error {
  if (!failure || failure.message !== failedReason) return new Error(failedReason);
  const { code, reason, source, line, record, column, field, byteOffset } = failure;
  return new TabularError(code, reason, { source, line, record, column, field, byteOffset });
}

/** Awaits `work`, but not past the signal: BullMQ holds a request for as long as Redis is away. */
function until<R>(signal: AbortSignal | undefined, work: Promise<R>): Promise<R> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal!.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}

/**
 * Waits until all parts of a submission have ended, in any process, and gives what its parent job gives. If parts have
 * failed, it throws the error of the first: for a bad row, a `TabularError` with the line in the whole source.
 *
 * @param id - What `submitImport` gave.
 * @example
 * ```ts
 * const { written, errors } = await waitForImport('orders', id, { connection, onProgress: console.log });
 * ```
 */
export async function waitForImport(queue: string, id: string, options: WaitOptions): Promise<ImportSummary> {
  const client = new Queue(queue, { ...addressOf(queue, options), skipMetasUpdate: true });
  const { onProgress, signal } = options;
  return withClient(client, options, async () => {
    for (let reported = -1; ;) {
      const job = await until(signal, Job.fromId<JobData>(client, id));
      if (job?.name !== PARENT_JOB)
        throw invalidOption(`the queue ${excerpt(queue)} has no import ${excerpt(String(id))}`);
      const { done = 0 } = (job.progress || {}) as Partial<ImportProgress>;
      if (done > reported) onProgress?.({ done: (reported = done), parts: job.data.parts });
      if (job.returnvalue) return job.returnvalue as ImportSummary;
      if (job.finishedOn) throw errorOf(job);
      await until(signal, new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS)));
    }
  });
}
