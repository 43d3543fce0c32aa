import { tableFromIPC as readWithFlechette } from '@uwdata/flechette';
import { type Table, tableFromIPC, tableToIPC } from 'apache-arrow';
import Big from 'big.js';
import { converters as c, defineRecord, parse, stringify } from 'tabulon';
import { toArrow } from 'tabulon/arrow';
import { parseColumns, readColumns } from 'tabulon/columns';
import { errorOf, later } from '../support/io';
import { User } from '../support/models';

const same = (value) => value;

/** For each member: its converter, its Arrow type, two values, and what Arrow makes of a value. */
const MEMBERS: Record<string, [any, string, unknown[], ((value) => unknown)?]> = {
  int8: [c.int8, 'Int8', [-128, 127]],
  uint16: [c.uint16, 'Uint16', [0, 65535]],
  int32: [c.int32, 'Int32', [-(2 ** 31), 7]],
  uint32: [c.uint32, 'Uint32', [2 ** 32 - 1, 7]],
  int64: [c.int64, 'Int64', [-(2n ** 63n), 1n]],
  uint64: [c.uint64, 'Uint64', [2n ** 64n - 1n, 1n]],
  float32: [c.float32, 'Float32', [0.5, -Infinity]],
  float64: [c.float64, 'Float64', [0.1, NaN]],
  boolean: [c.boolean, 'Bool', [true, false]],
  date: [c.date, 'Timestamp<MILLISECOND, UTC>', [new Date(-1), new Date('2100-01-01T00:00:00.001Z')], Number],
  string: [c.string, 'Utf8', ['', 'é "𝄞"']],
  size: [c.oneOf(['S', 'M', 'L']), 'Dictionary<Uint8, Utf8>', ['L', 'S']],
  level: [c.enumOf({ Low: 1, High: 5 }), 'Dictionary<Uint8, Float64>', [5, 1]],
  either: [c.oneOf(['all', 1]), 'Dictionary<Uint8, Utf8>', [1, 'all'], String],
  bigint: [c.bigint, 'Int64', [-5n, 2n ** 62n]],
  huge: [c.bigint, 'Utf8', [1n, 2n ** 64n], String],
  decimal: [c.decimal, 'Utf8', ['1.50', '2']],
  big: [c.decimalOf(Big), 'Utf8', [new Big('1.5'), new Big(2)], String],
  url: [c.url, 'Utf8', [new URL('https://example.com/a'), new URL('https://example.com/')], String],
  json: [c.json(), 'Utf8', [{ a: [1] }, { b: null }], JSON.stringify],
  bytes: [c.base64, 'Binary', [Uint8Array.of(0, 255), Uint8Array.of(1)], (bytes) => [...bytes]],
  list: [c.list(c.int32), 'List<Float64>', [[1, 2], []]],
};
const entries = Object.entries(MEMBERS);
const Row = defineRecord(
  Object.fromEntries(entries.map(([key, [converter]]) => [key, { converter, nullable: true }])),
);
// The first rows have no values at all, so the first batch cannot show any layout.
const records = Array.from({ length: 45 }, (_, row) =>
  Object.fromEntries(
    entries.map(([key, [, , values]], at) => [key, row < 10 ? null : (values[(row + at) % 3] ?? null)]),
  ),
);
const text = stringify(Row, records as never[]);

const flat = (value) => (typeof value === 'object' && value ? [...value] : value);

function expectValues(table: Table): void {
  const read: any[] = parse(Row, text);
  expect(read).toHaveLength(45);
  const expected = entries.map(([key, [, , , convert = same]]) =>
    read.map((record) => (record[key] === null ? null : convert(record[key]))),
  );
  const valuesIn = (some) => entries.map(([key]) => [...some.getChild(key)].map(flat));
  expect(table.schema.fields.map(({ name, type }) => [name, String(type)])).toEqual(
    entries.map(([key, [, type]]) => [key, type]),
  );
  expect(valuesIn(table)).toEqual(expected);
  for (const format of ['stream', 'file'] as const) {
    const bytes = tableToIPC(table, format);
    expect(valuesIn(tableFromIPC(bytes))).toEqual(expected);
    expect(valuesIn(readWithFlechette(bytes, { useBigInt: true }))).toEqual(expected);
  }
}

test('apache-arrow and flechette read back the values of every layout', () => {
  expectValues(toArrow(parseColumns(Row, text)));
});

test('batches become the record batches of one schema', async () => {
  const table = toArrow(readColumns(Row, text, { batchSize: 10 }));
  expect(table.batches.map(({ numRows }) => numRows)).toEqual([10, 10, 10, 10, 5]);
  expectValues(table);
  expectValues(await toArrow(readColumns(Row, later([text]), { batchSize: 7 })));
});

test('buffers whose layouts agree are shared', () => {
  const result: any = parseColumns(Row, text);
  const { float64, string, size } = result.columns;
  const dataOf = (name: string) => toArrow(result).getChild(name)!.data[0];
  expect(dataOf('float64').values.buffer).toBe(float64.values.buffer);
  expect(dataOf('float64').nullBitmap.buffer).toBe(float64.validity.buffer);
  expect(dataOf('string').values.buffer).toBe(string.bytes.buffer);
  expect(dataOf('string').valueOffsets.buffer).toBe(string.offsets.buffer);
  expect(dataOf('size').values.buffer).toBe(size.indices.buffer);
});

test('a column that a later batch widens has the wider type', () => {
  const Count = defineRecord({ id: c.int8, count: { converter: c.int8, default: 0.5 } });
  const table = toArrow(readColumns(Count, 'id,count\n1,1\n2,\n', { batchSize: 1 }));
  expect(readWithFlechette(tableToIPC(table)).getChild('count').toArray()).toEqual(Float64Array.of(1, 0.5));
});

test('a table without rows keeps its schema, and one without batches has none', () => {
  const bytes = tableToIPC(toArrow(parseColumns(User, 'id,name\n')));
  expect([tableFromIPC(bytes).schema.names, readWithFlechette(bytes).names]).toEqual(
    Array(2).fill(['id', 'name']),
  );
  expect([toArrow([]).numRows, toArrow([]).numCols]).toEqual([0, 0]);
});

test('what Arrow cannot hold is refused', () => {
  for (const value of ['\ud800', new Date(NaN)]) {
    const Odd = defineRecord({ odd: { parse: () => value, format: String } });
    expect(errorOf(() => toArrow(parseColumns(Odd, 'odd\n1\n'))).code).toBe('UNWRITABLE_VALUE');
  }
  expect(errorOf(() => toArrow(parse(User, 'id,name\n1,a\n') as never)).code).toBe('INVALID_SOURCE');
});
