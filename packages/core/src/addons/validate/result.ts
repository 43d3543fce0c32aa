import type { TabularErrorCode } from '../../errors/tabular-error.js';
import type { TabularWarning } from '../../options/options.js';

/** What was found: the code of a reader's error or warning, or one that only validation has. Codes are stable. */
export type FindingCode =
  | TabularErrorCode
  | TabularWarning['code']
  | 'COLUMN_ORDER'
  | 'DUPLICATE_VALUE'
  | 'EMPTY_ROW'
  | 'NOT_ALLOWED'
  | 'PATTERN_MISMATCH'
  | 'UNNAMED_COLUMN'
  | 'UNSUPPORTED_PROFILE'
  | 'WRONG_LENGTH';

/** One thing that is wrong with a file, or worth a look. Each part of its position is present where it applies. */
export interface Finding {
  /** Only an error makes the file invalid. */
  readonly severity: 'error' | 'warning';
  /** Whether it concerns the file as CSV, or what the profile or class asks of it. */
  readonly kind: 'structure' | 'content';
  /** The kind of fault. */
  readonly code: FindingCode;
  /** One or two sentences for someone who does not program, without the position. Safe to print. */
  readonly message: string;
  /** The physical line, from 1. */
  readonly line?: number;
  /** The row, from 1, without the header and blank lines. */
  readonly record?: number;
  /** The column, from 1. */
  readonly column?: number;
  /** The name of the column. */
  readonly field?: string;
  /** The text of the cell, cut at 1,000 characters. */
  readonly value?: string;
  /** The line, or the part of a long one around the cell, and where the cell lies in that text. Not sanitized. */
  readonly snippet?: { readonly text: string; readonly start: number; readonly end: number };
}

/** The findings of one kind in one column. */
export interface FindingGroup {
  /** How many there are in all. */
  readonly count: number;
  /** The first three. */
  readonly examples: readonly Finding[];
}

/** What `validate` gives. */
export interface ValidationResult {
  /** Whether there is no error. Warnings do not count. */
  readonly valid: boolean;
  /** `false` where an error, such as a broken header, kept the rest of the input from being checked. */
  readonly complete: boolean;
  /** The rows, good and bad, without the header and blank lines. */
  readonly rowCount: number;
  /** The columns that each row should have. */
  readonly columnCount: number;
  /** How many errors there are in all. */
  readonly errorCount: number;
  /** How many warnings there are in all. */
  readonly warningCount: number;
  /** The names in the header. Empty where there is none. */
  readonly headers: readonly string[];
  /** The first `limits.storedErrors` errors and as many warnings, in the order they were found. */
  readonly findings: readonly Finding[];
  /** Every finding, also past that limit, with its repeats counted. */
  readonly groups: readonly FindingGroup[];
  /** The time taken, in milliseconds. */
  readonly milliseconds: number;
}
