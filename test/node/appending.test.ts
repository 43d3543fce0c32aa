import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { converters, createWriter, defineRecord, parse, TabularWriter, writeRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { onLinux, useScratch } from './scratch.js';

const path = useScratch();
const Item = defineRecord({ id: converters.int32 });
const busy = {
  code: 'INVALID_STATE',
  message: expect.stringContaining('another append to the file is open'),
};

const end = (name: string) => file(path(name), { append: true });
const append = (name: string, ...ids: number[]) =>
  writeRecords(
    Item,
    end(name),
    ids.map((id) => ({ id })),
  );
const ids = (name: string): number[] => parse(Item, file(path(name))).map(({ id }) => id);
const text = (name: string): string => fs.readFileSync(path(name), 'utf8');
const gunzip = (name: string): string => execFileSync('gzip', ['-dc', path(name)], { encoding: 'utf8' });

/** An append that has written one record, and is still open. */
function begin(name: string, id: number) {
  const writer = createWriter(Item, end(name));
  writer.writeSync({ id });
  writer.flushSync();
  return writer;
}

describe.each(['a.csv', 'a.csv.gz'])('appends to %s', (name) => {
  test('take turns in the order of the calls, under one header', async () => {
    const all = Array.from({ length: 25 }, (_, id) => id);
    await Promise.all(all.map((id) => append(name, id, id)));
    expect([ids(name), fs.readdirSync(path())]).toEqual([all.flatMap((id) => [id, id]), [name]]);
  });

  test('one that fails takes nothing from the others', async () => {
    const outcomes = await Promise.allSettled([append(name, 1, 0.5), append(name, 2), append(name, 3, 0.5)]);
    expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'fulfilled', 'rejected']);
    expect(ids(name)).toEqual([2]);
  });

  test('one that waits for an open writer goes on after its abort, with the records that it was given', async () => {
    const first = begin(name, 1);
    const batch = [{ id: 2 }];
    const second = writeRecords(Item, end(name), batch);
    batch.length = 0;
    await first.abort();
    expect([await second, ids(name)]).toEqual([1, [2]]);
  });

  test('a call that cannot wait is refused, by any name of the file', async () => {
    const first = begin(name, 1);
    fs.symlinkSync(name, path(`soft-${name}`));
    fs.linkSync(path(name), path(`hard-${name}`));
    for (const alias of [name, `soft-${name}`, `hard-${name}`]) {
      expect(() => createWriter(Item, end(alias))).toThrow(expect.objectContaining(busy));
      expect(() => new TabularWriter(end(alias))).toThrow(expect.objectContaining(busy));
    }
    first.closeSync();
    begin(name, 2).closeSync();
    expect(ids(name)).toEqual([1, 2]);
  });

  test('what is flushed can be read', async () => {
    await append(name, 1);
    const writer = begin(name, 2);
    expect(ids(name)).toEqual([1, 2]);
    await writer.abort();
    expect(ids(name)).toEqual([1]);
  });

  test.each([true, false])('an abort after a rotation leaves the new file alone (old: %s)', async (old) => {
    if (old) await append(name, 1, 1, 1);
    const writer = begin(name, 2);
    fs.renameSync(path(name), path(`old-${name}`));
    await append(name, 3);
    await writer.abort();
    expect(ids(name)).toEqual([3]);
    expect(old ? ids(`old-${name}`) : text(`old-${name}`)).toEqual(old ? [1, 1, 1] : '');
  });

  test('one whose file is replaced does not report success', async () => {
    const writer = begin(name, 1);
    await writeRecords(Item, file(path(name)), [{ id: 2 }]);
    await expect(writer.close()).rejects.toThrow('deleted or replaced');
    expect([ids(name), fs.readdirSync(path())]).toEqual([[2], [name]]);
  });
});

test('the wait for a writer that stays open ends in a refusal, or at the signal', async () => {
  const writer = begin('a', 1);
  const controller = new AbortController();
  const stopped = writeRecords(Item, end('a'), [{ id: 2 }], { signal: controller.signal });
  controller.abort(new Error('enough'));
  await expect(stopped).rejects.toThrow('enough');
  await expect(append('a', 3)).rejects.toMatchObject(busy);
  await writer.close();
  expect(ids('a')).toEqual([1]);
});

