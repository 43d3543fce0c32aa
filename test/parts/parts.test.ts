import { appendFileSync, createReadStream, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import {
  converters,
  defineHandler,
  defineRecord,
  handlers,
  parse,
  parseStream,
  readRecords,
  TabularPushParser,
  TabularReader,
  tryParse,
} from 'tabulon';
import { parseColumns, readColumns } from 'tabulon/columns';
import { importRecords } from 'tabulon/import';
import { file } from 'tabulon/node';
import { split } from 'tabulon/split';
import { Table } from 'tabulon/table';
import { validate } from 'tabulon/validate';
import { useScratch } from '../node/scratch';
import { Sale } from '../properties/made-files';
import { bytesOf, errorOf } from '../support/io';
import { stored } from './outcomes';

const inScratch = useScratch();
const textOf = (count) =>
  `id;name;price\n${Array.from({ length: count }, (_, id) => `${id};n${id};${id},5\n`).join('')}`;
const text = textOf(20_000);
const bytes = bytesOf(text);
const records = parse(Sale, bytes);
const partBytes = 100_000;

function saved(name, content) {
  writeFileSync(inScratch(name), content);
  return inScratch(name);
}

describe('a part', () => {
  test.each<[string, () => any]>([
    ['bytes', () => bytes],
    ['an ArrayBuffer', () => bytes.buffer],
    ['a string', () => text],
    ['a Blob', () => new Blob([bytes])],
    ['a file', () => file(saved('sales.csv', bytes))],
  ])('of %s is plain JSON, and takes only its own bytes', async (name, open) => {
    const source = open();
    const parts = await split(Sale, source, { partBytes });
    expect(stored(parts)).toEqual(parts);
    expect(parts.slice(1).map(({ start }) => text.slice(0, start).split('\n').length - 1)).toEqual([
      5742, 11_113, 15_875,
    ]);
    expect(parts.map(({ record }) => record)).toEqual([1, 5742, 11_113, 15_875]);
    const all: unknown[] = [];
    for (const part of parts) {
      let progress;
      all.push(
        ...(await readRecords(Sale, source, { part, onProgress: (last) => (progress = last) }).toArray()),
      );
      const size = (part.end ?? bytes.length) - part.start;
      expect(size).toBeLessThan(partBytes + 40);
      if (name !== 'a string') expect(progress).toMatchObject({ bytes: size, totalBytes: size });
    }
    expect(all).toEqual(records);
  });

  test('serves every call that reads', async () => {
    const path = saved('sales.csv', bytes);
    const [, part, next] = await split(Sale, file(path), { partBytes });
    const expected = records.slice(part.record - 1, next.record - 1);
    const ids = expected.map(({ id }) => id);
    const options = { part };

    expect(parse(Sale, file(path), options)).toEqual(expected);
    expect(tryParse(Sale, bytes, options)).toEqual({
      records: expected,
      errors: [],
      errorCount: 0,
      warnings: [],
    });
    expect(await readRecords(Sale, createReadStream(path), options).toArray()).toEqual(expected);
    const streamed: unknown[] = [];
    for await (const record of new Blob([bytes])
      .stream()
      .pipeThrough(parseStream(Sale, options) as any) as any)
      streamed.push(record);
    expect(streamed).toEqual(expected);
    expect(parseColumns(Sale, file(path), options).columns.id.toArray()).toEqual(ids);
    expect([...readColumns(Sale, bytes, options)].map(({ rowCount }) => rowCount)).toEqual([ids.length]);
    expect(await importRecords(Sale, file(path), { write() {} }, options)).toMatchObject({
      written: ids.length,
    });
    expect(await validate(file(path), options)).toMatchObject({ valid: true, rowCount: ids.length });
    expect(await validate(file(path), { part, type: Sale })).toMatchObject({
      valid: true,
      rowCount: ids.length,
    });
    expect(Table.parse(file(path), options).getRecords(Sale)).toEqual(expected);

    const reader = new TabularReader(file(path), options);
    const firsts: number[] = [];
    while (reader.nextRecord()) firsts.push(reader.read(converters.int32));
    expect(firsts).toEqual(ids);
    const lines: number[] = [];
    const parser = new TabularPushParser({ field() {}, endRecord: (line) => lines.push(line) }, options);
    parser.push(bytes);
    parser.end();
    expect(lines).toEqual(ids.map((id) => id + 2));
  });

  test('that cannot know what the rows before it showed takes no cell with two readings for granted', async () => {
    const input = bytesOf('id,name,price\n1,a,"7,25"\n2,b,1.234\n');
    const byFields = defineHandler({
      header: ['id', 'name', 'price'],
      read: (row) => [row.read(converters.int32), row.read(converters.string), row.read(converters.float64)],
    });
    expect(parse(byFields, input)[1]).toEqual([2, 'b', 1234]);
    const [, part] = await split(byFields, input, { partBytes: 1 });
    const ambiguous = { code: 'AMBIGUOUS_VALUE', message: expect.stringContaining('`locale`') };
    expect(errorOf(() => parse(byFields, input, { part }))).toMatchObject({
      ...ambiguous,
      line: 3,
      record: 2,
    });
    expect(errorOf(() => Table.parse(input, { part }).getRecords(Sale))).toMatchObject(ambiguous);
    expect(parse(byFields, input, { part, locale: 'de-DE' })).toEqual([[2, 'b', 1234]]);
  });

  test('brings its options, and counts `take` and a new `skip` from its own start', async () => {
    const input = bytesOf('a|NA|1\nb|x|2\nc|NA|3\nd|y|4\n');
    const Row = defineRecord({
      key: { converter: converters.string, order: 0 },
      note: { converter: converters.string, nullable: true, order: 1 },
      n: { converter: converters.int32, order: 2 },
    });
    const [, part] = await split(Row, input, {
      delimiter: '|',
      header: false,
      nullValues: ['NA'],
      partBytes: 10,
    });
    expect(parse(Row, input, { part, take: 1 })).toEqual([{ key: 'c', note: null, n: 3 }]);
    expect(parse(Row, input, { part, skip: 1 })).toEqual([{ key: 'd', note: 'y', n: 4 }]);
  });

  test('brings the `skip` that it was made with', async () => {
    for (const size of [partBytes, 1 << 20]) {
      const parts = await split(Sale, bytes, { partBytes: size, skip: 7000 });
      const ids = parts.flatMap((part) => parse(Sale, bytes, { part: stored(part) })).map(({ id }) => id);
      expect([ids[0], ids.length]).toEqual([7000, 13_000]);
    }
  });

  test('stays small and fit for JSONB, whatever the first cell holds', async () => {
    const input = `name,id,price\n\0${'😀'.repeat(9000)},1,2\nb,2,3\n`;
    const json = JSON.stringify((await split(Sale, input, { partBytes: 1 }))[1]);
    expect(json.length).toBeLessThan(1500);
    expect(json).not.toMatch(/\\u(?:0000|d)/);
  });

  test.each([
    ['a header name', 'id,name,price,\0a\0\n1,a,1,\n2,b,2,\n3,c,3,\n', {}],
    ['the delimiter', 'id\0name\0price\n1\0a\x001\n2\0b\x002\n3\0c\x003\n', { delimiter: '\0' }],
    ['a null value', 'id,name,price\n1,a,1\n2,b,\0\n3,c,\0\n', { nullValues: ['\0'] }],
  ])('is fit for JSONB with NUL in %s', async (_name, input, options) => {
    const rest = parse(Sale, input, options).slice(1);
    const first = readRecords(Sale, input, { ...options, take: 1 });
    await first.toArray();
    const [, cut] = await split(Sale, input, { ...options, partBytes: 1 });
    for (const [part, expected] of [
      [first.checkpoint(), rest],
      [cut, rest.slice(0, 1)],
    ] as const) {
      const reader = readRecords(Sale, input, { part: stored(part) });
      expect([await reader.toArray(), reader.headers]).toEqual([expected, first.headers]);
      expect(parse(Sale, input, { ...options, part })).toEqual(expected);
      expect(JSON.stringify([part, reader.checkpoint()])).not.toContain('\\u0000');
    }
  });

  test('can be split again', async () => {
    const [, part] = await split(Sale, bytes, { partBytes: 150_000 });
    const pieces = await split(Sale, bytes, { part, partBytes: 40_000 });
    expect(pieces).toHaveLength(4);
    expect(pieces.flatMap((piece) => parse(Sale, bytes, { part: piece }))).toEqual(
      parse(Sale, bytes, { part }),
    );
  });
});

describe('a part is refused', () => {
  const changed = {
    code: 'INVALID_SOURCE',
    message: expect.stringContaining('not the one that the part was made of'),
  };
  const edited = (from, to) => bytesOf(text.replace(from, to));

  test('for a file that has grown, or has been written again', async () => {
    const path = saved('sales.csv', bytes);
    utimesSync(path, 1000, 1000);
    const [, part] = await split(Sale, file(path), { partBytes });
    writeFileSync(path, edited('n19999', 'x19999'));
    expect(errorOf(() => parse(Sale, file(path), { part }))).toMatchObject({ ...changed, source: path });
    await expect(readRecords(Sale, file(path), { part }).toArray()).rejects.toMatchObject(changed);
    appendFileSync(path, '1;a;1\n');
    utimesSync(path, 1000, 1000);
    expect(errorOf(() => parse(Sale, file(path), { part }))).toMatchObject(changed);
  });

  test('for other bytes of the same size', async () => {
    const [, part] = await split(Sale, bytes, { partBytes });
    expect(errorOf(() => parse(Sale, edited('n19999', 'x19999'), { part }))).toMatchObject(changed);
  });

  test('for a File of the same size that has been saved again, unless it is given as a Blob', async () => {
    const fileOf = (content, lastModified) => new File([content], 'sales.csv', { lastModified });
    const reader = readRecords(Sale, fileOf(bytes, 1000), { take: 15_000 });
    await reader.toArray();
    const parts = await split(Sale, fileOf(bytes, 1000), { partBytes });
    for (const part of stored([parts[3], reader.checkpoint()])) {
      const last = async (source) => (await readRecords(Sale, source, { part }).toArray()).at(-1);
      await expect(last(fileOf(edited('n19999', 'x19999'), 2000))).rejects.toMatchObject(changed);
      expect(await last(fileOf(bytes, 1000))).toEqual(records.at(-1));
      expect(await last(new Blob([fileOf(bytes, 2000)]))).toEqual(records.at(-1));
    }
  });

  test.each([
    ['its first rows', 'n6000;', 'x6000;'],
    ['where it ends', 'n11111;11111,5\n1', 'n11111;11111,51\n'],
  ])('for a Blob of the same size that differs in %s', async (_name, from, to) => {
    const [, part] = await split(Sale, new Blob([bytes]), { partBytes });
    const reading = readRecords(Sale, new Blob([edited(from, to)]).stream(), { part }).toArray();
    await expect(reading).rejects.toMatchObject(changed);
  });

  test.each([
    [
      'a converter',
      {
        id: converters.float64,
        name: converters.string,
        price: { converter: converters.float64, nullable: true },
      },
    ],
    ['a member', { id: converters.int32, name: converters.string }],
  ])('for a model in which %s differs', async (_name, members: any) => {
    const [, part] = await split(Sale, bytes, { partBytes });
    expect(errorOf(() => parse(defineRecord(members), bytes, { part })).message).toBe(
      'the part was made for another model; read it as it was made, split the source again, or read it from its start',
    );
  });

  test.each([
    [{}, { skipFooter: 1 }, 'no option skipFooter'],
    [{ locale: 'de-DE' }, { locale: 'fr-FR' }, 'another option locale'],
    [{ skipRow: () => false }, {}, 'another option skipRow'],
  ])('when it was made with %o and is read with %o', async (made, given, what) => {
    const [, part] = await split(Sale, bytes, { ...made, partBytes });
    expect(errorOf(() => parse(Sale, bytes, { ...given, part }))).toMatchObject({
      code: 'INVALID_OPTION',
      message: expect.stringContaining(`${what}; read it as it was made`),
    });
  });

  test('in a later version, and when it is no part', async () => {
    const [part] = await split(Sale, bytes);
    for (const other of [
      { ...part, version: 2 },
      JSON.stringify(part),
      [part],
      { version: 1, start: 0, end: 9 },
    ] as any[])
      expect(errorOf(() => parse(Sale, bytes, { part: other })).message).toMatch(/^option part must be/);
  });
});

describe('split', () => {
  test.each<[string, () => any, object]>([
    ['gzip', () => file(saved('sales.csv.gz', gzipSync(bytes))), {}],
    ['gzip', () => new Blob([gzipSync(bytes)]), { decompress: true }],
    ['a stream', () => createReadStream(saved('sales.csv', bytes)), {}],
    ['a stream', () => [bytes], {}],
    ['iso-2022-jp', () => bytes, { encoding: 'iso-2022-jp' }],
  ])('gives one part and a warning for %s', async (name, open, options) => {
    const source = open();
    const onWarning = jest.fn();
    const parts = await split(Sale, source, { ...options, partBytes, onWarning });
    expect(onWarning.mock.calls).toEqual([
      [{ code: 'UNCUT_SOURCE', message: expect.stringContaining(name) }],
    ]);
    expect(parts).toHaveLength(1);
    expect(await readRecords(Sale, source, { part: stored(parts[0]) }).toArray()).toEqual(records);
  });

  test('throws for a bad header, also in gzip, and for a missing file', async () => {
    const bad = 'id,price\n1,2\n';
    for (const source of [bytesOf(bad), file(saved('bad.csv.gz', gzipSync(bad)))])
      await expect(split(Sale, source)).rejects.toMatchObject({ code: 'MISSING_COLUMN' });
    await expect(split(Sale, file(inScratch('none.csv')))).rejects.toMatchObject({ code: 'ENOENT' });
  });

  test('makes no record, runs no plain converter, and leaves errors to the parts', async () => {
    const called = jest.fn();
    const Row = defineRecord({
      id: converters.int32,
      name: { parse: (cell) => called(cell), format: String },
    });
    const options = { partBytes, onError: called, onWarning: called, shortRows: 'error' } as const;
    expect(await split(Row, bytesOf(`${text}x\n`), options)).toHaveLength(4);
    expect(called).not.toHaveBeenCalled();
  });

  test('leaves a second header in another order to its last part, so that no part misreads the rows below', async () => {
    const input = bytesOf(`${text}name;id;price\n${textOf(20_000).slice(14)}`);
    const parts = await split(Sale, input, { partBytes });
    expect(parts).toHaveLength(4);
    expect(errorOf(() => parse(Sale, input, { part: parts[3] }))).toMatchObject({
      code: 'HEADER_MISMATCH',
      line: 20_002,
    });
  });

  test.each(['', 'id;name;price\n'])('gives one part without records for %j', async (input) => {
    const parts = await split(Sale, bytesOf(input));
    expect(parts.map((part) => parse(Sale, bytesOf(input), { part }))).toEqual([[]]);
  });

  test.each([{ partBytes: 0 }, { partBytes: 1.5 }, { take: 1 }, { partByte: 1 }])(
    'refuses %o',
    async (options: any) => {
      await expect(split(Sale, bytes, options)).rejects.toMatchObject({ code: 'INVALID_OPTION' });
    },
  );

  test('heeds its signal', async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort('enough') };
    await expect(split(Sale, new Blob([bytes]), options)).rejects.toBe('enough');
  });
});

