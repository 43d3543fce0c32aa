import { once } from 'node:events';
import { createReadStream, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import * as readline from 'node:readline';
import * as readlinePromises from 'node:readline/promises';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { parseStream, readRecords, stringifyStream, TabularReader } from 'tabulon';
import { useScratch } from '../node/scratch';
import { deferred } from '../support/deferred';
import { errorOf, memorySink } from '../support/io';
import { Order, orders, ordersText } from '../support/orders';

const path = useScratch();
/** Unlike `once`, it adds no listener for errors. */
const closing = (stream) => new Promise((resolve) => stream.on('close', resolve));

describe('a stream of a missing file', () => {
  test.each([(source) => readRecords(Order, source), (source) => new TabularReader(source)])(
    'is closed unread without an uncaught error',
    async (start) => {
      const source = createReadStream(path('none'));
      await Promise.all([closing(source), start(source).close()]);
      expect(source.errored).toMatchObject({ code: 'ENOENT' });
    },
  );

  test('keeps its error for a reading that begins later', async () => {
    const source = createReadStream(path('none'));
    const reader = readRecords(Order, source);
    await closing(source);
    await expect(reader.toArray()).rejects.toMatchObject({ code: 'ENOENT' });
  });
});

test.each([
  [new Error('unplugged'), 'unplugged'],
  [undefined, 'Premature close'],
])('what a stream had read comes before its failure: %s', async (error, message) => {
  const source = new Readable({ read() {} });
  const records = readRecords(Order, source)[Symbol.asyncIterator]();
  const cut = ordersText.indexOf('\n2,') + 1;
  source.push(ordersText.slice(0, cut));
  expect((await records.next()).value).toEqual(orders[0]);
  source.push(`${ordersText.slice(cut)}3,half,1`);
  source.destroy(error);
  expect((await records.next()).value).toEqual(orders[1]);
  await expect(records.next()).rejects.toThrow(message);
});

test('leaveOpen hands a stream back as it came', async () => {
  const source = new PassThrough();
  source.write(ordersText);
  await readRecords(Order, source, { take: 1, leaveOpen: true }).toArray();
  expect([source.listenerCount('error'), await text(source.end('rest'))]).toEqual([0, 'rest']);
});

describe('lines without their ends are refused', () => {
  const refusal = {
    code: 'INVALID_SOURCE',
    message: 'a readline interface drops the line ends: pass the stream that it reads, or file(path)',
  };

  test.each([readline, readlinePromises])('from readline', async ({ createInterface }) => {
    const input = createReadStream(path('none'));
    const lines = createInterface({ input });
    const closed = Promise.all([once(lines, 'close'), closing(input)]);
    expect(errorOf(() => readRecords(Order, lines))).toMatchObject(refusal);
    await closed;
  });

  test('from a file handle', async () => {
    writeFileSync(path('a.csv'), ordersText);
    const handle = await open(path('a.csv'));
    const lines = handle.readLines();
    expect(errorOf(() => new TabularReader(lines))).toMatchObject(refusal);
    await closing((lines as any).input);
    expect(handle.fd).toBe(-1);
  });
});

describe('stringifyStream', () => {
  test.each([0, 1])('a cancel reaches a source that is idle after %i records', async (count) => {
    const cancelled = deferred<unknown>();
    const source = new ReadableStream({
      start: (controller) => orders.slice(0, count).forEach((order) => controller.enqueue(order)),
      cancel: cancelled.resolve,
    });
    const reader = source.pipeThrough(stringifyStream(Order)).getReader();
    if (count) await reader.read();
    await reader.cancel('enough');
    expect(await cancelled.promise).toBe('enough');
  });

  test('a signal reaches both sides', async () => {
    const controller = new AbortController();
    const cancelled = deferred<unknown>();
    const source = new ReadableStream({ cancel: cancelled.resolve });
    const output = source.pipeThrough(stringifyStream(Order, { signal: controller.signal }));
    controller.abort('enough');
    await expect(output.getReader().read()).rejects.toBe('enough');
    expect(await cancelled.promise).toBe('enough');
  });

  test.each([0, 1])('a record that is refused after %i others is the error of both sides', async (count) => {
    const { readable, writable } = stringifyStream(Order);
    const source = Readable.toWeb(Readable.from([...orders.slice(0, count), { ...orders[0], id: 0.5 }]));
    const sink = memorySink();
    const refused = { status: 'rejected', reason: { code: 'UNWRITABLE_VALUE' } };
    const outcomes = await Promise.allSettled([
      source.pipeTo(writable as any),
      pipeline(readable as any, sink),
    ]);
    expect(outcomes).toMatchObject([refused, refused]);
    expect(sink.text()).toBe(count ? ordersText.slice(0, ordersText.indexOf('\n2,') + 1) : '');
  });
});

describe('parseStream', () => {
  test('gives each record an object of its own, also with reuse', async () => {
    const records: unknown[] = [];
    const output = new Response(ordersText).body!.pipeThrough(parseStream(Order, { reuse: true }));
    await output.pipeTo(new WritableStream({ write: (order) => void records.push(order) }));
    expect(records).toEqual(orders);
  });

  test('refuses an object to fill', () => {
    expect(errorOf(() => parseStream(Order, { reuse: {} })).code).toBe('INVALID_OPTION');
  });

  test('a cancel reaches a source that is idle', async () => {
    const cancelled = deferred<unknown>();
    const reader = new ReadableStream({ cancel: cancelled.resolve })
      .pipeThrough(parseStream(Order))
      .getReader();
    void reader.read();
    await reader.cancel('enough');
    expect(await cancelled.promise).toBe('enough');
  });
});
