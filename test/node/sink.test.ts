import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { converters, defineRecord, readRecords, writeRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { collect, onLinux, rows, useScratch } from './scratch.js';

const path = useScratch();
const data = rows(40_000);
const bytes = (text: string): Buffer => Buffer.from(text);
const text = (name: string): string => fs.readFileSync(path(name), 'utf8');
const Item = defineRecord({ id: converters.int32 });

describe('replacing', () => {
  test('keeps the old file until the end, and its mode after', async () => {
    fs.writeFileSync(path('a'), 'old');
    fs.chmodSync(path('a'), 0o660);
    const sink = file(path('a')).openSink();
    await sink.write(bytes('n'));
    sink.sync!.write(bytes('ew'));
    expect(text('a')).toBe('old');
    await sink.close();
    await sink.abort(undefined);
    expect([text('a'), fs.statSync(path('a')).mode & 0o777, fs.readdirSync(path())]).toEqual([
      'new',
      0o660,
      ['a'],
    ]);
  });

  test.each(['write', 'close'] as const)(
    'an abort under a pending %s leaves only the old file',
    async (call) => {
      fs.writeFileSync(path('a.gz'), 'old');
      const sink = file(path('a.gz')).openSink();
      const pending = sink[call](data).catch((error) => error.code);
      await sink.abort(undefined);
      expect([await pending, text('a.gz'), fs.readdirSync(path())]).toEqual([
        'INVALID_STATE',
        'old',
        ['a.gz'],
      ]);
    },
  );

  test('follows links, also to a file that is not there yet', () => {
    fs.mkdirSync(path('real'));
    fs.symlinkSync('real/a', path('first'));
    fs.symlinkSync(path('first'), path('second'));
    const sink = file(path('second')).openSink().sync!;
    sink.write(bytes('new'));
    sink.close();
    expect([text('real/a'), fs.lstatSync(path('second')).isSymbolicLink()]).toEqual(['new', true]);
  });

  test('a bad record leaves the old file', async () => {
    fs.writeFileSync(path('a'), 'old');
    await expect(writeRecords(Item, file(path('a')), [{ id: 1 }, { id: 0.5 }])).rejects.toMatchObject({
      code: 'UNWRITABLE_VALUE',
    });
    expect([text('a'), fs.readdirSync(path())]).toEqual(['old', ['a']]);
  });

  test('a file can be rewritten from itself', async () => {
    fs.writeFileSync(path('a'), 'ID\r\n1.0\r\n');
    await writeRecords(Item, file(path('a')), readRecords(Item, file(path('a'))));
    expect(text('a')).toBe('id\n1\n');
  });

  test('a folder, or a file in a missing one, is refused', () => {
    expect(() => file(path()).openSink()).toThrow(/EISDIR/);
    expect(() => file(path('none/a')).openSink()).toThrow(/ENOENT/);
  });
});

describe('gzip', () => {
  test('pieces from both kinds of call make one small file', async () => {
    const sink = file(path('a.gz')).openSink();
    for (let start = 0; start < data.length; start += 40_000) {
      sink.sync!.write(data.subarray(start, start + 10_000));
      await sink.write(data.subarray(start + 10_000, start + 40_000));
    }
    await sink.close();
    const written = fs.readFileSync(path('a.gz'));
    expect(gunzipSync(written).equals(data)).toBe(true);
    expect(written.length).toBeLessThan(gzipSync(data).length * 1.05);
  });

  test('no data is still gzip', () => {
    file(path('a.gz')).openSink().sync!.close();
    expect(gunzipSync(fs.readFileSync(path('a.gz')))).toHaveLength(0);
  });
});

describe.each(['a.csv', 'a.csv.gz'])('appending to %s', (name) => {
  const pack = (content: Buffer): Buffer => (name.endsWith('gz') ? gzipSync(content) : content);

  test.each([10, data.length])('shows the ends of %i bytes, and an abort restores them', async (length) => {
    const content = data.subarray(0, length);
    fs.writeFileSync(path(name), pack(content));
    const sink = file(path(name), { append: true }).openSink();
    expect(content.subarray(0, 1 << 20).equals(sink.existing!.head)).toBe(true);
    expect(content.subarray(-64).equals(sink.existing!.tail)).toBe(true);
    await sink.write(bytes('more'));
    await sink.abort(undefined);
    expect(fs.readFileSync(path(name)).equals(pack(content))).toBe(true);
  });

  test('an abort removes a file that it made', () => {
    const sink = file(path(name), { append: true }).openSink();
    sink.sync!.write(bytes('more'));
    sink.sync!.abort();
    expect([sink.existing, fs.readdirSync(path())]).toEqual([undefined, []]);
  });

  test('writes one header', async () => {
    for (const records of [[{ id: 1 }], [], [{ id: 2 }]])
      await writeRecords(Item, file(path(name), { append: true }), records);
    expect(String(await collect(file(path(name))))).toBe('id\n1\n2\n');
  });
});

test('truncated gzip is not appended to', () => {
  fs.writeFileSync(path('a.gz'), gzipSync('id\n').subarray(0, -1));
  expect(() => file(path('a.gz'), { append: true }).openSink()).toThrow(/truncated/);
});

describe('pipes and devices', () => {
  onLinux('a pipe is written directly, to a reader that comes later', async () => {
    execFileSync('mkfifo', [path('pipe')]);
    const sink = file(path('pipe')).openSink();
    const [, read] = await Promise.all([
      sink.write(data).then(() => sink.close()),
      collect(file(path('pipe'))),
    ]);
    expect([read.equals(data), fs.statSync(path('pipe')).isFIFO()]).toEqual([true, true]);
  });

  onLinux('an abort ends the wait for a reader', async () => {
    execFileSync('mkfifo', [path('pipe')]);
    const sink = file(path('pipe')).openSink();
    const pending = sink.write(data).catch((error) => error.code);
    await sink.abort(undefined);
    expect(await pending).toBe('INVALID_STATE');
  });

  onLinux('a full disk reaches the caller', async () => {
    await expect(writeRecords(Item, file('/dev/full'), [{ id: 1 }])).rejects.toMatchObject({
      code: 'ENOSPC',
    });
    expect(() => file('/dev/full').openSink().sync!.write(data)).toThrow(/ENOSPC/);
  });
});