describe('a checkpoint', () => {
  test('follows the last batch of records or columns, also in gzip', async () => {
    const source = file(saved('sales.csv.gz', gzipSync(bytes)));
    const reader = readRecords(Sale, source);
    for await (const batch of reader.batches(7000)) if (batch.length) break;
    const batches = readColumns(Sale, source, { part: stored(reader.checkpoint()), batchSize: 5000 });
    for (const { rowCount } of batches) if (rowCount) break;
    expect(parse(Sale, source, { part: stored(batches.checkpoint()) })).toEqual(records.slice(12_000));
  });

  test('after an error starts at the bad row, which is therefore not lost', () => {
    const input = 'id,name,price\n1,a,1\nx,b,2\n3,c,3\n';
    const reader = readRecords(Sale, input);
    errorOf(() => [...reader]);
    const rest = tryParse(Sale, input, { part: reader.checkpoint() });
    expect(rest).toMatchObject({ records: [{ id: 3 }], errors: [{ line: 3, record: 2, byteOffset: 20 }] });
  });

  test('before reading is the whole source, and holds after other readers have run', () => {
    const reader = readRecords(handlers.object(), 'a\n1\n2\n');
    expect(parse('a\n1\n2\n', { part: reader.checkpoint() })).toHaveLength(2);
    const [first] = reader;
    parse(Sale, bytes);
    expect([first, ...parse('a\n1\n2\n', { part: reader.checkpoint() })]).toEqual([{ a: '1' }, { a: '2' }]);
  });

  test('of a file is of the file as it was opened', async () => {
    const path = saved('sales.csv', bytes);
    const reader = readRecords(Sale, file(path), { take: 1 });
    await reader.toArray();
    writeFileSync(path, readFileSync(path).subarray(0, -1));
    expect(errorOf(() => parse(Sale, file(path), { part: reader.checkpoint() })).code).toBe('INVALID_SOURCE');
  });
});

test.each(['for', 'for await'])(
  'a checkpoint of columns in a callback comes before the batch being filled, with %s',
  async (loop) => {
    const input = bytesOf(text.replace('\n7500;', '\nx;'));
    let part;
    const batches = readColumns(Sale, input, {
      batchSize: 5000,
      onError: () => (part = batches.checkpoint()),
    });
    if (loop === 'for') expect([...batches]).toHaveLength(4);
    else for await (const { rowCount } of batches) expect(rowCount).toBeGreaterThan(0);
    expect(tryParse(Sale, input, { part }).records[0]).toEqual(records[5000]);
  },
);
