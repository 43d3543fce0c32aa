import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { Pool } from 'pg';
import { converters, defineRecord, readRecords } from 'tabulon';
import { importRecords } from 'tabulon/import';
import { postgresTarget } from 'tabulon/postgres';
import { split } from 'tabulon/split';
import { eventually, fileOf, gate, Item, ITEM_TABLE, range, storedIds, textOf } from './items.js';
import { pool, rowsOf } from './postgres-pool.js';

const WHOLE = 1e9;
const cut = (source, partBytes = 500) => split(Item, source, { partBytes });
const load = (source, part, { table = 'item', hooks = {}, db = pool, ...options }: any = {}) =>
  importRecords(Item, source, { ...postgresTarget(db, table), ...hooks }, { part, ...options });

/** Imports all parts at once, and gives the result or the error of each. */
async function loadAll(source, { partBytes = 500, ...options }: any = {}) {
  const parts = await cut(source, partBytes);
  return Promise.all(parts.map((part) => load(source, part, options).catch((error) => error)));
}
const errorsOf = (outcomes) => outcomes.filter((outcome) => 'message' in outcome);
const sum = (results, name) => results.reduce((total, result) => total + (result[name] ?? 0), 0);

/** Hooks that hold an import after its first write. */
function held() {
  const [arrived, released] = [gate(), gate()];
  return {
    arrived,
    released,
    hooks: { countSkipped: () => (arrived.open(), released.opened.then(() => 0)) },
  };
}

beforeEach(() => pool.query(ITEM_TABLE));

test('parts that all make the ledger at once are stored once, and count the same when they come again', async () => {
  const ids = range(200);
  const source = fileOf([...ids.slice(0, 99), 'x', ...ids.slice(99)]);
  const lines: number[] = [];
  const options = { onError: ({ line }) => lines.push(line) };
  const first = await loadAll(source, options);
  expect(first.length).toBeGreaterThan(4);
  expect([sum(first, 'written'), sum(first, 'rejected'), sum(first, 'alreadyWritten')]).toEqual([200, 1, 0]);
  expect(await loadAll(source, options)).toEqual(
    first.map((each) => ({ ...each, alreadyWritten: each.written })),
  );
  expect(lines).toEqual([200, 200]);
  expect(await storedIds()).toEqual(ids);
});

test('a File that is uploaded again, under another name and with a new time, is stored once', async () => {
  const ids = range(200);
  for (const lastModified of [1000, 2000]) {
    const upload = new File([textOf(ids)], `items-${lastModified}.csv`, { lastModified });
    expect(sum(await loadAll(upload), 'written')).toBe(200);
  }
  expect(await storedIds()).toEqual(ids);
});

test('an import without a part makes no ledger, and takes no importId', async () => {
  await load(fileOf([1]), undefined);
  expect(await rowsOf(`SELECT to_regclass('tabulon_parts')`)).toEqual([[null]]);
  await expect(load(fileOf([1]), undefined, { importId: 'a' })).rejects.toThrow('needs the option part');
});

test('take is refused, as the part would count as done', async () => {
  const source = fileOf(range(100));
  await expect(load(source, (await cut(source))[0], { take: 1 })).rejects.toThrow(
    'option take does not apply',
  );
});

test.each(['commits', 'fails'])('a part waits for another import of itself, which then %s', async (end) => {
  const db = new Pool({ ...pool.options, options: '-c default_transaction_isolation=serializable' });
  const source = fileOf(range(100));
  const [part, next] = await cut(source);
  const { arrived, released, hooks } = held();
  const failing = end === 'fails' && { commit: () => Promise.reject(new Error('no')) };
  const first = load(source, part, { db, hooks: { ...hooks, ...failing } }).catch(() => {});
  await arrived.opened;
  const second = load(source, part, { db });
  await eventually(async () => (await rowsOf('SELECT 1 FROM pg_locks WHERE NOT granted')).length);
  released.open();
  await first;
  expect((await second).alreadyWritten).toBe(failing ? undefined : next.record - 1);
  expect(await storedIds()).toEqual(range(next.record - 1));
  await db.end();
});

