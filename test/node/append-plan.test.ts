import { readFileSync, writeFileSync } from 'node:fs';
import { converters, defineRecord, handlers, parse, TabularWriter, writeRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { useScratch } from './scratch.js';

const { decimal, float64, int32, string } = converters;
const Count = defineRecord({ id: int32, n: float64 });
const inScratch = useScratch();

/** Gives what was added to the file, or the code of the error. */
async function append(type, before, records, options = {}) {
  const path = inScratch('data.csv');
  writeFileSync(path, before);
  try {
    await writeRecords(type, file(path, { append: true }), records, options);
  } catch (error: any) {
    expect(readFileSync(path, 'utf8')).toBe(before);
    return error.code;
  }
  expect(parse(type, file(path), options)).toEqual([...parse(type, before, options), ...records]);
  return readFileSync(path, 'utf8').slice(before.length);
}

test.each<[string, object, string]>([
  ['id;n\n1;7,25\n', {}, '2;1,125\n'],
  ['id;n\n1;7,25\n', { delimiter: ';' }, '2;1,125\n'],
  ['id,n\n1,"7,25"\n', {}, '2,"1,125"\n'],
  ['id;n\n1;1.234.567\n', {}, '2;1,125\n'],
  ['id;n\n1;7.25\n', {}, '2;1.125\n'],
  ['id;n\n1;7\n', {}, '2;1.125\n'],
  ['1;7\n', { header: false }, '2;1.125\n'],
  ['1\t7,25\n', { header: false }, '2\t1,125\n'],
  ['Counts\n\nid|n\n1|7\n', {}, '2|1.125\n'],
  ['sep=;\nid;n\n', {}, '2;1.125\n'],
  ['id, n\n1, 7\n', {}, '2, 1.125\n'],
  ['id  n\n1   7\n', {}, '2 1.125\n'],
  ['id,n\n1,7,\n1,8,\n', {}, '2,1.125,\n'],
  ['id;n;\n1;7;\n', {}, '2;1.125;\n'],
  ['id;n;;\n', {}, '2;1.125;;\n'],
  ['id;n;;x\n1;7;;\n', {}, 'HEADER_MISMATCH'],
  ['title\nmore\nid,n\n1,7\n', { skipLines: 2, header: 'skip' }, '2,1.125\n'],
  ['title\n', { skipLines: 2 }, '\nid,n\n2,1.125\n'],
  ['', { skipLines: 1 }, '\nid,n\n2,1.125\n'],
  ['id;n\n1;1,234\n', {}, 'UNWRITABLE_VALUE'],
  ['1;7\n', { header: false, delimiter: ',' }, 'HEADER_MISMATCH'],
  ['id,n\n1,7\n\x1a', {}, 'INVALID_SINK'],
])('an append follows %j under %j', async (before, options, added) => {
  expect(await append(Count, before, [{ id: 2, n: 1.125 }], options)).toBe(added);
});

test.each<[string, object, string]>([
  ['id;n\n1;7;\nSum;7;x\n1;8;\n', {}, '2;1.125;\n'],
  ['Sum of the north\n1;7\n1;8\n', { header: false, delimiter: ';' }, '2;1.125\n'],
  ['id;n\n1;7\nSum;7,25\n', {}, '2;1.125\n'],
])('an append to %j takes nothing from the rows that skipRow leaves out', async (before, options, added) => {
  const skipRow = (cells) => cells[0].startsWith('Sum');
  expect(await append(Count, before, [{ id: 2, n: 1.125 }], { ...options, skipRow })).toBe(added);
});

test('beside decimal commas, a number is spelled so that it has one reading, or is refused', async () => {
  const before = 'a;b\n7,25;1\n';
  expect(await append(defineRecord({ a: float64, b: float64 }), before, [{ a: 1, b: 1.125 }])).toBe(
    '1;1.1250\n',
  );
  expect(await append(defineRecord({ a: float64, b: decimal }), before, [{ a: 1, b: '1.125' }])).toBe(
    'UNWRITABLE_VALUE',
  );
  expect(await append(defineRecord({ a: string, b: decimal }), before, [{ a: 'x', b: '1.125' }])).toBe(
    'x;1.125\n',
  );
});

test.each([';', '\t'])(
  'decimal commas are followed however far into the file they come, between %j',
  async (delimiter) => {
    const start = `Counts\nid;n\n${'1;7\n'.repeat(300_000)}`.replaceAll(';', delimiter);
    expect(await append(Count, `${start}1${delimiter}7,25\n`, [{ id: 2, n: 1.125 }])).toBe(
      `2${delimiter}1,125\n`,
    );
    expect(await append(Count, start, [{ id: 2, n: 1.125 }])).toBe(`2${delimiter}1.125\n`);
  },
);

test('rows without a model, and single fields, follow the file too', async () => {
  expect(await append(handlers.array(), 'a;b\nc;d\n', [['e,f', 'g']])).toBe('e,f;g\n');
  expect(await append(handlers.object(), 'a;b\nc;d\n', [{ a: 'e', b: 'f' }])).toBe('e;f\n');
  const path = inScratch('fields.csv');
  writeFileSync(path, 'a;7,25\nb;8,5\n');
  const writer = new TabularWriter(file(path, { append: true }));
  writer.writeField('c');
  writer.writeField(1.125, float64);
  writer.closeSync();
  expect(readFileSync(path, 'utf8')).toBe('a;7,25\nb;8,5\nc;1,125\n');
});
