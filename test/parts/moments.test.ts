// Checkpoints that are taken outside the body of a loop.
import { writeFileSync } from 'node:fs';
import { converters, defineRecord, parse, readRecords, tryParse } from 'tabulon';
import { file } from 'tabulon/node';
import { useScratch } from '../node/scratch';
import { bytesOf, errorOf } from '../support/io';
import { stored } from './outcomes';

const inScratch = useScratch();
const Price = defineRecord({ id: converters.int32, price: converters.float64 });
const rows = (count, price = '2.5') => Array.from({ length: count }, (_, id) => `${id};${price}\n`).join('');
const text = `id;price\n${rows(9010)}x;1\n${rows(9000)}`;

describe.each(['onError', 'onProgress'])('a checkpoint in %s leaves out no record of a batch', (callback) => {
  test.each([
    [undefined, false],
    [1000, false],
    [undefined, true],
    [1000, true],
  ])('of size %s, awaited: %s', async (size, isAwaited) => {
    let delivered = 0;
    const totals = new Set<number>();
    const note = () =>
      totals.add(delivered + tryParse(Price, text, { part: reader.checkpoint() }).records.length);
    const reader = readRecords(Price, text, { onError() {}, [callback]: note });
    if (isAwaited) for await (const batch of reader.batches(size)) delivered += batch.length;
    else for (const batch of reader.batches(size)) delivered += batch.length;
    expect([...totals]).toEqual([18_010]);
  });
});

test('nor does one that is taken while a batch waits for its source', async () => {
  const head = `id;price\n${rows(9000, '1.234')}`;
  let part;
  async function* source() {
    yield head;
    yield '7;7,25\n';
    part = stored(reader.checkpoint());
  }
  const reader = readRecords(Price, source(), { onError() {} });
  const sizes: number[] = [];
  for await (const batch of reader.batches(7000)) sizes.push(batch.length);
  expect(sizes).toEqual([7000, 2000]);

  const rest = tryParse(Price, `${head}7;7,25\n`, { part });
  expect([rest.records.length, rest.records[0]]).toEqual([2000, { id: 7000, price: 1.234 }]);
  expect(rest.errors).toMatchObject([{ code: 'INCONSISTENT_COLUMN', line: 9002 }]);
});

test('after an error, batches have delivered the records before it, and `toArray` none', async () => {
  const batched = readRecords(Price, text);
  errorOf(() => [...batched.batches(1000)]);
  expect(batched.checkpoint().record).toBe(9011);

  const collected = readRecords(Price, text);
  await expect(collected.toArray()).rejects.toMatchObject({ line: 9012 });
  expect(tryParse(Price, text, { part: collected.checkpoint() }).records).toHaveLength(18_010);
});

describe('a row that shows the numbers above it to be misread', () => {
  const above = (row) => `a;b;c\n${row.repeat(9000)}`;
  const Floats = defineRecord({ a: converters.float64, b: converters.float64 });

  test.each<[string, any, string]>([
    ['another column', Floats, `${above('1.000;1;x\n')}1;2,5;x\n`],
    ['a column that is not read', Floats, `${above('1.000;1;x\n')}1;2;2,5\n`],
    ['a column of integers', defineRecord({ a: converters.int32 }), `${above('1.000;1;x\n')}12;2;x\n`],
  ])('in %s fails again when a job resumes at it', (_name, type, input) => {
    const reader = readRecords(type, input);
    const error = errorOf(() => [...reader]);
    expect(error).toMatchObject({ code: 'INCONSISTENT_COLUMN', line: 9002 });
    expect(errorOf(() => parse(type, input, { part: stored(reader.checkpoint()) })).message).toBe(
      error.message,
    );
  });

  test('still counts after it has been passed', () => {
    const input = `${above('1.000;1;x\n')}1;2,5;x\n1;1;x\n1.000;1;x\n`;
    const reader = readRecords(Floats, input, { onError() {} });
    for (const { a } of reader) if (a && reader.errorCount) break;
    expect(tryParse(Floats, input, { part: reader.checkpoint() }).errors).toMatchObject([
      { code: 'AMBIGUOUS_VALUE', line: 9004 },
    ]);
  });
});

test('a job that began from a checkpoint of an unopened file still notices a change', () => {
  const path = inScratch('prices.csv');
  writeFileSync(path, text);
  const reader = readRecords(Price, file(path), { part: readRecords(Price, file(path)).checkpoint() });
  for (const { id } of reader) if (id) break;
  writeFileSync(path, `${text}1;1\n`);
  expect(errorOf(() => parse(Price, file(path), { part: reader.checkpoint() })).code).toBe('INVALID_SOURCE');
});

test('a resumed reading names the limit that was set', () => {
  const limits = { inputBytes: 70_000 };
  const reader = readRecords(Price, bytesOf(text), { limits });
  errorOf(() => [...reader]);
  const error = errorOf(() => parse(Price, bytesOf(text), { limits, part: reader.checkpoint() }));
  expect(error.message).toContain('more than 70000 bytes');
});
