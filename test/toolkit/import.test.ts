import { converters, defineRecord } from 'tabulon';
import { importRecords } from 'tabulon/import';
import { rejectsTo } from 'tabulon/rejects';
import { memorySink } from '../support/io.js';

const Item = defineRecord({ n: converters.int32 });

function recorder(overrides = {}) {
  const calls: string[] = [];
  const target = {
    begin: (headers) => calls.push(`begin ${headers}`),
    writeBatch: (items) => calls.push(`write ${items.map(({ n }) => n)}`),
    commit: () => calls.push('commit'),
    rollback: () => calls.push('rollback'),
    ...overrides,
  };
  return { calls, target };
}

test('begin, the batches and commit are called in order', async () => {
  const { calls, target } = recorder();
  const result = await importRecords(Item, 'n\n1\n2\n3\n', target, { batchSize: 2 });
  expect(calls).toEqual(['begin n', 'write 1,2', 'write 3', 'commit']);
  expect(result).toEqual({ rows: 3, written: 3, skipped: 0, rejected: 0, failed: 0 });
});

test('a header alone is an import of nothing, and a wrong one never begins', async () => {
  const { calls, target } = recorder();
  await importRecords(Item, 'n\n', target);
  await expect(importRecords(Item, 'm\n1\n', target)).rejects.toMatchObject({ code: 'MISSING_COLUMN' });
  expect(calls).toEqual(['begin n', 'commit']);
});

test.each([[{}], [{ onError: async () => false }]])('a bad row rolls back', async (overrides) => {
  const { calls, target } = recorder(overrides);
  await expect(importRecords(Item, 'n\n1\n2\n3\nx\n', target, { batchSize: 2 })).rejects.toMatchObject({
    line: 5,
  });
  expect(calls).toEqual(['begin n', 'write 1,2', 'rollback']);
});

test.each(['begin', 'writeBatch', 'commit'])(
  'a failing %s rolls back and releases the source',
  async (step) => {
    const { calls, target } = recorder({ [step]: () => Promise.reject(new Error('no')) });
    let released = false;
    async function* source() {
      try {
        yield* ['n\n1\n', '2\n', '3\n'];
      } finally {
        released = true;
      }
    }
    await expect(importRecords(Item, source(), target, { batchSize: 1 })).rejects.toThrow('no');
    expect([calls.at(-1), released]).toEqual(['rollback', true]);
  },
);

test('a failed rollback is told together with its cause', async () => {
  const { target } = recorder({ rollback: () => Promise.reject(new Error('gone')) });
  await expect(importRecords(Item, 'n\nx\n', target)).rejects.toMatchObject({
    errors: [{ code: 'INVALID_VALUE' }, { message: 'gone' }],
  });
});

test('an abort during the last write rolls back', async () => {
  const controller = new AbortController();
  const { calls, target } = recorder({ writeBatch: () => controller.abort(new Error('stop')) });
  await expect(importRecords(Item, 'n\n1\n', target, { signal: controller.signal })).rejects.toThrow('stop');
  expect(calls).toEqual(['begin n', 'rollback']);
});

test('the target may go on after a bad row and after a failed write', async () => {
  const seen: unknown[] = [];
  const sink = memorySink();
  const target = {
    write: ({ n }) => (n === 2 ? Promise.reject(new Error('taken')) : seen.push(n)),
    onError: async (error, records) => seen.push([error.code ?? error.message, records.length]) > 0,
  };
  const result = await importRecords(Item, 'n\n1\nx\n2\n3\n', target, { rejects: rejectsTo(sink) });
  expect(seen).toEqual([1, ['INVALID_VALUE', 0], ['taken', 1], 3]);
  expect(result).toEqual({ rows: 4, written: 2, skipped: 0, rejected: 1, failed: 1 });
  expect(sink.text()).toContain('\n3,');
});

test('a target that cannot go on is not asked whether it wants to', async () => {
  const onError = jest.fn(() => true);
  const writeBatch = () => Promise.reject(new Error('gone'));
  const { calls, target } = recorder({ writeBatch, onError, canGoOn: async () => false });
  await expect(importRecords(Item, 'n\n1\n2\n', target, { batchSize: 1 })).rejects.toThrow('gone');
  expect([calls, onError.mock.calls]).toEqual([['begin n', 'rollback'], []]);
});

test('a refused call releases its source', async () => {
  const cancel = jest.fn();
  const source = new ReadableStream({ cancel });
  await expect(importRecords(Item, source, recorder().target, { batchSize: 0 })).rejects.toThrow('batchSize');
  expect(cancel).toHaveBeenCalledTimes(1);
});

test('reading waits for each write', async () => {
  let sent = 0;
  const ahead: number[] = [];
  async function* source() {
    yield 'n\n';
    while (sent < 30) yield `${++sent}\n`;
  }
  await importRecords(Item, source(), {
    write: ({ n }) => new Promise(setImmediate).then(() => ahead.push(sent - n)),
  });
  expect(ahead).toHaveLength(30);
  expect(Math.max(...ahead)).toBeLessThanOrEqual(1);
});

test.each([
  [{}, {}, 'INVALID_SINK'],
  [{ write() {} }, { batchSize: 2 }, 'INVALID_OPTION'],
  [{ writeBatch() {} }, { batchSize: 0 }, 'INVALID_OPTION'],
  [{ writeBatch() {} }, { reuse: true }, 'INVALID_OPTION'],
])('misuse is refused: %o %o', async (target, options, code) => {
  await expect(importRecords(Item, 'n\n', target, options as any)).rejects.toMatchObject({ code });
});
