/** The kind of a mistake. Codes are stable; messages may improve. */
export type DiagnosticCode =
  | 'CONFLICTING_BASES'
  | 'CONVERTER_MISMATCH'
  | 'DUPLICATE_NAME'
  | 'DUPLICATE_ORDER'
  | 'GENERIC_CLASS'
  | 'INVALID_EXTRA_FIELDS'
  | 'INVALID_ORDER'
  | 'MISPLACED_DECORATOR'
  | 'MISSING_ORDER'
  | 'NESTED_CYCLE'
  | 'NO_COLUMNS'
  | 'NOT_CONSTANT'
  | 'OUTPUT_CONFLICT'
  | 'PRIVATE_CONSTRUCTOR'
  | 'PRIVATE_MEMBER'
  | 'STATIC_MEMBER'
  | 'SYNTAX_ERROR'
  | 'UNBOUND_PARAMETER'
  | 'UNDECLARED_MEMBER'
  | 'UNEXPORTED_CLASS'
  | 'UNKNOWN_MEMBER'
  | 'UNSUPPORTED_MEMBER'
  | 'UNSUPPORTED_TYPE';

/** A mistake that keeps the generator from writing handlers. */
export interface Diagnostic {
  /** The kind of mistake. */
  readonly code: DiagnosticCode;
  /** The absolute path of the file. */
  readonly file: string;
  /** The line, from 1. */
  readonly line: number;
  /** The column, from 1. */
  readonly column: number;
  /** What is wrong, and with which class or member. */
  readonly message: string;
  /** What to do about it. */
  readonly remedy: string;
}

/** The generator could not start: the tsconfig is missing or broken, or the output cannot be written. */
export class GeneratorError extends Error {
  /** Always `'GeneratorError'`. */
  override readonly name: string = 'GeneratorError';
}
