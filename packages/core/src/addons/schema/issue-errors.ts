import { excerpt, printable } from '../../errors/excerpt.js';
import { TabularError } from '../../errors/tabular-error.js';
import type { BoundReader } from '../../read/binding.js';
import type { RowValues } from '../../read/row-values.js';

/** What a validator found wrong with a record. `path` leads to the value at fault. */
interface RecordIssue {
  readonly message: string;
  readonly path: readonly PropertyKey[];
}

const fieldsByPath = new WeakMap<object, Map<string, number>>();

/** The field that holds the value at a path. */
function fieldAtPath(
  key: string,
  bound: BoundReader<unknown>,
): BoundReader<unknown>['fields'][number] | undefined {
  const { paths = [], fields } = bound;
  let known = fieldsByPath.get(bound);
  if (!known) {
    fieldsByPath.set(bound, (known = new Map()));
    for (let index = fields.length - 1; index >= 0; index--)
      if (fields[index].position >= 0) known.set(paths[index] ?? fields[index].name, index);
  }
  let end = key.length;
  while (end > 0 && !known.has(key.slice(0, end))) end = key.lastIndexOf('.', end - 1);
  return end < 0 ? undefined : fields[known.get(key.slice(0, end))!];
}

/** A validator's issues with the current record, each at the cell that its path leads to. */
export function issueErrors(
  issues: readonly RecordIssue[],
  { stream, row, recordOffset }: RowValues,
  bound: BoundReader<unknown>,
): TabularError[] {
  const record = row + recordOffset;
  return issues.map(({ message, path }) => {
    const key = path.map(String).join('.');
    const field = path.length ? fieldAtPath(key, bound) : undefined;
    const position =
      field?.position ?? (bound.fields.length || typeof path[0] !== 'number' ? undefined : path[0]);
    const reason = printable(message, 300);
    return position === undefined
      ? new TabularError(
          'INVALID_RECORD',
          path.length ? `${excerpt(key)}: ${reason}` : reason,
          stream.locate(row, record),
        )
      : new TabularError('INVALID_VALUE', reason, stream.locateCell(row, record, position, field?.name));
  });
}
