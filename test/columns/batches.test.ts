import { Readable } from 'node:stream';
import { converters, defineRecord, type TabularError } from 'tabulon';
import { parseColumns, readColumns } from 'tabulon/columns';
import { chunksOf, errorOf, later } from '../support/io';
import { User } from '../support/models';

// The real limit takes gigabytes to reach.
jest.mock('../../packages/core/src/addons/columns/limits', () => ({ MAX_TEXT_BYTES: 6_000_000 }));

const ids = (count: number): number[] => [...Array(count).keys()];
const users = (count: number): string =>
  `id,name\n${ids(count)
    .map((id) => `${id},user ${id}\n`)
    .join('')}`;

/** Rows without end, and whether the reader has let go of them. */
function endless(row: string) {
  const state = { isReleased: false, chunks: 0 };
  function* chunks() {
    try {
      for (yield 'id,name\n'; ; state.chunks++) yield row.repeat(100);
    } finally {
      state.isReleased = true;
    }
  }
  return { state, source: chunks() };
}

test.each([
  ['chunks', () => later(chunksOf(users(2500), [999]))],
  ['a Node stream', () => Readable.from(chunksOf(users(2500), [7000]))],
  ['a Blob', () => new Blob([users(2500)])],
])('batches of %s have their size, and stay as they were given', async (_name, open) => {
  const reader = readColumns(User, open(), { batchSize: 1000 });
  expect(await reader.readHeaders()).toEqual(['id', 'name']);
  const batches: any[] = [];
  for await (const batch of reader) batches.push(batch);
  expect(batches.map(({ rowCount }) => rowCount)).toEqual([1000, 1000, 500]);
  expect(batches.flatMap(({ columns }) => [...columns.id.values])).toEqual(ids(2500));
  expect(batches.flatMap(({ columns }) => columns.name.toArray())).toEqual(
    ids(2500).map((id) => `user ${id}`),
  );
  expect([reader.recordsRead, reader.errorCount, reader.dialect?.delimiter]).toEqual([2500, 0, ',']);
});

test('a batch can be transferred to another thread while reading goes on', () => {
  const moved: number[] = [];
  for (const { columns } of readColumns(User, users(500), { batchSize: 100 })) {
    const { values } = columns.id;
    const transfer = [values, columns.id.validity, columns.name.bytes, columns.name.offsets].map(
      ({ buffer }) => buffer,
    );
    moved.push(...structuredClone(values, { transfer }));
  }
  expect(moved).toEqual(ids(500));
});

test.each([
  ['short rows', '1,a\n', 65_536, 65_536],
  ['long rows', `1,${'a'.repeat(997)}\n`, 4100, 4400],
])('%s without end come in bounded batches, and leaving releases the source', (_name, row, least, most) => {
  const { state, source } = endless(row);
  let count = 0;
  for (const { rowCount, columns } of readColumns(User, source)) {
    expect(rowCount).toBeGreaterThanOrEqual(least);
    expect(rowCount).toBeLessThanOrEqual(most);
    expect(columns.name.bytes.buffer.byteLength).toBeLessThanOrEqual(columns.name.bytes.length * 1.5);
    if (++count === 3) break;
  }
  expect(state.isReleased).toBe(true);
  expect(state.chunks * 100).toBeLessThan(most * 3 + 20_000);
});

test('the rows before an error come first', async () => {
  const text = `${users(50)}x,bad\n51,never\n`;
  const counts: number[] = [];
  const fault = { code: 'INVALID_VALUE', line: 52 };
  expect(
    errorOf(() => {
      for (const { rowCount } of readColumns(User, text)) counts.push(rowCount);
    }),
  ).toMatchObject(fault);
  const awaited = async () => {
    for await (const { rowCount } of readColumns(User, later([text]))) counts.push(rowCount);
  };
  await expect(awaited()).rejects.toMatchObject(fault);
  expect(counts).toEqual([50, 50]);
  expect(errorOf(() => parseColumns(User, text))).toMatchObject(fault);
});

test('rejects get the refused rows, and progress counts the others', () => {
  const rejects = { add: jest.fn(), flush: jest.fn(), close: jest.fn() };
  const onProgress = jest.fn();
  const { rowCount } = parseColumns(User, `${users(50)}x,bad\n51,more\n`, { rejects, onProgress });
  expect(rejects.add.mock.calls.map(([[error]]: TabularError[][]) => error.raw)).toEqual(['x,bad']);
  expect(rejects.close).toHaveBeenCalledTimes(1);
  expect([rowCount, onProgress.mock.lastCall[0].records]).toEqual([51, 51]);
});

test('the signal stops a run in its middle', () => {
  const controller = new AbortController();
  const name = { parse: (text) => (text === 'user 20' && controller.abort('enough'), text), format: String };
  const reader = readColumns(defineRecord({ id: converters.int32, name }), users(500), {
    signal: controller.signal,
  });
  const batches = reader[Symbol.iterator]();
  expect([...batches.next().value.columns.id]).toEqual(ids(21));
  expect(() => batches.next()).toThrow('enough');
});

test('too much text in one column is an error that names readColumns, which reads it', () => {
  const row = `1,${'a'.repeat(997)}\n`;
  const { state, source } = endless(row);
  expect(errorOf(() => parseColumns(User, source))).toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message:
      'the text of column "name" passes 2 GiB, which is all that one column holds; read it in batches with readColumns, and keep its batchSize small enough',
  });
  expect(state.isReleased).toBe(true);
  const batches = [...readColumns(User, endless(row).source, { take: 9000 })];
  expect(batches.reduce((sum, { rowCount }) => sum + rowCount, 0)).toBe(9000);
});

test('an input without rows has empty columns, and no batch', () => {
  for (const text of ['', 'id,name\n']) {
    const { rowCount, columns } = parseColumns(User, text);
    expect([rowCount, columns.id.values, columns.name.toArray()]).toEqual([0, new Int32Array(0), []]);
    expect([...readColumns(User, text)]).toEqual([]);
  }
});

test.each([{ batchSize: 0 }, { batchSize: 1.5 }, { reuse: true }, { bachSize: 1 }])(
  '%j is refused, and the source released',
  (options) => {
    const source = Readable.from(['id,name\n']);
    expect(errorOf(() => readColumns(User, source, options)).code).toBe('INVALID_OPTION');
    expect(source.destroyed).toBe(true);
  },
);