test('of two overlapping parts that run at once, only one is stored', async () => {
  const source = fileOf(range(100));
  const [[, small], [large, next]] = [await cut(source, 300), await cut(source, 700)];
  const { arrived, released, hooks } = held();
  const first = load(source, small, { hooks });
  await arrived.opened;
  await load(source, large);
  released.open();
  await expect(first).rejects.toThrow('stored parts meanwhile');
  expect(await storedIds()).toEqual(range(next.record - 1));
});

test('rows that a trigger drops and batches that are lost count the same when a part comes again', async () => {
  await pool.query(`CREATE FUNCTION drop_five() RETURNS trigger LANGUAGE plpgsql
    AS $$ BEGIN RETURN CASE WHEN NEW.id <> 5 THEN NEW END; END $$;
    CREATE TRIGGER drop_five BEFORE INSERT ON item FOR EACH ROW EXECUTE FUNCTION drop_five()`);
  const source = fileOf([1, -2, 3, 4, 5, 6]);
  const options = { hooks: { onError: () => true }, batchSize: 2 };
  const counts = { rows: 6, written: 3, skipped: 1, rejected: 0, failed: 2 };
  expect(await loadAll(source, options)).toEqual([counts]);
  expect(await loadAll(source, options)).toEqual([{ ...counts, alreadyWritten: 3 }]);
});

test('a part is known by its text, though its values differ each time', async () => {
  const Stamped = defineRecord({
    id: converters.int32,
    note: { ...converters.string, native: undefined, parse: () => randomUUID() },
  });
  const source = fileOf(range(3));
  const [part] = await split(Stamped, source);
  for (let time = 0; time < 2; time++)
    await importRecords(Stamped, source, postgresTarget(pool, 'item'), { part });
  expect(await storedIds()).toEqual(range(3));
});

test.each(['utf8', 'utf16le'] as const)(
  'rows in %s are known again under other cuts, scanners and line ends',
  async (encoding) => {
    const notes = ['"say ""é"""', 'x'.repeat(70_000), '"a,b"', '""""'];
    const write = (end) => {
      const lines = ['\ufeffid,note', ...range(40).map((id) => `${id},${notes[id % 4]}${id % 7 ? '' : end}`)];
      return fileOf(Buffer.from(lines.join(end), encoding));
    };
    const source = write('\r\n');
    const parts = await cut(source, 100_000);
    for (const part of [parts[1], parts[3]]) await load(source, part, { scanner: 'scalar' });
    const alreadyWritten = (await storedIds()).length;
    expect(await loadAll(write('\n'), { partBytes: WHOLE })).toMatchObject([{ written: 40, alreadyWritten }]);
    expect(await storedIds()).toEqual(range(40));
  },
);

