import { type Job, UnrecoverableError, Worker, type WorkerOptions } from 'bullmq';
import { TabularError } from '../../errors/tabular-error.js';
import type { TabularSource } from '../../input/source.js';
import type { RecordType } from '../../model/handler.js';
import { resolveHandler } from '../../model/registry.js';
import type { TabularPart } from '../../options/options.js';
import { invalidOption } from '../../options/settings.js';
import { checkArguments, type ImportOptions } from '../import/import-records.js';
import type { ImportTarget } from '../import/import-target.js';
import { PartConflict } from '../import/ledger.js';
import { takeTurn } from '../import/turns.js';
import { addressOf } from './connection.js';
import { failureOf } from './failures.js';
import { importPart } from './import-part.js';
import { type ImportSummary, type JobData, PARENT_JOB, PART_JOB, type PartOutcome } from './jobs.js';
import { isLink, openLocation } from './location.js';
import { outcomesOf, reportPart, sumOf } from './parent-job.js';

/** BullMQ's options for a worker, and those for an import that a job cannot carry. */
export interface ImportWorkerOptions
  extends
    WorkerOptions,
    Pick<
      ImportOptions,
      'batchSize' | 'skipRow' | 'transformHeader' | 'transformCell' | 'onError' | 'onWarning'
    > {
  /** Opens a job's location, for each attempt: it can sign a link anew. Default: `url()` for a link, or else `file()`. */
  readonly source?: ((location: string) => TabularSource | Promise<TabularSource>) | undefined;
}

/** Makes the target of one job. */
type TargetMaker<T> = (job: {
  readonly location: string;
  readonly part: TabularPart;
}) => ImportTarget<T> | Promise<ImportTarget<T>>;

/** Says how a link's query and headers get to a worker, as their lack shows only as a server's refusal. */
function withAdvice(error: unknown, location: string): unknown {
  if (!(isLink(location) && error instanceof TabularError && error.code === 'INVALID_SOURCE') || error.cause)
    return error;
  const advice = "if the link needs a query or headers, add them in the worker's option source";
  return new TabularError(error.code, `${error.reason}; ${advice}`, { source: error.source });
}

/**
 * Starts a BullMQ worker for the jobs of `submitImport`. A part may be delivered more than once: `postgresTarget` stores
 * it once, and other targets get it again. A bad row fails its job at once, and a lost connection is tried again.
 *
 * @param target - Jobs take turns at one target. For a `concurrency` above 1, give a function that makes one for each.
 * @example
 * ```ts
 * const worker = importWorker('orders', Order, postgresTarget(pool, 'orders'), { connection });
 * process.once('SIGTERM', () => worker.close());
 * ```
 */
export function importWorker<T>(
  queue: string,
  type: RecordType<T>,
  target: ImportTarget<T> | TargetMaker<T>,
  options: ImportWorkerOptions,
): Worker {
  addressOf(queue, options);
  const { source, batchSize, skipRow, transformHeader, transformCell, onError, onWarning, ...ofWorker } =
    options;
  const reading = { skipRow, transformHeader, transformCell, onError, onWarning };
  if (source !== undefined && typeof source !== 'function')
    throw invalidOption('option source must be a function');
  if ('rejects' in options) throw invalidOption('option rejects does not apply to a worker; give it onError');
  resolveHandler(type);
  checkArguments(typeof target === 'function' ? { writeBatch() {} } : target, batchSize, reading);

  async function runPart({ data }: Job<JobData>, signal: AbortSignal | undefined): Promise<ImportSummary> {
    const { location, part } = data;
    const own = typeof target === 'function' ? await target({ location, part }) : target;
    const passOn = await takeTurn(own);
    try {
      const opened = await (source ?? openLocation)(location);
      return await importPart(type, opened, own, data, { ...reading, batchSize, signal });
    } catch (error) {
      throw source ? error : withAdvice(error, location);
    } finally {
      passOn();
    }
  }

  async function runChild(job: Job<JobData>, signal: AbortSignal | undefined): Promise<PartOutcome> {
    const outcome = await runPart(job, signal).catch((error: unknown) => {
      if (error instanceof PartConflict) return { isLeftToParent: true } as const;
      throw error;
    });
    await reportPart(worker, job.data);
    return outcome;
  }

  async function runParent(job: Job<JobData>, signal: AbortSignal | undefined): Promise<ImportSummary> {
    const outcomes = await outcomesOf(worker, job);
    const summaries = outcomes.filter((outcome) => 'rows' in outcome);
    const sum = sumOf(summaries);
    if (summaries.length === outcomes.length) return sum;
    const whole = await runPart(job, signal);
    // It has found the rows of this submission's own parts too.
    return {
      ...whole,
      alreadyWritten: Math.max(0, whole.alreadyWritten - (sum.written - sum.alreadyWritten)),
    };
  }

  // BullMQ makes the signal only for a function with three parameters.
  async function run(job: Job<JobData>, _token?: string, signal?: AbortSignal): Promise<PartOutcome> {
    if (job.name !== PART_JOB && job.name !== PARENT_JOB)
      throw new UnrecoverableError('the job is not one of submitImport; give imports a queue of their own');
    try {
      return await (job.name === PART_JOB ? runChild : runParent)(job, signal);
    } catch (error) {
      throw await failureOf(job, error);
    }
  }

  // BullMQ's own limit fails a job the second time that its worker dies.
  const worker: Worker = new Worker(queue, run, { maxStalledCount: 5, ...ofWorker });
  return worker;
}
