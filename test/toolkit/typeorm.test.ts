import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { converters, defineRecord } from 'tabulon';
import { importRecords } from 'tabulon/import';
import { typeormTarget } from 'tabulon/typeorm';
import { DataSource, EntitySchema } from 'typeorm';
import { repository, ScratchProject } from '../codegen/scratch-project.js';

const NAMES = Array.from({ length: 40 }, (_, index) => `c${index}`);
const Wide = defineRecord({
  id: converters.int32,
  ...Object.fromEntries(NAMES.map((name) => [name, converters.string])),
});
const entity = new EntitySchema<any>({
  name: 'wide',
  columns: {
    id: { type: 'integer', primary: true, generated: true },
    ...Object.fromEntries(NAMES.map((name) => [name, { type: 'text' }])),
  },
});
const textOf = (ids) => [['id', ...NAMES], ...ids.map((id) => [id, ...NAMES])].join('\n');

let database: DataSource;
const storedIds = async () => (await database.query('SELECT id FROM wide ORDER BY id')).map(({ id }) => id);

beforeEach(async () => {
  database = await new DataSource({ type: 'sqljs', entities: [entity], synchronize: true }).initialize();
  await importRecords(Wide, textOf([7]), typeormTarget(database, entity));
});
afterEach(() => database.destroy());

test('a batch of more parameters than SQLite takes is split', async () => {
  const ids = Array.from({ length: 1000 }, (_, index) => index + 10);
  await importRecords(Wide, textOf(ids), typeormTarget(database, entity));
  expect(await storedIds()).toEqual([7, ...ids]);
});

test.each([
  ['a bad cell', 'x', /not an integer/],
  ['a row that exists', 7, /UNIQUE/],
])('%s halfway leaves the table as it was', async (_, id, message) => {
  const target = typeormTarget(database, entity);
  await expect(importRecords(Wide, textOf([1, 2, 3, id, 5]), target, { batchSize: 2 })).rejects.toThrow(
    message,
  );
  expect(await storedIds()).toEqual([7]);
  await importRecords(Wide, textOf([1]), target);
  expect(await storedIds()).toEqual([1, 7]);
});

test('skipExisting passes over known rows, and counts them', async () => {
  const target = typeormTarget(database, entity, { skipExisting: true });
  expect(await importRecords(Wide, textOf([1, 7, 2, 1]), target)).toMatchObject({ written: 2, skipped: 2 });
  expect(await storedIds()).toEqual([1, 2, 7]);
});

test('a target that goes on loses only the failed batch', async () => {
  const target = { ...typeormTarget(database, entity), onError: () => true };
  const result = await importRecords(Wide, textOf([1, 2, 3, 7, 5]), target, { batchSize: 2 });
  expect([result.failed, await storedIds()]).toEqual([2, [1, 2, 5, 7]]);
});

test('when SQLite ends the transaction, so does the import, with the error that did it', async () => {
  await database.query(
    `CREATE TRIGGER veto BEFORE INSERT ON wide WHEN NEW.id = 2 BEGIN SELECT RAISE(ROLLBACK, 'not two'); END`,
  );
  const target = { ...typeormTarget(database, entity), onError: () => true };
  await expect(importRecords(Wide, textOf([1, 2, 3]), target, { batchSize: 1 })).rejects.toThrow('not two');
  expect(await storedIds()).toEqual([7]);
});

test('two imports at once do not share a transaction', async () => {
  const load = (ids) => importRecords(Wide, textOf(ids), typeormTarget(database, entity), { batchSize: 1 });
  const outcomes = await Promise.allSettled([load([1, 2, 3, 4, 'x']), load([8])]);
  expect(outcomes).toMatchObject([{ reason: { line: 6 } }, { value: { written: 1 } }]);
  expect(await storedIds()).toEqual([7, 8]);
});

test('the example, whose class is both an entity and a record, compiles and runs', () => {
  const project = new ScratchProject({});
  cpSync(join(repository, 'examples/database'), project.root, { recursive: true });
  expect(project.diagnostics()).toEqual([]);
  expect(project.compile('--noEmit', 'false', '--rootDir', 'src', '--outDir', 'out')).toBe('');
  const { stdout, stderr } = project.node(['out/main.js']);
  expect(stderr).toBe('');
  expect(stdout.trim().split('\n')).toEqual([
    'The table has 3 products.',
    'Rolled back: delivery.csv line 4, column 3 "Stock": "a dozen" is not an integer',
    'The table has 3 products.',
    'Passing over line 4.',
    '2 written, 1 known already, 1 rejected.',
    'The table has 5 products.',
  ]);
});