describe('after a failure', () => {
  const ids = range(200);
  const withBad = (at) => ids.map((id) => (id === at ? 'bad' : id));

  test.each([
    ['corrected', 100, ids, 'items.csv'],
    ['corrected, in its first row', 1, ids, 'items.csv'],
    ['corrected, under a new name', 100, ids, 'fixed.csv'],
    ['corrected, in its first row and under a new name', 1, ids, 'fixed.csv'],
    ['without its first row, under a new name', 1, ids.slice(1), 'fixed.csv'],
    ['without the row', 100, ids.filter((id) => id !== 100), 'items.csv'],
    [
      'with more rows in its place',
      100,
      ids.flatMap((id) => (id === 100 ? range(90, 300) : id)),
      'items.csv',
    ],
    ['corrected, and with more at its end', 100, range(260), 'items.csv'],
  ])(
    'the file %s is refused in parts, and as one part stores what is missing',
    async (_, at, fixed, name) => {
      expect(errorsOf(await loadAll(fileOf(withBad(at))))).toMatchObject([{ line: 2 * at }]);
      const before = await storedIds();
      const source = fileOf(fixed, name);
      for (const outcome of await loadAll(source))
        expect(outcome.message).toContain('import the source as one part');
      expect(await loadAll(source, { partBytes: WHOLE })).toMatchObject([
        { written: fixed.length, alreadyWritten: before.length },
      ]);
      expect(await loadAll(source, { partBytes: WHOLE })).toMatchObject([{ alreadyWritten: fixed.length }]);
      expect(await storedIds()).toEqual([...fixed].sort((a, b) => a - b));
    },
  );

  test.each([
    ['changed', (id) => (id === 190 ? 999 : id)],
    ['removed', (id) => (id === 30 ? [] : id)],
    ['added', (id) => (id === 30 ? [30, 999] : id)],
  ])('a row that is %s within a stored part is refused, and the advice works', async (_, edit) => {
    await loadAll(fileOf(withBad(100)));
    const before = await storedIds();
    const source = fileOf(ids.flatMap(edit));
    const [error] = await loadAll(source, { partBytes: WHOLE });
    expect(error).toMatchObject({ code: 'INVALID_STATE', message: expect.stringContaining('as they were') });
    expect(await storedIds()).toEqual(before);

    await pool.query(
      `DELETE FROM item; INSERT INTO item VALUES (0); ${/DELETE FROM .*/.exec(error.message)}`,
    );
    expect(errorsOf(await loadAll(source))).toEqual([]);
    expect(await storedIds()).toEqual([0, ...ids.flatMap(edit)].sort((a, b) => a - b));
  });

  test('any parts of any cuts, and then the whole, store each row once, also among equal rows', async () => {
    const rows = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 30, maxLength: 150 });
    const tries = fc.array(fc.tuple(fc.integer({ min: 1, max: 400 }), fc.nat()), { maxLength: 6 });
    const property = fc.asyncProperty(rows, tries, async (values, picks) => {
      await pool.query('TRUNCATE item');
      const source = fileOf(values);
      for (const [partBytes, pick] of picks) {
        const parts = await cut(source, partBytes);
        await load(source, parts[pick % parts.length]).catch(({ code }) =>
          expect(code).toBe('INVALID_STATE'),
        );
      }
      expect(await loadAll(source, { partBytes: WHOLE })).toMatchObject([{ written: values.length }]);
      expect(await storedIds()).toEqual([...values].sort());
    });
    await fc.assert(property, { seed: 15, numRuns: 20 });
  });
});

describe('after a success', () => {
  const ids = range(100);
  const twice = ids.flatMap((id) => [id, id]);
  let source;
  beforeEach(() => loadAll((source = fileOf(ids))));

  test('the same file goes into another table', async () => {
    await pool.query('CREATE TABLE other (LIKE item)');
    await loadAll(source, { table: 'other' });
    expect(await storedIds('other')).toEqual(ids);
  });

  test.each(['TRUNCATE item', 'DELETE FROM item', `DROP TABLE item; ${ITEM_TABLE}`])(
    'it is stored again after %s',
    async (sql) => {
      await pool.query(sql);
      expect(sum(await loadAll(source), 'alreadyWritten')).toBe(0);
      expect(await storedIds()).toEqual(ids);
    },
  );

  test('it is stored again under an importId, once', async () => {
    for (let time = 0; time < 2; time++) await loadAll(source, { importId: 'again' });
    expect(await storedIds()).toEqual(twice);
  });

  test('a new copy of it is not stored again', async () => {
    const copy = fileOf(textOf(ids).trimEnd());
    await loadAll(copy);
    expect(await loadAll(copy, { partBytes: WHOLE })).toMatchObject([{ alreadyWritten: 100 }]);
    expect(await storedIds()).toEqual(ids);
  });

  test.each([
    ['a row before its first', [0, ...ids], false],
    ['more rows at its end', range(130), true],
    ['another first row', [999, ...ids.slice(1)], false],
    ['no first row', ids.slice(1), false],
    ['only its first row left', [1, ...range(99, 101)], false],
  ])('with %s, no row of it is stored twice', async (_, changed, isStored) => {
    const next = fileOf(changed);
    for (const outcome of await loadAll(next)) expect(outcome.code).toBe('INVALID_STATE');
    expect(await loadAll(next, { partBytes: WHOLE })).toMatchObject([
      isStored ? { written: changed.length, alreadyWritten: 100 } : { code: 'INVALID_STATE' },
    ]);
    expect(await storedIds()).toEqual(isStored ? changed : ids);
  });

  test('another file of the same name is stored, though a few of its first rows are the same', async () => {
    await loadAll(fileOf([...range(7, 10), ...range(100, 101)]));
    expect(await storedIds()).toHaveLength(207);
  });

  test('a table of the same name in another schema has parts of its own', async () => {
    await pool.query(
      'DROP SCHEMA IF EXISTS east CASCADE; CREATE SCHEMA east; CREATE TABLE east.item (LIKE item)',
    );
    for (const table of ['east.item', 'east.item', 'public.item']) await loadAll(source, { table });
    expect([await storedIds(), await storedIds('east.item')]).toEqual([ids, ids]);
  });

  test('another file of the same name is stored', async () => {
    await loadAll(fileOf(range(100, 101)));
    expect(await storedIds()).toEqual(range(200));
  });
});

