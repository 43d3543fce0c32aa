import { PassThrough } from 'node:stream';
import { converters, defineRecord, dialects, readRecords, stringify, toStream } from 'tabulon';
import { deferred } from '../support/deferred';
import { errorOf, later } from '../support/io';

const Item = defineRecord({ id: converters.int32, name: converters.string });
const item = (id: number) => ({ id, name: `née "${id}", again` });
const items = (count: number) => Array.from({ length: count }, (_, id) => item(id));
const pause = () => new Promise((resolve) => setTimeout(resolve, 10));
const decode = (bytes) => new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);

/** All that a stream gives, and how it ends. */
async function drain(stream: ReadableStream<Uint8Array>) {
  const reader = stream.getReader();
  let text = '';
  try {
    for (let step; !(step = await reader.read()).done;) text += decode(step.value);
    return { text };
  } catch (error: any) {
    return { text, error };
  }
}

/** Records without end, with a count of those taken. */
function endless(wrap = (records) => records) {
  const state = { taken: 0, isReleased: false };
  function* records() {
    try {
      for (;;) yield item(state.taken++);
    } finally {
      state.isReleased = true;
    }
  }
  return { state, records: wrap(records()) };
}

const KINDS: [string, (records) => any][] = [
  ['a generator', (records) => records],
  ['an async generator', later],
];

describe.each([0, 1, 20_000])('%i records', (count) => {
  test.each([
    ['an array', (records) => records],
    ['a set', (records) => new Set(records)],
    ['an async generator', later],
    ['a reader', (records) => readRecords(Item, new Blob([stringify(Item, records)]))],
  ])('of %s are the body of a response', async (_kind, wrap) => {
    const response = new Response(toStream(Item, wrap(items(count)), dialects.excel));
    expect(decode(await response.arrayBuffer())).toBe(stringify(Item, items(count), dialects.excel));
  });
});

test('plain objects and arrays need no type', async () => {
  expect(await drain(toStream(later([{ a: 1, b: new Date(0) }])))).toEqual({ text: 'a,b\n1,1970-01-01\n' });
  expect(await drain(toStream([[1, 'x']], { delimiter: ';' }))).toEqual({ text: '1;x\n' });
  expect(await drain(toStream([]))).toEqual({ text: '' });
});

test.each(KINDS)('%s is not asked before the stream is read, nor far ahead of it', async (_kind, wrap) => {
  const { state, records } = endless(wrap);
  const stream = toStream(Item, records, { autoFlush: false, leaveOpen: true });
  await pause();
  expect(state.taken).toBe(0);

  const reader = stream.getReader();
  await reader.read();
  await pause();
  const { taken } = state;
  await pause();
  expect(state.taken).toBe(taken);
  expect(taken).toBeLessThan(10_000);

  await reader.cancel();
  expect(state).toEqual({ taken, isReleased: true });
});

test('the records of a slow source arrive as they come', async () => {
  const source = new PassThrough({ objectMode: true });
  const reader = toStream(Item, source, { header: false }).getReader();
  for (const id of [1, 2, 3]) {
    const step = reader.read();
    await pause();
    source.write({ id, name: 'a' });
    expect(decode((await step).value)).toBe(`${id},a\n`);
  }
  source.write({ id: 4, name: 'a' });
  await pause();
  expect(decode((await reader.read()).value)).toBe('4,a\n');
  source.end();
  expect((await reader.read()).done).toBe(true);
});

describe.each([
  ['cancelling', (reader) => reader.cancel()],
  ['a signal', (_reader, controller) => controller.abort()],
])('%s', (_how, stop) => {
  test.each([false, true])('releases an idle source (read from: %s)', async (isRead) => {
    const cancelled = deferred<void>();
    const web = new ReadableStream({ cancel: () => cancelled.resolve() });
    const node = new PassThrough({ objectMode: true });
    const iterator = { next: () => new Promise(() => {}), return: jest.fn() };
    for (const source of [web, node, { [Symbol.asyncIterator]: () => iterator }]) {
      const controller = new AbortController();
      const reader = toStream(Item, source as any, { signal: controller.signal }).getReader();
      if (isRead) reader.read().catch(() => {});
      await pause();
      await stop(reader, controller);
    }
    await cancelled.promise;
    await pause();
    expect(node.destroyed).toBe(true);
    expect(iterator.return).toHaveBeenCalledTimes(1);
  });
});

test('cancelling does not wait for an idle generator, which stops at its next record', async () => {
  const [woken, released] = [deferred<void>(), deferred<void>()];
  async function* records() {
    try {
      yield item(1);
      await woken.promise;
      yield item(2);
    } finally {
      released.resolve();
    }
  }
  const reader = toStream(Item, records()).getReader();
  expect(decode((await reader.read()).value)).toBe(stringify(Item, [item(1)]));
  await reader.cancel();
  woken.resolve();
  await released.promise;
});

test('cancelling settles while the last chunk waits', async () => {
  const reader = toStream(Item, items(3000)).getReader();
  await reader.read();
  await pause();
  await reader.cancel();
  expect((await reader.read()).done).toBe(true);
});

describe.each([0, 1, 20_000])('after %i records', (count) => {
  const before = count ? stringify(Item, items(count)) : '';

  test.each(KINDS)('a failure of %s follows them, in place of the end', async (_kind, wrap) => {
    const error = new Error('the query failed');
    function* records() {
      yield* items(count);
      throw error;
    }
    expect(await drain(toStream(Item, wrap(records())))).toEqual({ text: before, error });
  });

  test('so does a record that is refused', async () => {
    const { text, error } = await drain(toStream(Item, [...items(count), item(0.5), item(1)]));
    expect(text).toBe(before);
    expect(error).toMatchObject({ code: 'UNWRITABLE_VALUE', record: count + 1, field: 'id' });
  });
});

test('a signal fails the stream with its reason', async () => {
  const controller = new AbortController();
  const stream = toStream(Item, items(3), { signal: controller.signal });
  controller.abort(new Error('too late'));
  expect(await drain(stream)).toEqual({ text: '', error: controller.signal.reason });
});

test('what is wrong with the call is thrown at once, and releases the source', async () => {
  const source = new PassThrough({ objectMode: true });
  expect(errorOf(() => toStream(Item, source, { delimiter: '' })).code).toBe('INVALID_OPTION');
  await pause();
  expect(source.destroyed).toBe(true);
  expect(errorOf(() => toStream(Item, Promise.resolve([]) as any)).code).toBe('INVALID_SOURCE');
});
