import { deepStrictEqual as same } from 'node:assert';
import { readFileSync } from 'node:fs';
import { dialects, handlers, parse, tryParse } from 'tabulon';
import { importRecords, type ImportResult, type ImportTarget } from 'tabulon/import';
import { file } from 'tabulon/node';
import { rejectsTo } from 'tabulon/rejects';
import { withSchema } from 'tabulon/schema';
import { Table } from 'tabulon/table';
import { typeormTarget } from 'tabulon/typeorm';
import { validate, type TableSchema } from 'tabulon/validate';
import { DataSource, EntitySchema } from 'typeorm';
import { z } from 'zod';
import { check, scratch, Stock } from '../check.js';
import { Order } from '../generated/tabulon/index.js';

const FAULTY = 'sku,count\nA,1\nB,many\nC,3\n';
const profile: TableSchema = JSON.parse(readFileSync('profile.json', 'utf8'));

await check('validate passes the samples', async () => {
  for (const options of [{}, { profile }, { type: Order }]) {
    const { valid, complete, rowCount, columnCount } = await validate(
      file('files/orders-rfc4180.csv'),
      options,
    );
    same([valid, complete, rowCount, columnCount], [true, true, 2, 18]);
  }
});

await check('validate finds what breaks the profile', async () => {
  const text = [
    'Order no,customer,total,paid,placed,size,tags',
    '1,Al,1.5,true,20240131,S,a;b',
    '1,al,10000,maybe,2024-01-31,XL,',
    '3,Cy',
  ].join('\n');
  const { valid, findings, groups, errorCount } = await validate(text, { profile });
  same([valid, errorCount, groups.length], [false, 7, 7]);
  same(
    findings
      .map(({ line, field, code }) => `${line} ${field} ${code}`)
      .filter((text) => text[0] === '3')
      .sort(),
    [
      '3 Order no DUPLICATE_VALUE',
      '3 customer PATTERN_MISMATCH',
      '3 paid INVALID_VALUE',
      '3 placed INVALID_VALUE',
      '3 size NOT_ALLOWED',
      '3 total OUT_OF_RANGE',
    ],
  );
  const { severity, kind, code } = findings.find(({ line }) => line === 4)!;
  same([severity, kind, code], ['error', 'structure', 'SHORT_ROW']);
});

await check('withSchema', () => {
  const Adult = withSchema(handlers.object(), z.object({ age: z.coerce.number().min(18) }));
  const { records, errors } = tryParse(Adult, 'age\n30\n7\n');
  same([records[0].age + 1, errors[0].line, errors[0].field], [31, 3, 'age']);
});

await check('rejectsTo', () => {
  same(parse(Stock, FAULTY, { rejects: rejectsTo(file(scratch('rejects.csv'))) }).length, 2);
  const [{ line, row }] = parse(handlers.object(), file(scratch('rejects.csv')), dialects.excel);
  same([line, row], ['3', 'B,many']);
});

await check('Table', async () => {
  const table = await Table.load(new Blob(['sku;count\r\n"A";1\r\nB;0\r\n']));
  same([table.headers, table.rowCount, table.columnCount], [['sku', 'count'], 2, 2]);
  table.setCell(0, 'shelf', 'top');
  table.addRecord(Stock, { sku: 'C', count: 7 });
  same(
    table.removeRecords(Stock, ({ count }) => count === 0),
    [{ sku: 'B', count: 0 }],
  );
  table.setRecord(Stock, 1, { sku: 'C', count: 8 });
  same(
    [table.getRecord(Stock, 1), table.getCell(0, 2), table.getRow(0)],
    [{ sku: 'C', count: 8 }, 'top', ['A', '1', 'top']],
  );
  await table.save(file(scratch('table.csv')));
  same(readFileSync(scratch('table.csv'), 'utf8'), 'sku;count;shelf\r\n"A";1;top\r\nC;8;\r\n');

  const made = new Table(['a']);
  made.addRow(['1']);
  made.addRow({ a: '0' }, 0);
  made.addColumn('b', ['x', 'y']);
  made.renameColumn('b', 'c');
  same([made.toString(), made.getColumn('c')], ['a,c\n0,x\n1,y\n', ['x', 'y']]);
  same([made.removeRow(0), made.removeColumn('a'), [...made]], [['0', 'x'], ['1'], [['y']]]);
});

await check('importRecords', async () => {
  const calls: unknown[] = [];
  const target: ImportTarget<{ sku: string }> = {
    begin: (headers) => calls.push(headers),
    writeBatch: (batch) => calls.push(batch.map(({ sku }) => sku)),
    commit: () => calls.push('commit'),
    rollback: () => calls.push('rollback'),
    onError: (_error, records) => records.length === 0,
  };
  const { rows, written, skipped, rejected, failed }: ImportResult = await importRecords(
    Stock,
    FAULTY,
    target,
    { batchSize: 1 },
  );
  same([rows, written, skipped, rejected, failed], [3, 2, 0, 1, 0]);
  same(calls, [['sku', 'count'], ['A'], ['C'], 'commit']);
});

await check('typeormTarget', async () => {
  const entity = new EntitySchema<{ sku: string; count: number }>({
    name: 'stock',
    columns: { sku: { type: 'text', primary: true }, count: { type: 'integer' } },
  });
  const database = await new DataSource({
    type: 'sqljs',
    entities: [entity],
    synchronize: true,
  }).initialize();
  const target = typeormTarget(database, entity, { skipExisting: true });
  const { written, skipped } = await importRecords(Stock, 'sku,count\nA,1\nB,2\nA,3\n', target);
  same([written, skipped, await database.getRepository(entity).sum('count')], [2, 1, 3]);
  await database.destroy();
});
