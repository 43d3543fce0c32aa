import type { ColumnMember, RecordDescription } from '../model/description.js';
import type { RowReader } from '../model/fast-path.js';
import { setOwn } from '../model/layout.js';

/** Gives the value of each member, in the description's order. */
type ReadValues = (row: RowReader) => unknown[];

function valueReader(
  description: RecordDescription<unknown>,
  next: { field: number; group: number },
): ReadValues {
  // For each member its field, or how else to read it.
  const steps = description.members.map((member): number | ((row: RowReader) => unknown) => {
    if (member.kind === 'extra') return (row) => row.extra();
    if (member.kind === 'column') {
      const field = next.field++;
      return member.writeOnly ? () => undefined : field;
    }
    // A nested record is built only once every cell has been read, so no constructor runs for a bad row.
    const group = next.group++;
    const read = valueReader(member.record, next);
    const build = builder(member.record);
    return (row) => {
      const values = row.has(group) && read(row);
      return () => (values ? build(values) : row.absent(group));
    };
  });
  return (row) => steps.map((step) => (typeof step === 'number' ? row.value(step) : step(row)));
}

/** Gives a function that makes a record of its members' values, or assigns them to `target`. */
function builder<T>({
  members,
  parameters,
  construct,
}: RecordDescription<T>): (values: unknown[], target?: T) => T {
  const taken = parameters.map((key) => members.findIndex((member) => member.key === key));
  const assigned = members
    .map((member, index) => ({
      key: member.key,
      index,
      hasDefault: member.kind !== 'extra' && !!member.initializer,
    }))
    .filter(({ index }) => !taken.includes(index) && !(members[index] as ColumnMember).writeOnly);
  const nested = [...members.keys()].filter((index) => members[index].kind === 'nested');

  return (values, target) => {
    for (const index of nested) values[index] = (values[index] as () => unknown)();
    const record = target ?? construct(taken.map((index) => values[index]));
    let fresh: T | undefined;
    for (const { key, index, hasDefault } of assigned) {
      if (values[index] !== undefined || !hasDefault) setOwn(record as object, key, values[index]);
      else if (target) setOwn(target as object, key, (fresh ??= construct([]))[key as keyof T]);
    }
    return record;
  };
}

/**
 * Reads records by their description alone. This is the meaning that generated readers must have.
 * With `reuse`, every record is read into one object.
 */
export function interpretReader<T>(
  description: RecordDescription<T>,
  reuse: boolean | object = false,
): (row: RowReader) => T {
  const read = valueReader(description, { field: 0, group: 0 });
  const build = builder(description);
  let target = typeof reuse === 'object' ? (reuse as T) : undefined;
  return reuse ? (row) => (target = build(read(row), target)) : (row) => build(read(row));
}
