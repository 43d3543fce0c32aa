import { Client, Pool } from 'pg';
import { converters, defineRecord, TabularError } from 'tabulon';
import { importRecords } from 'tabulon/import';
import { postgresTarget } from 'tabulon/postgres';
import { pool, rowsOf } from './postgres-pool.js';

const Item = defineRecord({ id: converters.int32, note: converters.string });
const GO_ON = { onError: () => true };
const textOf = (ids) => `id,note\n${ids.map((id) => `${id},a\n`).join('')}`;
const load = (ids, hooks = {}, batchSize = 2) =>
  importRecords(Item, textOf(ids), { ...postgresTarget(pool, 'item'), ...hooks }, { batchSize });
const storedIds = async () => (await rowsOf('SELECT id FROM item ORDER BY id')).flat();
const trigger = (when, body) => `CREATE FUNCTION hook() RETURNS trigger LANGUAGE plpgsql
  AS $$ BEGIN ${body}; RETURN NEW; END $$; CREATE TRIGGER hook ${when} INSERT ON item FOR EACH ROW EXECUTE FUNCTION hook()`;

beforeEach(() => pool.query('CREATE TABLE item (id int PRIMARY KEY, note text)'));

test.each([
  ['a check', 'ALTER TABLE item ADD CHECK (id <> 1234)', '23514'],
  ['a key', 'INSERT INTO item VALUES (1234)', '23505'],
  [
    'a foreign key',
    `CREATE TABLE parent AS SELECT generate_series(0, 1233) id; ALTER TABLE parent ADD PRIMARY KEY (id);
    ALTER TABLE item ADD FOREIGN KEY (id) REFERENCES parent`,
    '23503',
  ],
  ['a trigger before', trigger('BEFORE', `IF NEW.id = 1234 THEN RAISE 'no'; END IF`), 'P0001'],
  ['a trigger after', trigger('AFTER', `IF NEW.id = 1234 THEN RAISE 'no'; END IF`), 'P0001'],
])('a row that %s refuses is named by its line, and nothing stays', async (_, setUp, code) => {
  await pool.query(setUp);
  const before = await storedIds();
  // Each record takes two lines and is followed by a blank one, and the bad row before them is passed over.
  const rows = Array.from({ length: 2500 }, (_, id) => `${id},"a\nb"\n\n`);
  const options = { name: 'items.csv', onError() {} };
  const error = await importRecords(
    Item,
    ['id,note\nx,\n', ...rows],
    postgresTarget(pool, 'item'),
    options,
  ).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TabularError);
  expect(error).toMatchObject({
    code: 'INVALID_RECORD',
    source: 'items.csv',
    line: 3 + 3 * 1234,
    cause: { code },
  });
  expect(await storedIds()).toEqual(before);
});

test('the message has the line, the column and the reason', async () => {
  await expect(load([1, 2, 3, 2])).rejects.toThrow(
    'line 5: PostgreSQL refused the row: duplicate key value violates unique constraint "item_pkey" (Key (id)=(2) already exists.)',
  );
  await pool.query('ALTER TABLE item ALTER note TYPE int USING 0');
  await expect(load([1])).rejects.toThrow(
    'line 2: PostgreSQL refused the value for the column "note": invalid input syntax for type integer: "a"',
  );
});

test('a reference to a later row is not blamed for a missing one', async () => {
  await pool.query('ALTER TABLE item ADD boss int REFERENCES item');
  const Staff = defineRecord({ id: converters.int32, boss: converters.int32 });
  const text = 'id,boss\n1,5\n2,1\n3,99\n4,1\n5,5\n';
  await expect(importRecords(Staff, text, postgresTarget(pool, 'item'))).rejects.toMatchObject({ line: 4 });
});

test('a refusal early in a batch of many megabytes is reported, and the import can go on', async () => {
  await pool.query('ALTER TABLE item ADD CHECK (id <> 1)');
  const rows = Array.from({ length: 1001 }, (_, id) => `${id},${'x'.repeat(20_000)}\n`);
  const lines: number[] = [];
  const target = { ...postgresTarget(pool, 'item'), onError: (error: any) => lines.push(error.line) > 0 };
  expect(await importRecords(Item, ['id,note\n', ...rows], target)).toMatchObject({
    written: 1,
    failed: 1000,
  });
  expect([lines, await storedIds()]).toEqual([[3], [1000]]);
});

