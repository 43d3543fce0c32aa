import { excerpt, printable } from './excerpt.js';

/** What went wrong. Codes are stable; messages may improve. */
export type TabularErrorCode =
  | 'AMBIGUOUS_VALUE'
  | 'ASYNC_REQUIRED'
  | 'DUPLICATE_COLUMN'
  | 'EMPTY_VALUE'
  | 'HEADER_MISMATCH'
  | 'INCONSISTENT_COLUMN'
  | 'INVALID_ENCODING'
  | 'INVALID_GZIP'
  | 'INVALID_MODEL'
  | 'INVALID_OPTION'
  | 'INVALID_PROFILE'
  | 'INVALID_QUOTE'
  | 'INVALID_RECORD'
  | 'INVALID_SINK'
  | 'INVALID_SOURCE'
  | 'INVALID_STATE'
  | 'INVALID_VALUE'
  | 'LIMIT_EXCEEDED'
  | 'LONG_ROW'
  | 'MISSING_COLUMN'
  | 'MISSING_HEADER'
  | 'NO_HANDLER'
  | 'OUT_OF_RANGE'
  | 'SHORT_ROW'
  | 'STALE_HANDLER'
  | 'UNCLOSED_QUOTE'
  | 'UNWRITABLE_VALUE';

/** Where an error arose. Each part is present where it applies. */
export interface TabularErrorDetails {
  /** The name of the file. */
  readonly source?: string | undefined;
  /** The physical line, from 1. */
  readonly line?: number | undefined;
  /** The record, from 1. The header is not counted; refused records are. */
  readonly record?: number | undefined;
  /** The column, from 1. */
  readonly column?: number | undefined;
  /** The name of the column. */
  readonly field?: string | undefined;
  /** The text of the cell, whole. */
  readonly value?: string | undefined;
  /** The offset of the cell, or else the record, from the start of UTF-8 input. */
  readonly byteOffset?: number | undefined;
  /** The record as it stands in the input, without its line end. */
  readonly raw?: string | undefined;
  /** The error that a converter, constructor or validator threw. */
  readonly cause?: unknown;
}

const BRAND = Symbol.for('tabulon.error');

/**
 * Every fault that Tabulon reports: where it is, what it is and what to do.
 *
 * @example
 * `orders.csv line 14, column 6 "price": "12 kg" is not a number`
 */
export class TabularError extends Error implements TabularErrorDetails {
  /** The kind of fault. */
  readonly code: TabularErrorCode;
  /** The message without the position. */
  readonly reason: string;
  /** The name of the file. */
  declare readonly source?: string;
  /** The physical line, from 1. */
  declare readonly line?: number;
  /** The record, from 1. The header is not counted; refused records are. */
  declare readonly record?: number;
  /** The column, from 1. */
  declare readonly column?: number;
  /** The name of the column. */
  declare readonly field?: string;
  /** The text of the cell, whole. */
  declare readonly value?: string;
  /** The offset of the cell, or else the record, from the start of UTF-8 input. */
  declare readonly byteOffset?: number;
  /** The record as it stands in the input, without its line end. */
  declare readonly raw?: string;

  constructor(code: TabularErrorCode, reason: string, details: TabularErrorDetails = {}) {
    const { cause, ...position } = details;
    super(describePosition(details) + reason, cause === undefined ? undefined : { cause });
    this.code = code;
    this.reason = reason;
    // Bun and Safari give every error a `line` and a `column` of the script. Those would pass for the input's, and an
    // assignment would leave them hidden from a copy.
    for (const key of ['line', 'column']) Reflect.deleteProperty(this, key);
    for (const [key, value] of Object.entries(position)) {
      if (value !== undefined) Object.assign(this, { [key]: value });
    }
  }

  /** Also recognises the errors of another copy of the package. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== TabularError) return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}

Object.defineProperties(TabularError.prototype, {
  name: { value: 'TabularError', writable: true, configurable: true },
  [BRAND]: { value: true },
});

export function describePosition({ source, line, record, column, field }: TabularErrorDetails): string {
  const row = line ? `line ${line}` : record && `record ${record}`;
  const cell = [column && `column ${column}`, field && excerpt(field)].filter(Boolean).join(' ');
  const place = [row, cell].filter(Boolean).join(', ');
  const position = [source && printable(source), place].filter(Boolean).join(' ');
  return position && `${position}: `;
}

/** Gives a position to what a converter or constructor threw. `subject` says what failed, for a foreign error. */
export function locate(
  thrown: unknown,
  code: TabularErrorCode,
  subject: string,
  details: TabularErrorDetails,
): TabularError {
  if (thrown instanceof TabularError && thrown.line === undefined) {
    return new TabularError(thrown.code, thrown.reason, { cause: thrown.cause, ...details });
  }
  const message = printable(String((thrown as Error | undefined)?.message ?? thrown), 300);
  return new TabularError(code, `${subject}: ${message}`, { ...details, cause: thrown });
}
