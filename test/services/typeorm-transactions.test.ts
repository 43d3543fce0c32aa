import { converters, defineRecord } from 'tabulon';
import { importRecords } from 'tabulon/import';
import { typeormTarget } from 'tabulon/typeorm';
import { idsIn, ITEM, setups, SQLITE } from './typeorm-databases.js';

const Item = defineRecord({ id: converters.int32 });
const textOf = (ids) => ['id', ...ids].join('\n');
const load = (database, ids, hooks = {}, batchSize = 1) =>
  importRecords(Item, textOf(ids), { ...typeormTarget(database, 'item'), ...hooks }, { batchSize });
const GO_ON = { onError: () => true };
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** An import of one record a batch, which calls `between` after the first. */
function loadWithPause(database, ids, between: () => unknown, hooks = {}) {
  const target = typeormTarget<any>(database, 'item');
  const writeBatch = async (records) => {
    await target.writeBatch!(records);
    if (records[0].id === ids[0]) await between();
  };
  return load(database, ids, { ...target, writeBatch, ...hooks });
}

function eventsOf(database): string[] {
  const events: string[] = [];
  const names = ['Start', 'Commit', 'Rollback'];
  database.subscribers.push(
    Object.fromEntries(names.map((name) => [`afterTransaction${name}`, () => void events.push(name)])),
  );
  return events;
}

describe.each(setups())('TypeORM $version on $type', ({ open }) => {
  test('subscribers hear of one transaction, and a failed batch is lost whole', async () => {
    const database = await open();
    const events = eventsOf(database);
    const ids = Array.from({ length: 4000 }, (_, index) => (index === 2900 ? 0 : index));
    expect(await load(database, ids, GO_ON, 1500)).toMatchObject({ written: 2500, failed: 1500 });
    await expect(load(database, [5000, 0])).rejects.toThrow(/unique|duplicate/i);
    expect(await idsIn(database)).toEqual([...ids.slice(0, 1500), ...ids.slice(3000)]);
    expect(events).toEqual(['Start', 'Commit', 'Start', 'Rollback']);
  });

  test.each([false, true])(
    'of imports at once, only the failed are gone (one target: %s)',
    async (isShared) => {
      const database = await open();
      const hooks = isShared ? typeormTarget(database, 'item') : {};
      const lists = [
        [1, 2, 3, 'x'],
        [11, 12],
        [21, 'x'],
        [31, 32, 33, 34],
      ];
      const outcomes = await Promise.allSettled(lists.map((ids) => load(database, ids, hooks)));
      expect(outcomes).toMatchObject([
        { reason: { line: 5 } },
        { value: { written: 2 } },
        { reason: { line: 3 } },
        { value: { written: 4 } },
      ]);
      expect(await idsIn(database)).toEqual([11, 12, 31, 32, 33, 34]);
    },
  );

  test("a hook that throws around a shared target's own rolls back no other import", async () => {
    const database = await open();
    const target = typeormTarget<any>(database, 'item');
    const fail = () => sleep(10).then(() => Promise.reject(new Error('hook')));
    const slow = {
      ...target,
      writeBatch: async (records) => [await target.writeBatch!(records), await sleep(30)],
    };
    const outcomes = await Promise.allSettled([
      load(database, [1], { ...target, commit: async () => [await target.commit!(), await fail()] }),
      load(database, [11, 12], slow),
      load(database, [21], { ...target, begin: fail }),
      load(database, [31, 32], slow),
    ]);
    const [failed, stored] = [{ reason: { message: 'hook' } }, { value: { written: 2 } }];
    expect(outcomes).toMatchObject([failed, stored, failed, stored]);
    expect(await idsIn(database)).toEqual([1, 11, 12, 31, 32]);
  });

  test.each([
    ['beforeTransactionStart', [1]],
    ['afterTransactionStart', [1]],
    ['beforeTransactionCommit', [1]],
    ['beforeTransactionRollback', [1, 'x']],
    ['afterTransactionRollback', [1, 'x']],
  ])('a subscriber that throws in %s leaves no row and no transaction', async (event, ids) => {
    const database = await open();
    database.subscribers.push({ [event]: () => Promise.reject(new Error('veto')) });
    const error = await load(database, ids).catch((thrown) => thrown);
    expect((error.errors?.[1] ?? error).message).toBe('veto');
    database.subscribers.pop();
    await load(database, [2]);
    expect(await idsIn(database)).toEqual([2]);
  });

  test('a subscriber that throws after the commit does not make a stored import look failed', async () => {
    const database = await open();
    const log = jest.spyOn(database.logger, 'log');
    database.subscribers.push({ afterTransactionCommit: () => Promise.reject(new Error('late')) });
    expect(await load(database, [1])).toMatchObject({ written: 1 });
    expect(await idsIn(database)).toEqual([1]);
    expect(log).toHaveBeenCalledWith('warn', expect.stringContaining('late'));
  });

  test('a listener that ends the transaction fails the import', async () => {
    const database = await open();
    database.subscribers.push({
      afterInsert: ({ entity, queryRunner }) => entity.id === 2 && queryRunner.query('ROLLBACK'),
    });
    await expect(load(database, [1, 2, 3], GO_ON)).rejects.toMatchObject({ code: 'INVALID_STATE' });
    await expect(load(database, [1, 2], GO_ON)).rejects.toMatchObject({ code: 'INVALID_STATE' });
    expect(await idsIn(database)).toEqual([]);
  });

  test('skipExisting counts its own rows, whatever else is written', async () => {
    const database = await open();
    await load(database, [2]);
    const target = typeormTarget(database, 'item', { skipExisting: true });
    database.subscribers.push({
      afterInsert: ({ entity }) => entity.id === 1 && database.query('INSERT INTO item (id) VALUES (9)'),
    });
    expect(await load(database, [1, 2, 3, 3], target, 2)).toMatchObject({ written: 2, skipped: 2 });
    expect(await idsIn(database)).toEqual([1, 2, 3, 9]);
  });
});

