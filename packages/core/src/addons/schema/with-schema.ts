import { TabularError } from '../../errors/tabular-error.js';
import type { RecordHandler, RecordType } from '../../model/handler.js';
import { resolveHandler } from '../../model/registry.js';
import type { ReadingHandler, Refinement } from '../../read/binding.js';
import { issueErrors } from './issue-errors.js';
import type { SchemaResult, StandardSchema } from './standard-schema.js';

/** Goes on at once where it can, so that a synchronous schema serves synchronous reading. */
function andThen<A extends object, B>(
  value: A | Promise<A>,
  next: (value: A) => B | Promise<B>,
): B | Promise<B> {
  return 'then' in value ? Promise.resolve(value).then(next) : next(value);
}

function toRefinement<T>(result: SchemaResult<T>): Refinement<T> {
  if (!result.issues) return { value: result.value };
  const issues = result.issues.length ? result.issues : [{ message: 'the schema refused the record' }];
  const found = issues.map(({ message, path }) => ({
    message,
    path: Array.from(path ?? [], (step) => (typeof step === 'object' ? step.key : step)),
  }));
  return { errorsAt: (row, bound) => issueErrors(found, row, bound) };
}

/**
 * A handler that reads as `type` does, and then gives the schema's output for each record. Each issue becomes a
 * `TabularError` at the cell that its path leads to. An asynchronous schema needs `for await`. Writing is that of
 * `type`, and does not run the schema.
 *
 * @example
 * ```ts
 * const Member = withSchema(handlers.object(), z.object({ email: z.email(), age: z.coerce.number() }));
 * const members = parse(Member, text); // { email: string; age: number }[]
 * ```
 */
export function withSchema<Schema extends StandardSchema>(
  type: RecordType<unknown>,
  schema: Schema,
): RecordHandler<NonNullable<Schema['~standard']['types']>['output']> {
  const standard = (schema as Schema | undefined)?.['~standard'];
  if (standard?.version !== 1 || typeof standard.validate !== 'function') {
    throw new TabularError(
      'INVALID_MODEL',
      'withSchema takes a record type, then a validator that implements version 1 of Standard Schema',
    );
  }
  const inner: ReadingHandler<unknown> = resolveHandler(type);
  const check = (record: unknown): Refinement<unknown> | Promise<Refinement<unknown>> =>
    andThen(standard.validate(record), toRefinement);
  const refine: typeof check = inner.refine
    ? (record) => andThen(inner.refine!(record), (first) => ('value' in first ? check(first.value) : first))
    : check;
  return Object.create(inner, { refine: { value: refine } });
}