test('going on loses only the failed batches, which leave no subtransaction', async () => {
  const locks = `SELECT count(*) FROM pg_locks WHERE pid = pg_backend_pid() AND locktype = 'transactionid'`;
  await pool.query(trigger('BEFORE', `NEW.note = (${locks})`));
  const ids = [1, 2, ...Array(200).fill([9, 1]).flat(), 3, 4];
  expect(await load(ids, GO_ON)).toMatchObject({ written: 4, failed: 400 });
  expect(await storedIds()).toEqual([1, 2, 3, 4]);
  expect(await rowsOf('SELECT note FROM item WHERE id = 4')).toEqual([['2']]);
});

test('rows that a trigger drops count as skipped', async () => {
  await pool.query(trigger('BEFORE', 'IF NEW.id = 2 THEN RETURN NULL; END IF'));
  expect(await load([1, 2, 3])).toMatchObject({ written: 2, skipped: 1 });
});

test('a deferred constraint fails the commit', async () => {
  await pool.query('ALTER TABLE item ADD UNIQUE (note) DEFERRABLE INITIALLY DEFERRED');
  await expect(load([1, 2, 3], GO_ON)).rejects.toMatchObject({ code: '23505' });
  expect(await storedIds()).toEqual([]);
});

test.each([false, true])(
  'of imports at once, only the failed are gone (one target: %s)',
  async (isShared) => {
    const hooks = isShared ? postgresTarget(pool, 'item') : {};
    const outcomes = await Promise.allSettled(
      [
        [1, 2, 3, 'x'],
        [11, 12, 13],
        [21, 22, 21],
      ].map((ids) => load(ids, hooks)),
    );
    expect(outcomes).toMatchObject([
      { reason: { line: 5 } },
      { value: { written: 3 } },
      { reason: { line: 4 } },
    ]);
    expect(await storedIds()).toEqual([11, 12, 13]);
  },
);

test('a connection that is lost in a COPY ends the import', async () => {
  await pool.query(
    trigger('BEFORE', 'IF NEW.id = 3 THEN PERFORM pg_terminate_backend(pg_backend_pid()); END IF'),
  );
  await expect(load([1, 2, 3, 4, 5], GO_ON)).rejects.toMatchObject({ code: '57P01' });
  expect(await storedIds()).toEqual([]);
});

test.each([[[1, 2]], [[1, 2, 3]]])('so does one that is lost after a batch of %j', async (ids) => {
  const target = postgresTarget<any>(pool, 'item');
  async function writeBatch(records) {
    await target.writeBatch!(records);
    await pool.query(`SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity
      WHERE datname = current_database() AND state = 'idle in transaction'`);
  }
  await expect(load(ids, { ...target, writeBatch, ...GO_ON })).rejects.toThrow(/terminat/);
  expect(await storedIds()).toEqual([]);
});

test("a timeout of the client's own ends the import, and closes the connection that is still at work", async () => {
  const impatient = new Pool({ connectionString: pool.options.connectionString, query_timeout: 2000 });
  const locker = await pool.connect();
  await locker.query('BEGIN; LOCK item IN SHARE MODE');
  await expect(load([1, 2, 3], { ...postgresTarget(impatient, 'item'), ...GO_ON })).rejects.toThrow(
    'timeout',
  );
  await locker.query('ROLLBACK');
  // This lock is granted once the abandoned session has ended.
  await locker.query('BEGIN; LOCK item; ROLLBACK');
  locker.release();
  expect([impatient.totalCount, await storedIds()]).toEqual([0, []]);
  await impatient.end();
});

test.each([
  ['Item', {}, 'INVALID_OPTION', 'there is no table "Item" on the search path'],
  ['item', { schema: 'other' }, 'INVALID_OPTION', 'in the schema "other"'],
  [
    'item',
    { columns: { note: 'nope' } },
    'INVALID_OPTION',
    'the writable columns of "item" are "id", "note"',
  ],
  ['item', { columns: { note: 'id' } }, 'INVALID_OPTION', '"id" and "note" would both go into'],
  ['narrow', {}, 'MISSING_COLUMN', 'the member "note" fits no single column'],
])('a table that does not fit ends the import: %s %j', async (table, options, code, message) => {
  await pool.query('CREATE TABLE narrow (id int)');
  await expect(load([1], { ...postgresTarget(pool, table, options), ...GO_ON })).rejects.toMatchObject({
    code,
    message: expect.stringContaining(message),
  });
});

test.each<[any, any, any]>([
  [new Client(), 'item', {}],
  [undefined, 'item', {}],
  [pool, '', {}],
  [pool, 'item', { colums: {} }],
  [pool, 'item', { columns: ['id'] }],
  [pool, 'item', { schema: 1 }],
])('misuse is refused at once (%#)', (given, table, options) => {
  expect(() => postgresTarget(given, table, options)).toThrow(
    expect.objectContaining({ code: 'INVALID_OPTION' }),
  );
});
