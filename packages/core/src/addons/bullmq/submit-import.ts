import { type FlowJob, FlowProducer, type JobsOptions } from 'bullmq';
import type { TabularSource } from '../../input/source.js';
import { guardSource } from '../../input/supply.js';
import type { RecordType } from '../../model/handler.js';
import type { TabularLimits } from '../../options/options.js';
import type { Part } from '../../options/part.js';
import { invalidOption } from '../../options/settings.js';
import { checkImportId } from '../import/import-records.js';
import { wholeOf } from '../import/row-hashes.js';
import { split, type SplitOptions } from '../split/split.js';
import { addressOf, type QueueAddress, withClient } from './connection.js';
import { type JobData, PARENT_JOB, PART_JOB, partJobId } from './jobs.js';
import { locationOf, nameOf } from './location.js';

/** Where the queue is, how the source is read and cut, and how its jobs are run. */
export interface SubmitOptions
  extends QueueAddress, Omit<SplitOptions, 'onError' | 'rejects' | 'part' | 'reuse'> {
  /** What the workers open. It is stored in Redis. Default: a file's absolute path, or a link without its query. */
  readonly location?: string | undefined;
  /** As for `importRecords`: submissions with one id are one import, and those with different ids are not. */
  readonly importId?: string | undefined;
  /** Passes over the rows that cannot be read, and reports them in the summary. Default: `false`. */
  readonly skipBadRows?: boolean | undefined;
  /** BullMQ's options for each part's job. Default: 8 attempts, a wait that doubles from a second, `removeOnComplete`. */
  readonly jobs?:
    Pick<JobsOptions, 'attempts' | 'backoff' | 'priority' | 'removeOnComplete' | 'removeOnFail'> | undefined;
}

const JOB_DEFAULTS = { attempts: 8, backoff: { type: 'exponential', delay: 1000 }, removeOnComplete: true };

const OWN_OPTIONS = ['connection', 'prefix', 'location', 'importId', 'skipBadRows', 'jobs'];

/** JSON has no `Infinity`. */
function finite(limits: TabularLimits): TabularLimits {
  return Object.fromEntries(
    Object.entries(limits).map(([name, value]) => [
      name,
      value === Infinity ? Number.MAX_SAFE_INTEGER : value,
    ]),
  );
}

function checkOptions(options: SubmitOptions): void {
  for (const name of ['onError', 'rejects', 'part', 'reuse']) {
    if (options[name as keyof SubmitOptions] === undefined) continue;
    const advice =
      name === 'onError' || name === 'rejects' ? '; give skipBadRows, or give the worker onError' : '';
    throw invalidOption(`option ${name} does not apply to submitImport${advice}`);
  }
  checkImportId(options.importId);
  if (typeof (options.skipBadRows ?? false) !== 'boolean')
    throw invalidOption('option skipBadRows must be true or false');
}

function flowOf(queueName: string, parts: readonly Part[], data: JobData, given: JobsOptions): FlowJob {
  const chosen = Object.entries(given).filter(([, value]) => value !== undefined);
  const ofPart = { ...JOB_DEFAULTS, ...Object.fromEntries(chosen) };
  const { submission } = data;
  return {
    name: PARENT_JOB,
    queueName,
    data,
    // It is kept, as it holds the result.
    opts: { ...ofPart, jobId: submission, removeOnComplete: false, removeOnFail: false },
    children: parts.map((part, index) => ({
      name: PART_JOB,
      queueName,
      data: { ...data, part },
      // With `failParentOnFailure`, the parent would fail while parts are still running, and not say why.
      opts: { ...ofPart, jobId: partJobId(submission, index), ignoreDependencyOnFailure: true },
    })),
  };
}

/**
 * Cuts a source into parts, and adds a flow to a queue: a job for each part, and a parent that sums them up. A header
 * that does not fit is thrown before any job is made. It gives the id of the parent job, and leaves nothing open.
 *
 * @example
 * ```ts
 * const id = await submitImport('orders', Order, file('/shared/orders.csv'), { connection });
 * const { written } = await waitForImport('orders', id, { connection });
 * ```
 */
export async function submitImport(
  queue: string,
  type: RecordType<unknown>,
  source: TabularSource,
  options: SubmitOptions,
): Promise<string> {
  const [address, location] = guardSource(source, options, () => {
    const checked = addressOf(queue, options);
    checkOptions(options);
    return [checked, locationOf(source, options.location)] as const;
  });
  const { importId, skipBadRows = false, jobs = {}, skip, limits, name = nameOf(location) } = options;
  const reading = Object.entries(options).filter(([key]) => !OWN_OPTIONS.includes(key));

  const producer = new FlowProducer(address);
  return withClient(producer, address, async () => {
    const parts = (await split(type, source, Object.fromEntries(reading))) as Part[];
    options.signal?.throwIfAborted();
    const data: JobData = {
      submission: crypto.randomUUID(),
      location,
      parts: parts.length,
      part: wholeOf(parts[0]),
      skipBadRows,
      options: { name, importId, skip, limits: limits && finite(limits) },
    };
    await producer.add(flowOf(queue, parts, data, jobs));
    return data.submission;
  });
}
