// What jobs hold and give. It lies in Redis across releases, so a name here keeps its meaning.
import type { TabularError, TabularErrorCode } from '../../errors/tabular-error.js';
import type { TabularLimits, TabularWarning } from '../../options/options.js';
import type { Part } from '../../options/part.js';
import type { ImportResult } from '../import/import-records.js';

export const PARENT_JOB = 'tabulon-import';
export const PART_JOB = 'tabulon-part';
/** How many errors, and warnings, a job gives. */
export const KEPT = 100;

/** A `TabularError` as JSON, without the text of its row. */
export interface StoredError {
  readonly code: TabularErrorCode;
  readonly message: string;
  readonly reason: string;
  readonly source?: string | undefined;
  readonly line?: number | undefined;
  readonly record?: number | undefined;
  readonly column?: number | undefined;
  readonly field?: string | undefined;
  readonly byteOffset?: number | undefined;
}

export function storedError(error: TabularError): StoredError {
  const { code, message, reason, source, line, record, column, field, byteOffset } = error;
  return { code, message, reason, source, line, record, column, field, byteOffset };
}

export interface JobData {
  /** The id of the parent job. */
  readonly submission: string;
  readonly location: string;
  readonly parts: number;
  /** For the parent, the whole source. */
  readonly part: Part;
  readonly skipBadRows: boolean;
  /** The options that a part does not carry. */
  readonly options: {
    readonly name: string;
    readonly importId: string | undefined;
    readonly skip: number | undefined;
    readonly limits: TabularLimits | undefined;
  };
  /** Why the job failed for good, as BullMQ keeps only a message. */
  readonly failure?: StoredError | undefined;
}

/** What the parent job gives: the counts of all parts, however often each was delivered. */
export interface ImportSummary extends ImportResult {
  /** How many of `written` were in the table already, from an earlier delivery or submission. */
  readonly alreadyWritten: number;
  /** The first 100 errors of the bad rows that were passed over, in the order of the source. */
  readonly errors: readonly StoredError[];
  /** The first 100 warnings. */
  readonly warnings: readonly TabularWarning[];
}

/** What a part's job gives: its own summary, or that the parent must read the whole source to store what is missing. */
export type PartOutcome = ImportSummary | { readonly isLeftToParent: true };

/** The progress of the parent job. */
export interface ImportProgress {
  /** The parts whose jobs have ended. */
  readonly done: number;
  /** All the parts. */
  readonly parts: number;
}

export const partJobId = (submission: string, index: number): string => `${submission}-${index + 1}`;