describe.each(setups(SQLITE))('TypeORM $version on the one connection of $type', ({ open }) => {
  const insert = (manager, id) => manager.query(`INSERT INTO item (id) VALUES (${id})`);
  const failing = (database, id) =>
    database
      .transaction(async (manager) => {
        await insert(manager, id);
        await sleep(30);
        throw new Error('mine');
      })
      .catch(({ message }) => message);

  test.each([[GO_ON], [{}]])('RAISE(ROLLBACK) ends the import with its own error: %o', async (hooks) => {
    const database = await open();
    await database.query(
      `CREATE TRIGGER veto BEFORE INSERT ON item WHEN NEW.id = 3 BEGIN SELECT RAISE(ROLLBACK, 'not three'); END`,
    );
    const events = eventsOf(database);
    await expect(load(database, [1, 2, 3, 4], hooks)).rejects.toThrow('not three');
    await load(database, [5]);
    await expect(load(database, [6, 'x'])).rejects.toMatchObject({ line: 3 });
    expect(await idsIn(database)).toEqual([5]);
    expect(events).toEqual(['Start', 'Rollback', 'Start', 'Commit', 'Start', 'Rollback']);
  });

  test("another transaction's rollback, begun before the import or during it, takes none of its rows", async () => {
    const database = await open();
    const earlier = failing(database, 8);
    await load(database, [1, 2]);
    let later;
    await loadWithPause(database, [3, 4], () => {
      later = failing(database, 9);
      return sleep(0);
    });
    expect([await earlier, await later, await idsIn(database)]).toEqual(['mine', 'mine', [1, 2, 3, 4]]);
  });

  test('a transaction that opens within a batch, and could take its rows, fails the import', async () => {
    const database = await open();
    const rival = database.createQueryRunner();
    database.subscribers.push({ beforeInsert: ({ entity }) => entity.id === 2 && rival.startTransaction() });
    await expect(load(database, [1, 2, 3], GO_ON)).rejects.toMatchObject({ code: 'INVALID_STATE' });
    await expect(rival.commitTransaction()).rejects.toThrow('not started');
    await load(database, [4]);
    expect(await idsIn(database)).toEqual([4]);
  });

  test('so does one that takes the rows and is gone before the listeners are done', async () => {
    const database = await open();
    const rival = database.createQueryRunner();
    database.subscribers.push({
      beforeInsert: () => rival.startTransaction(),
      afterInsert: () => rival.rollbackTransaction(),
    });
    await expect(load(database, [1])).rejects.toMatchObject({ code: 'INVALID_STATE' });
  });

  test('a transaction that opens while subscribers hear of the commit takes no rows', async () => {
    const database = await open();
    let rival;
    database.subscribers.push({
      beforeTransactionCommit() {
        rival ??= failing(database, 9);
        return sleep(0);
      },
    });
    await load(database, [1]);
    expect([await rival, await idsIn(database)]).toEqual(['mine', [1]]);
  });

  describe('waiting for a turn', () => {
    afterEach(() => jest.useRealTimers());
    const withClockRunning = async (work: () => Promise<unknown>) => {
      jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask', 'setImmediate'] });
      return (await Promise.all([work(), jest.advanceTimersByTimeAsync(600_000)]))[0];
    };

    test('an import that a hook of another awaits fails, where it would wait for ever', async () => {
      const database = await open();
      const nested = () => loadWithPause(database, [1, 2], () => load(database, [3]));
      await expect(withClockRunning(nested)).rejects.toMatchObject({ code: 'INVALID_STATE' });
      await load(database, [4]);
      expect(await idsIn(database)).toEqual([4]);
    });

    test('an import waits as long as those before it go on writing', async () => {
      const database = await open();
      database.subscribers.push({ afterInsert: () => sleep(20_000) });
      const lists = [[1, 2, 3, 4, 5], [6, 7], [8]];
      await withClockRunning(() => Promise.all(lists.map((ids) => load(database, ids))));
      expect(await idsIn(database)).toEqual(lists.flat());
    });
  });

  test("inside the caller's transaction, the import is a part of it", async () => {
    const database = await open();
    await database.transaction(async (manager) => {
      await insert(manager, 9);
      await expect(load(database, [1, 'x'])).rejects.toMatchObject({ line: 3 });
      await load(database, [2]);
    });
    expect(await idsIn(database)).toEqual([2, 9]);
  });
});