test('a first row that was passed over does not make the file a new one once it is corrected', async () => {
  await loadAll(fileOf(['bad', ...range(99, 2)]), { onError() {} });
  expect(await loadAll(fileOf(range(100)), { partBytes: WHOLE })).toMatchObject([{ code: 'INVALID_STATE' }]);
  expect(await storedIds()).toEqual(range(99, 2));
});

test('a checkpoint at the end of a part is not in the way of the next part', async () => {
  const source = fileOf(range(100));
  const reader = readRecords(Item, source, { part: (await cut(source))[0] });
  await reader.toArray();
  for (let time = 0; time < 2; time++) {
    expect(await load(source, reader.checkpoint())).toMatchObject({ rows: 0 });
    expect(errorsOf(await loadAll(source))).toEqual([]);
  }
  expect(await storedIds()).toEqual(range(100));
});

test('a converter sees each row once, though each part looks at the start of the source', async () => {
  const seen: string[] = [];
  const Watched = defineRecord({
    id: converters.int32,
    note: { ...converters.string, native: undefined, parse: (text) => (seen.push(text), text) },
  });
  const source = fileOf(range(100));
  for (const part of await split(Watched, source, { partBytes: 500 }))
    await importRecords(Watched, source, postgresTarget(pool, 'item'), { part });
  expect(seen).toEqual(range(100).map((id) => `a\n${id},b`));
});

test('blobs of one size are told apart, or else refused', async () => {
  const blobOf = (ids) => new Blob([textOf(ids)]);
  await loadAll(blobOf(range(100, 100)));
  await loadAll(blobOf(range(100, 200)));
  expect(await storedIds()).toEqual(range(200, 100));
  expect(errorsOf(await loadAll(blobOf([...range(99, 100), 777])))).toMatchObject([
    { code: 'INVALID_STATE' },
  ]);
});

test('a user who may not make the ledger is told how, and needs no more than that', async () => {
  const role = `loader_${Date.now()}`;
  await pool.query(
    `CREATE ROLE ${role}; GRANT USAGE ON SCHEMA public TO ${role}; GRANT INSERT ON item TO ${role}`,
  );
  const db = new Pool({ ...pool.options, options: `-c role=${role}` });
  const source = fileOf(range(100));
  const [error] = await loadAll(source, { db });
  expect(error.code).toBe('INVALID_SINK');
  await pool.query(
    `${/CREATE TABLE .*/.exec(error.message)}; GRANT SELECT, INSERT, DELETE ON tabulon_parts TO ${role}`,
  );
  for (let time = 0; time < 2; time++) expect(errorsOf(await loadAll(source, { db }))).toEqual([]);
  expect(await storedIds()).toEqual(range(100));
  await db.end();
});
