import { close, createWriteStream, open, write } from 'node:fs';
import { PassThrough, Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { createWriter, handlers, parse, TabularWriter, writeRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { useScratch } from '../node/scratch';
import { deferred } from '../support/deferred';
import { memorySink } from '../support/io';

const path = useScratch();
const rows = handlers.array();
const many = Array.from({ length: 30_000 }, (_, index) => [String(index), 'x'.repeat(60)]);

describe('writes that nobody awaits', () => {
  test('settle in order, and reach a file in order', async () => {
    const writer = createWriter(rows, file(path('a.csv')));
    const settled: number[] = [];
    await Promise.all(many.map((row, index) => writer.write(row).then(() => settled.push(index))));
    await writer.close();
    expect(settled.findIndex((index, place) => index !== place)).toBe(-1);
    expect(JSON.stringify(parse(rows, file(path('a.csv')))) === JSON.stringify(many)).toBe(true);
  });

  test.each(['close', 'flush'] as const)('keep their order as arrays too, up to a %s', async (last) => {
    const sink = memorySink();
    const writer = createWriter(rows, sink);
    const calls = [
      writer.writeAll(many.slice(0, 10_000)),
      writer.write(many[10_000]),
      writer.writeAll(many.slice(10_001, 20_000)),
      writer.writeAll(many.slice(20_000)),
    ];
    await Promise.all([...calls, writer[last]()]);
    const written = parse(rows, sink.bytes());
    expect([written.length, written.findIndex(([id], place) => id !== String(place))]).toEqual([
      many.length,
      -1,
    ]);
  });

  test('a record that is refused in an array fails that call, and no later one', async () => {
    const writer = createWriter(rows, memorySink(), { checkFieldCount: true });
    const calls = [writer.writeAll([...many, ['short'], many[0]]), writer.write(many[0]), writer.close()];
    const outcomes = await Promise.allSettled(calls);
    expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'fulfilled', 'fulfilled']);
    expect(writer.recordsWritten).toBe(many.length + 1);
  });

  test('wait only for the output before them, as do flushes', async () => {
    let taken = 0;
    const sink = new WritableStream({ write: () => void taken++ });
    const writer = createWriter(rows, sink);
    const flush = (row) => (writer.writeSync(row), writer.flush().then(() => taken));
    const seen = await Promise.all(many.slice(0, 15_000).map(flush));
    expect(seen.findIndex((count, index) => count < index + 1 || count > index + 2)).toBe(-1);
  });

  test.each(['a failure', 'an abort'])('all settle after %s', async (ending) => {
    const sink = memorySink({ write() {} });
    const writer = createWriter(rows, sink);
    const writes = Promise.allSettled(many.map((row) => writer.write(row)));
    if (ending === 'an abort') await writer.abort();
    else sink.destroy(new Error('disk full'));
    expect((await writes).at(-1)).toMatchObject({
      reason: { message: ending === 'an abort' ? 'the writer was aborted' : 'disk full' },
    });
  });
});

describe('an error on closing reaches the caller', () => {
  const error = new Error('over quota');
  test.each<[string, () => any]>([
    ['at once', () => memorySink({ destroy: (_, done) => done(error) })],
    ['later', () => memorySink({ destroy: (_, done) => setTimeout(done, 5, error) })],
    ['from a web stream', () => new WritableStream({ close: () => Promise.reject(error) })],
    [
      'from the descriptor of a file',
      () =>
        createWriteStream(path('a'), {
          fs: { open, write, close: (fd, done) => close(fd, () => done(error)) },
        }),
    ],
  ])('%s', async (_, sink) => {
    await expect(writeRecords(rows, sink(), [['a']])).rejects.toBe(error);
    await expect(new TabularWriter(sink()).close()).rejects.toBe(error);
  });
});

test('a file stream is closed when the call settles', async () => {
  const sink = createWriteStream(path('a'));
  await writeRecords(rows, sink, [['a']]);
  expect(sink.closed).toBe(true);
});

test.each([{ autoDestroy: false }, { emitClose: false, destroy: (_, done) => setImmediate(done) }])(
  'a stream that tells of no close is not waited for: %j',
  async (options) => expect(await writeRecords(rows, memorySink(options), [['a']])).toBe(1),
);

test('a duplex stream is read after it is written', async () => {
  const sink = new PassThrough();
  await writeRecords(rows, sink, [['a']]);
  expect(await text(sink)).toBe('a\n');
});

test('a sink that only calls back is served', async () => {
  const calls: string[] = [];
  const sink = {
    write: (bytes, done) => (setImmediate(() => (calls.push(String(Buffer.from(bytes))), done())), true),
    end: (done) => (calls.push('end'), done()),
    destroy() {},
    on() {},
    off() {},
  };
  await writeRecords(rows, sink, [['a']]);
  expect(calls).toEqual(['a\n', 'end']);
});

test('a stream whose methods were replaced is served, and holds the records back', async () => {
  const sink = memorySink();
  let mostQueued = 0;
  sink.write = (bytes) => {
    mostQueued = Math.max(mostQueued, sink.writableLength);
    return Writable.prototype.write.call(sink, bytes, 'utf8');
  };
  sink.end = (last) => Writable.prototype.end.call(sink, last && Buffer.from(last), 'utf8') as any;
  await writeRecords(rows, sink, many);
  expect([parse(rows, sink.bytes()).length, mostQueued < 100_000]).toEqual([many.length, true]);
});

test('a stream that is left open tells of its error, though its `write` was replaced', async () => {
  const sink = new Writable({ write: (_, __, done) => setImmediate(done, new Error('disk full')) });
  sink.on('error', () => {}).write = sink.write.bind(sink);
  await expect(writeRecords(rows, sink, [['a']], { leaveOpen: true })).rejects.toThrow('disk full');
});

test("a sink's failure releases records that are idle", async () => {
  const cancelled = deferred();
  const records = new ReadableStream<string[]>({ cancel: () => cancelled.resolve() });
  const { readable, writable } = new TransformStream();
  const written = writeRecords(rows, writable, records as any);
  await readable.cancel(new Error('gone'));
  await expect(written).rejects.toThrow('gone');
  await cancelled.promise;
});

test('records that a failing stream had produced are still written', async () => {
  const records = new Readable({ objectMode: true, read() {} });
  const sink = memorySink();
  const written = writeRecords(rows, sink, records);
  records.push(['a']);
  records.push(['b']);
  records.destroy(new Error('unplugged'));
  await expect(written).rejects.toThrow('unplugged');
  expect(sink.text()).toBe('a\nb\n');
});

test('a collection of records is never destroyed', async () => {
  const records = Object.assign([['a']], { destroy: jest.fn() });
  await expect(writeRecords(rows, memorySink(), records, { delimiter: '' })).rejects.toThrow('delimiter');
  expect(records.destroy).not.toHaveBeenCalled();
});
