import { type RecordType, TabularError, tryParse } from 'tabulon';
import { type Column, parseColumns, readColumns } from 'tabulon/columns';
import { expectEqual, expectStrictEqual } from '../support/equality';

const describeError = (error) => ({ ...error, message: error.message });

/** What a record holds at a path. A nested record that is missing stands for its members. */
function valueAt(record, path: string) {
  if (Object.hasOwn(record, path)) return record[path];
  return path
    .split('.')
    .reduce((value, key) => (value === null || value === undefined ? value : value[key]), record);
}

/** The values of a column by each of its ways to give them, which must agree with its arrays. */
export function valuesOf(column: Column): unknown[] {
  const values = column.toArray();
  const isThere = values.map((value) => value !== null && value !== undefined);
  const stored = (row: number): unknown => {
    if (column.kind === 'string')
      return Buffer.from(column.bytes.subarray(column.offsets[row], column.offsets[row + 1])).toString();
    return column.kind === 'dictionary' ? column.indices[row] : column.values[row];
  };
  const expected = (value): unknown => {
    if (column.kind === 'array') return value;
    if (column.kind === 'dictionary') return Math.max(column.dictionary.indexOf(value), 0);
    if (column.kind === 'string') return value ?? '';
    return column.kind === 'bigint' ? (value ?? 0n) : Number(value ?? 0);
  };
  const wrongRow = values.findIndex(
    (value, row) =>
      !Object.is(stored(row), expected(value)) ||
      !Object.is(column.get(row)?.valueOf(), value?.valueOf()) ||
      isThere[row] !== !!(column.validity[row >> 3] & (1 << (row & 7))),
  );
  expect([column.length, column.nullCount, wrongRow]).toEqual([
    values.length,
    isThere.filter((there) => !there).length,
    -1,
  ]);
  return values;
}

/** Holds both ways of reading columns against `tryParse`. `source` is called for each, after any reset that it needs. */
export function expectAsRecords(
  type: RecordType<unknown>,
  source: () => any,
  options: any = {},
  batchSize?: number,
): number {
  const limits = { ...options.limits, storedErrors: Infinity };
  const { records, errors, warnings } = tryParse(type, source(), { ...options, limits });

  for (const isBatched of [true, false]) {
    const seen = { errors: [] as unknown[], warnings: [] as unknown[] };
    const listening = {
      ...options,
      limits,
      onError: (error) => seen.errors.push(describeError(error)),
      onWarning: (warning) => seen.warnings.push(warning),
    };
    const batches: { rowCount: number; columns: Record<string, Column> }[] = [];
    let isCutShort = false;
    try {
      if (!isBatched) batches.push(parseColumns(type, source(), listening));
      else
        for (const batch of readColumns(type, source() as string, { ...listening, batchSize }))
          batches.push(batch);
    } catch (error) {
      if (!(error instanceof TabularError)) throw error;
      seen.errors.push(describeError(error));
      isCutShort = !isBatched;
    }
    expectEqual(seen, { errors: errors.map(describeError), warnings });
    if (isCutShort) continue;

    let done = 0;
    for (const { rowCount, columns } of batches) {
      if (isBatched) expect(rowCount).toBe(Math.min(batchSize ?? Infinity, records.length - done));
      const some = records.slice(done, (done += rowCount));
      const tops = Object.keys(columns);
      for (const [path, column] of Object.entries(columns)) {
        // Where a place holds nested records and other values by turns, the former are in the columns below it.
        const isParent = tops.some((other) => other.startsWith(`${path}.`));
        const values = some
          .map((record) => valueAt(record, path))
          .map((value) => (isParent && value?.constructor === Object ? undefined : value));
        expectStrictEqual({ path, values: valuesOf(column) }, { path, values });
      }
      const keys = new Set(some.flatMap((record) => Object.keys(record as object)));
      expect(
        [...keys].filter((key) => !tops.some((top) => top === key || top.startsWith(`${key}.`))),
      ).toEqual([]);
    }
    expect(done).toBe(records.length);
  }
  return records.length;
}
