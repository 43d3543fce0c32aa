import { Job, type Worker } from 'bullmq';
import { giveUp } from './failures.js';
import {
  type ImportProgress,
  type ImportSummary,
  type JobData,
  KEPT,
  type PartOutcome,
  partJobId,
} from './jobs.js';

/** BullMQ gives children by their keys, which end in their ids. */
function byId<Value>(children: Record<string, Value>): Map<string, Value> {
  return new Map(
    Object.entries(children).map(([key, value]) => [key.slice(key.lastIndexOf(':') + 1), value]),
  );
}

/** Counts a part that is about to end in its parent's progress, which is not worth failing the part for. */
export async function reportPart(worker: Worker, { submission, parts }: JobData): Promise<void> {
  try {
    const parent = await Job.fromId(worker, submission);
    const { unprocessed = 0 } = await parent!.getDependenciesCount({ unprocessed: true });
    await parent!.updateProgress({
      done: Math.min(parts, parts - unprocessed + 1),
      parts,
    } satisfies ImportProgress);
  } catch {
    // The next part, or the parent itself, sets it.
  }
}

/** What each part gave, in order. If any gave nothing, it throws the error of the first such. */
export async function outcomesOf(worker: Worker, parent: Job<JobData>): Promise<PartOutcome[]> {
  const { submission, parts } = parent.data;
  await parent.updateProgress({ done: parts, parts } satisfies ImportProgress);
  const outcomes = byId(await parent.getChildrenValues<PartOutcome>());
  const ids = Array.from({ length: parts }, (_, index) => partJobId(submission, index));
  const lacking = ids.filter((id) => !outcomes.has(id));
  if (!lacking.length) return ids.map((id) => outcomes.get(id)!);

  const [first] = lacking;
  const why = byId(await parent.getIgnoredChildrenFailures()).get(first) ?? `the job ${first} was removed`;
  const tally = ` (${lacking.length} of ${parts} parts failed; what the others stored is kept)`;
  const failure = (await Job.fromId<JobData>(worker, first))?.data.failure;
  throw await giveUp(
    parent,
    why + tally,
    failure?.message === why
      ? { ...failure, message: why + tally, reason: failure.reason + tally }
      : undefined,
  );
}

export function sumOf(summaries: readonly ImportSummary[]): ImportSummary {
  const sum = (name: Exclude<keyof ImportSummary, 'errors' | 'warnings'>): number =>
    summaries.reduce((total, summary) => total + summary[name], 0);
  // What holds for the whole source may be said by each part.
  const warnings = new Map(
    summaries.flatMap((each) => each.warnings.map((one) => [`${one.line} ${one.message}`, one] as const)),
  );
  return {
    rows: sum('rows'),
    written: sum('written'),
    skipped: sum('skipped'),
    rejected: sum('rejected'),
    failed: sum('failed'),
    alreadyWritten: sum('alreadyWritten'),
    errors: summaries.flatMap(({ errors }) => errors).slice(0, KEPT),
    warnings: [...warnings.values()].slice(0, KEPT),
  };
}