describe.each(setups(['mariadb']))('TypeORM $version on MariaDB', ({ open }) => {
  test('a deadlock ends the import with its own error', async () => {
    const database = await open();
    const rival = database.createQueryRunner();
    await rival.startTransaction();
    // The server gives up the transaction that has written less.
    await rival.query('INSERT INTO item (id) SELECT seq FROM seq_100_to_199');
    let blocked;
    const lock = () => void (blocked = rival.query('INSERT INTO item (id) VALUES (1)'));
    await expect(loadWithPause(database, [1, 100, 3], lock, GO_ON)).rejects.toThrow(/^Deadlock/);
    await blocked;
    await rival.rollbackTransaction();
    await rival.release();
    expect(await idsIn(database)).toEqual([]);
  });

  test('skipExisting cuts no text short', async () => {
    const database = await open();
    const Named = defineRecord({ id: converters.int32, name: converters.string });
    const text = `id,name\n${'1,known\n'.repeat(200)}2,more than ten letters\n`;
    const target = typeormTarget(database, 'item', { skipExisting: true });
    await expect(importRecords(Named, text, target)).rejects.toThrow(/refused a row: Data .* column 'name'/);
    expect(await idsIn(database)).toEqual([]);
  });
});

describe.each(setups(['postgres', 'mariadb']))('TypeORM $version on a server, $type', ({ open, type }) => {
  test('a lost connection ends the import with one error', async () => {
    const database = await open(ITEM);
    const suicide =
      type === 'postgres' ? 'SELECT pg_terminate_backend(pg_backend_pid())' : 'KILL CONNECTION_ID()';
    database.subscribers.push({
      beforeInsert: ({ entity, queryRunner }) => entity.id === 2 && queryRunner.query(suicide),
    });
    await expect(load(database, [1, 2, 3], GO_ON)).rejects.toThrow(/terminating connection|was killed/);
    await load(database, [4]);
    expect(await idsIn(database)).toEqual([4]);
  });
});

describe.each(setups(['postgres']))('TypeORM $version on PostgreSQL', ({ open }) => {
  test('an error that a subscriber swallows before the commit, which then stores nothing, fails the import', async () => {
    const database = await open();
    database.subscribers.push({
      beforeTransactionCommit: ({ queryRunner }) => queryRunner.query('SELECT 1 / 0').catch(() => {}),
    });
    await expect(load(database, [1])).rejects.toMatchObject({ code: 'INVALID_STATE' });
  });

  test('failed batches leave no subtransaction, of which the server has room for only so many', async () => {
    const database = await open();
    let locks;
    database.subscribers.push({
      async afterInsert({ queryRunner }) {
        locks = await queryRunner.query(
          `SELECT 1 FROM pg_locks WHERE pid = pg_backend_pid() AND locktype = 'transactionid'`,
        );
      },
    });
    expect(await load(database, [...Array(200).fill(1), 2], GO_ON)).toMatchObject({
      written: 2,
      failed: 199,
    });
    expect(locks).toHaveLength(2);
  });
});
