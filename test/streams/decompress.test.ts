import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { parse, readRecords, writeRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { validate } from 'tabulon/validate';
import { useScratch } from '../node/scratch';
import { bytesOf, chunksOf, errorOf, later } from '../support/io';
import { User } from '../support/models';

const inScratch = useScratch();
const users = Array.from({ length: 30_000 }, (_, id) => ({ id, name: `n${(id * 7919) % 10_007}` }));
const text = `id,name\n${users.map(({ id, name }) => `${id},${name}\n`).join('')}`;
const packed = gzipSync(text);
const decompress = true;

async function outcomeOf(source, options = {}) {
  const records: unknown[] = [];
  try {
    for await (const batch of readRecords(User, source, { decompress, ...options }).batches())
      records.push(...batch);
  } catch (error: any) {
    return { count: records.length, error: error.code ?? error.message };
  }
  expect(records).toEqual(users.slice(0, records.length));
  return { count: records.length };
}

test.each<[string, () => unknown]>([
  ['bytes', () => packed],
  ['a File', () => new File([packed], 'upload.bin')],
  ['a web stream', () => new Response(packed).body],
  ['a Node stream', () => Readable.from(chunksOf(packed, [1, 0, 1, 5000]))],
  ['two members', () => later([gzipSync(text.slice(0, 999)), gzipSync(text.slice(999))])],
  ['plain bytes', () => later(chunksOf(bytesOf(text), [1, 70_000]))],
  ['plain text', () => text],
])('%s are read', async (_, source) => expect(await outcomeOf(source())).toEqual({ count: users.length }));

test('the records before a cut come before its error', async () => {
  expect(await outcomeOf(packed.subarray(0, -4))).toEqual({ count: users.length, error: 'INVALID_GZIP' });
  async function* failing() {
    yield packed.subarray(0, -4);
    throw new Error('lost');
  }
  expect(await outcomeOf(failing())).toEqual({ count: users.length, error: 'lost' });
  expect(await validate(packed.subarray(0, -4), { decompress })).toMatchObject({
    valid: false,
    complete: false,
  });
});

test.each([1, 512, 100_000])('%i zeros may pad the end, but hide no member', async (length) => {
  const zeros = Buffer.alloc(length);
  for (const cut of [text.indexOf('\n1,'), text.indexOf('\n29990,')]) {
    const parts = [gzipSync(text.slice(0, cut)), zeros, gzipSync(text.slice(cut))];
    for (const source of [Buffer.concat(parts), later(parts)])
      expect(await outcomeOf(source)).toMatchObject({ error: 'INVALID_GZIP' });
  }
  // Some platforms refuse any padding.
  expect(await outcomeOf(Buffer.concat([packed, zeros]))).toMatchObject({ count: users.length });
});

/** While its thread pool is busy, Node's `DecompressionStream` takes 64 KiB and one more write before it gives anything. */
const MOST_AHEAD = 1 << 17;

test('one large member is unpacked only as far as it is read', async () => {
  const member = gzipSync('id,name\n' + '1,a\n'.repeat(MOST_AHEAD * 4), { level: 0 });
  let taken = 0;
  async function* counted() {
    for (const chunk of chunksOf(member, [500])) yield ((taken += chunk.length), chunk);
  }
  const outcome = await outcomeOf(counted(), { limits: { inputBytes: 408 } });
  expect(outcome).toEqual({ count: 100, error: 'LIMIT_EXCEEDED' });
  expect(taken).toBeLessThan(MOST_AHEAD);
});

test('the limit counts unpacked bytes, and little more of the source is taken', async () => {
  const member = gzipSync('1,a\n'.repeat(1 << 20));
  let pulls = 0;
  async function* endless() {
    for (yield gzipSync('id,name\n'); ; pulls++) yield member;
  }
  expect(await outcomeOf(endless(), { limits: { inputBytes: 408 } })).toEqual({
    count: 100,
    error: 'LIMIT_EXCEEDED',
  });
  expect(pulls * member.length).toBeLessThan(MOST_AHEAD);
});

test('leaving early releases a source that has gone quiet', async () => {
  let isCancelled = false;
  const stream = new ReadableStream({
    start: (controller) => controller.enqueue(packed.subarray(0, 2000)),
    cancel: () => void (isCancelled = true),
  });
  expect([await outcomeOf(stream, { take: 2 }), isCancelled]).toEqual([{ count: 2 }, true]);
});

test('it takes the option, and waiting', () => {
  expect(errorOf(() => parse(User, packed)).message).toBe(
    'line 1: it looks like gzip: unpack it first, or set decompress: true',
  );
  expect(errorOf(() => parse(User, packed, { decompress })).code).toBe('ASYNC_REQUIRED');
  expect(parse(User, bytesOf(text), { decompress })).toHaveLength(users.length);
});

test.each([
  ['zstd', '28b52ffd2408410000'],
  ['xz', 'fd377a585a000004e6'],
  ['bzip2', '425a6839314159265359'],
])('%s is named, whatever the encoding', (name, start) => {
  for (const options of [{}, { encoding: 'windows-1252' }, { decompress }])
    expect(errorOf(() => parse(User, chunksOf(Buffer.from(start, 'hex'), [1]), options)).message).toContain(
      `packed with ${name}:`,
    );
});

test.each(['a.zip', 'a.csv.ZST'])('plain text is not written to %s', async (name) => {
  await expect(writeRecords(User, file(inScratch(name)), [])).rejects.toMatchObject({ code: 'INVALID_SINK' });
});