test('the signal also ends the wait of an append that is not the next', async () => {
  const writer = begin('a', 1);
  const controller = new AbortController();
  const next = append('a', 2);
  const stopped = writeRecords(Item, end('a'), [{ id: 3 }], { signal: controller.signal });
  const last = append('a', 4);
  controller.abort(new Error('enough'));
  await expect(stopped).rejects.toThrow('enough');
  await writer.close();
  await Promise.all([next, last]);
  expect([ids('a'), fs.readdirSync(path())]).toEqual([[1, 2, 4], ['a']]);
});

onLinux('an append goes on when its folder is moved', async () => {
  fs.mkdirSync(path('logs'));
  const writer = begin('logs/a', 1);
  fs.renameSync(path('logs'), path('old'));
  await writer.write({ id: 2 });
  await writer.close();
  expect([ids('old/a'), fs.readdirSync(path('old'))]).toEqual([[1, 2], ['a']]);
});

test('a refused header frees the file', async () => {
  fs.writeFileSync(path('a'), 'name\n');
  await expect(append('a', 1)).rejects.toMatchObject({ code: 'HEADER_MISMATCH' });
  expect(fs.readdirSync(path())).toEqual(['a']);
});

test('a writer whose lock is deleted stops', async () => {
  await append('a', 1);
  const writer = begin('a', 2);
  fs.rmSync(path(fs.readdirSync(path()).find((name) => name.endsWith('.lock'))!), { recursive: true });
  await append('a', 3);
  await writer.write({ id: 4 });
  await expect(writer.close()).rejects.toThrow('has lost');
  expect(ids('a')).toEqual([1, 2, 3]);
});

describe("an abort cuts off no other program's bytes", () => {
  const add = (content: string) => fs.appendFileSync(path('a'), content);
  const empty = () => fs.truncateSync(path('a'));
  test.each<[string, (write: () => void) => unknown, string]>([
    ['added before', (write) => [add('7\n'), write(), write()], 'id\n1\n7\n'],
    ['added after', (write) => [write(), add('7\n')], 'id\n1\n2\n7\n'],
    ['added between', (write) => [write(), add('7\n'), write()], 'id\n1\n2\n7\n'],
    ['emptied', (write) => [write(), empty()], ''],
    ['emptied between', (write) => [write(), empty(), add('7\n'), write()], '7\n'],
    ['rewritten to the same length', (write) => [write(), empty(), add('id\n8\n9\n')], 'id\n8\n9\n'],
  ])('%s', async (_, steps, expected) => {
    await append('a', 1);
    const writer = createWriter(Item, end('a'));
    steps(() => (writer.writeSync({ id: 2 }), writer.flushSync()));
    await writer.abort();
    expect(text('a')).toBe(expected);
  });
});

describe.each([1, 512, 600_000])('after %i zeros that pad gzip', (count) => {
  const padded = Buffer.concat([gzipSync('id\n1\n'), Buffer.alloc(count)]);

  onLinux('gzip sees an append', async () => {
    fs.writeFileSync(path('a.gz'), padded);
    await append('a.gz', 2);
    await append('a.gz', 3);
    expect(gunzip('a.gz')).toBe('id\n1\n2\n3\n');
  });

  test('an abort, or no record, leaves the file as it was', async () => {
    fs.writeFileSync(path('a.gz'), padded);
    await begin('a.gz', 2).abort();
    await append('a.gz');
    expect(fs.readFileSync(path('a.gz')).equals(padded)).toBe(true);
  });
});

onLinux('gzip with zeros between its members is refused until it is written anew', async () => {
  fs.writeFileSync(path('a.gz'), Buffer.concat([gzipSync('id\n1\n'), Buffer.alloc(9), gzipSync('2\n')]));
  await expect(append('a.gz', 3)).rejects.toMatchObject({ code: 'INVALID_GZIP' });
  await writeRecords(Item, file(path('a.gz')), parse(Item, file(path('a.gz'))));
  await append('a.gz', 3);
  expect(gunzip('a.gz')).toBe('id\n1\n2\n3\n');
});

onLinux('an append of nothing makes a file that gzip takes', () => {
  new TabularWriter(end('a.gz')).closeSync();
  expect(gunzip('a.gz')).toBe('');
});
