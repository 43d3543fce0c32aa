import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  closeSync,
  openSync,
  readFileSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { createWriter, handlers, readRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { collect, onLinux, rows, useScratch } from './scratch.js';

const path = useScratch();
const data = rows(30_000);

test.each(['a.csv', 'a.csv.GZ'])('%s is read again and again, in chunks that can be kept', async (name) => {
  const source = file(pathToFileURL(path(name)));
  writeFileSync(path(name), name === 'a.csv' ? data : gzipSync(data));
  expect(source).toMatchObject({ name: path(name), size: name === 'a.csv' ? data.length : undefined });
  for (const bytes of [Buffer.concat([...source]), await collect(source), await collect(source)]) {
    expect(bytes.equals(data)).toBe(true);
  }
});

test('a missing file or a folder fails when it is read', async () => {
  expect(file(path('none')).size).toBeUndefined();
  expect(() => [...file(path('none'))]).toThrow(/ENOENT/);
  await expect(collect(file(path('none')))).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(collect(file(path()))).rejects.toMatchObject({ code: 'EISDIR' });
});

test('leaving early closes the file', async () => {
  writeFileSync(path('a'), data);
  const [first] = file(path('a'));
  expect(first.length).toBeLessThan(data.length);
  const chunks = file(path('a'))[Symbol.asyncIterator]();
  const pending = chunks.next();
  await chunks.return!();
  expect(await pending).toMatchObject({ done: true });
});

onLinux('a pipe delivers what has arrived, and closes under a pending read', async () => {
  execFileSync('mkfifo', [path('pipe')]);
  const writer = openSync(path('pipe'), 'r+');
  const chunks = file(path('pipe'))[Symbol.asyncIterator]();
  writeSync(writer, 'a,b\n');
  expect(String(Buffer.from((await chunks.next()).value))).toBe('a,b\n');
  const pending = chunks.next();
  await chunks.return!();
  expect(await pending).toMatchObject({ done: true });
  closeSync(writer);
});

describe.each<[string, (reader: any, each: (record: any) => void) => unknown]>([
  [
    'for',
    async (reader, each) => {
      for (const record of reader) each(record);
    },
  ],
  [
    'for await',
    async (reader, each) => {
      for await (const record of reader) each(record);
    },
  ],
])('a file that changes under %s', (_, loop) => {
  const LINE = '123456789\n';
  const fill = (lines) => writeFileSync(path('a'), 'number___\n' + LINE.repeat(lines));
  function outcomeOf(lines, change) {
    fill(lines);
    return outcomeWith({ 0: change });
  }

  /** `changes` are keyed by the number of records before each. */
  async function outcomeWith(changes) {
    const values = new Set();
    let count = 0;
    const reading = loop(readRecords(handlers.array(), file(path('a')), { header: true }), ([value]) => {
      changes[count++]?.(path('a'));
      values.add(value);
    });
    const code = await (reading as Promise<void>).catch((error) => error.code);
    expect([...values]).toEqual(['123456789']);
    return { count, code };
  }

  test.each([0, 3_000_000, 3_000_005])(
    'fails if it is cut to %i bytes, and gives no half row',
    async (length) => {
      const { count, code } = await outcomeOf(400_000, (name) => truncateSync(name, length));
      expect(code).toBe('INVALID_SOURCE');
      if (length) expect(count).toBe(299_999);
    },
  );

  test('fails if it grows and is then cut short', async () => {
    fill(120_000);
    const grow = (name) => appendFileSync(name, LINE.repeat(300_000));
    expect((await outcomeWith({ 0: grow, 200_000: truncateSync })).code).toBe('INVALID_SOURCE');
  });

  test.each([
    [0, { count: 200_000 }],
    [220_000, { count: expect.any(Number), code: 'INVALID_SOURCE' }],
  ])('may lose an append that is aborted, unless it was read: at record %i', async (at, outcome) => {
    fill(200_000);
    const writer = createWriter(handlers.array(), file(path('a'), { append: true }));
    for (let count = 0; count < 200_000; count++) writer.writeSync([LINE.trim()]);
    writer.flushSync();
    expect(await outcomeWith({ [at]: () => writer.abort() })).toEqual(outcome);
  });

  test('may grow, and may be emptied once all its bytes are read', async () => {
    expect(await outcomeOf(400_000, (name) => appendFileSync(name, LINE))).toEqual({ count: 400_001 });
    expect(await outcomeOf(10_000, (name) => truncateSync(name))).toEqual({ count: 10_000 });
  });
});

onLinux('a file of the kernel may end before its size', () => {
  const name = '/sys/devices/system/cpu/online';
  expect(Buffer.concat([...file(name)])).toEqual(readFileSync(name));
});

test('truncated gzip gives its whole records, then an error', async () => {
  writeFileSync(path('a.gz'), gzipSync('a,b\n1,2\n3,45678', { level: 0 }).subarray(0, -10));
  const records: unknown[] = [];
  const read = async (): Promise<void> => {
    for await (const record of readRecords(handlers.object(), file(path('a.gz')))) records.push(record);
  };
  await expect(read()).rejects.toMatchObject({ code: 'INVALID_GZIP' });
  expect(records).toEqual([{ a: '1', b: '2' }]);
});

test.each<[any, any]>([
  ['', {}],
  [undefined, {}],
  [new URL('https://example.com/a.csv'), {}],
  ['a', { flags: 'a' }],
  ['a', { append: 1 }],
])('file(%j, %j) is refused', (given, options) => {
  expect(() => file(given, options)).toThrow(expect.objectContaining({ code: 'INVALID_OPTION' }));
});
