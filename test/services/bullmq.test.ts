import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect, createServer as createTcpServer } from 'node:net';
import { gzipSync } from 'node:zlib';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { Pool } from 'pg';
import { importWorker, submitImport, waitForImport } from 'tabulon/bullmq';
import { postgresTarget } from 'tabulon/postgres';
import { split, url } from 'tabulon/split';
import { fileOf, Item, ITEM_TABLE, range, storedIds, textOf } from './items.js';
import { pool, rowsOf } from './postgres-pool.js';
import { redisConnection } from './servers.js';

const connection = redisConnection();
const ids = range(300);
let name: string;
let queue: Queue;
let toClose: { close(): unknown }[];

beforeEach(async () => {
  await pool.query(ITEM_TABLE);
  queue = new Queue((name = randomUUID()), { connection });
  toClose = [queue];
});
afterEach(async () => {
  for (const each of toClose.reverse()) await each.close();
});

function work(target: any = () => postgresTarget(pool, 'item'), options = {}) {
  const worker = importWorker(name, Item, target, { connection, concurrency: 3, ...options });
  toClose.push(worker);
  return worker;
}
const submit = (source, options = {}) =>
  submitImport(name, Item, source, { connection, partBytes: 500, jobs: { backoff: 1 }, ...options });
const wait = (id, options = {}) => waitForImport(name, id, { connection, ...options });
const run = async (source, options = {}) => wait(await submit(source, options));
const jobCount = async () => Object.values(await queue.getJobCounts()).reduce((a, b) => a + b);

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  toClose.push({ close: () => (server.closeAllConnections?.(), server.close()) });
  return server.address().port;
}

test('the parent gives the sums, the first errors in order and progress, also when the parts are stored already', async () => {
  const source = fileOf(ids.map((id) => (id % 2 ? id : 'x')));
  const { length: parts } = await split(Item, source, { partBytes: 500 });
  const progress: any[] = [];
  work().on('progress', (_job, each) => progress.push(each));
  for (const alreadyWritten of [0, 150]) {
    const id = await submit(source, { skipBadRows: true, name: 'items.csv' });
    const seen: any[] = [];
    const summary = await wait(id, { onProgress: (each) => seen.push(each) });
    expect(summary).toMatchObject({ rows: 300, written: 150, skipped: 0, rejected: 150, alreadyWritten });
    expect(summary.errors.map(({ line }) => line)).toEqual(range(100).map((n) => 4 * n));
    expect(summary.errors[99].message).toBe('items.csv line 400, column 1 "id": "x" is not an integer');
    expect(seen.at(-1)).toEqual({ done: parts, parts });
    expect((await queue.getJob(id))!.returnvalue).toEqual(summary);
  }
  expect(progress.filter(({ done }) => done > 0 && done < parts).length).toBeGreaterThan(2);
  expect(await storedIds()).toEqual(ids.filter((id) => id % 2));
  expect(await jobCount()).toBe(2);
});

test('what cannot work fails before any job is made', async () => {
  const source = fileOf('key,note\n1,a\n');
  await expect(submit(source)).rejects.toMatchObject({ code: 'MISSING_COLUMN' });
  await expect(submit(fileOf(gzipSync('key,note\n1,a\n'), 'a.csv.gz'))).rejects.toMatchObject({
    code: 'MISSING_COLUMN',
  });
  await expect(submit(textOf(ids))).rejects.toThrow('option location');
  await expect(submit(new Blob([textOf(ids)]).stream(), { location: 'a' })).rejects.toThrow(
    'cannot read a stream',
  );
  await expect(submit(source, { onError() {} })).rejects.toThrow('skipBadRows');
  await expect(submit(source, { partbytes: 1 })).rejects.toThrow('unknown option');
  await expect(submit(source, { connection: undefined })).rejects.toThrow('option connection');
  await expect(submit(source, { connection: { ...connection, password: 'other' } })).rejects.toThrow(
    'WRONGPASS',
  );
  await expect(wait('none')).rejects.toThrow('has no import "none"');
  expect(() => work({})).toThrow('writeBatch');
  expect(await jobCount()).toBe(0);
});

test.each([
  ['cannot be read', 'x', 'INVALID_VALUE'],
  ['the database refuses', -1, 'INVALID_RECORD'],
])(
  'a row that %s fails its job at once and the parent with its line; corrected, the rest is stored',
  async (_, bad, code) => {
    work();
    const error = await run(fileOf(ids.map((id) => (id === 150 || id === 290 ? bad : id)))).catch(
      (thrown) => thrown,
    );
    expect(error).toMatchObject({
      code,
      line: 300,
      message: expect.stringMatching(/line 300.*\(2 of \d+ parts failed/),
    });
    expect((await queue.getFailed()).map(({ attemptsMade }) => attemptsMade)).toEqual([1, 1, 1]);
    const kept = (await storedIds()).length;
    expect(kept).toBeGreaterThan(200);

    const fixed = ids.filter((id) => id !== 290);
    expect(await run(fileOf(fixed))).toMatchObject({ rows: 299, written: 299, alreadyWritten: kept });
    expect(await storedIds()).toEqual(fixed);
  },
);

test.each([500, 170, 1300])(
  'a failed import is submitted again with a partBytes of %d',
  async (partBytes) => {
    work();
    await pool.query('ALTER TABLE item ADD CONSTRAINT narrow CHECK (id NOT BETWEEN 100 AND 200)');
    const source = fileOf(ids);
    await expect(run(source)).rejects.toMatchObject({ line: 200 });
    const alreadyWritten = (await storedIds()).length;
    await pool.query('ALTER TABLE item DROP CONSTRAINT narrow');
    expect(await run(source, { partBytes })).toMatchObject({ rows: 300, written: 300, alreadyWritten });
    expect(await storedIds()).toEqual(ids);
  },
);

test('a deferred constraint fails its job at once', async () => {
  await pool.query('ALTER TABLE item ADD UNIQUE (id) DEFERRABLE INITIALLY DEFERRED');
  work();
  await expect(run(fileOf([1, 1]))).rejects.toThrow('duplicate key');
  expect((await queue.getFailed()).map(({ attemptsMade }) => attemptsMade)).toEqual([1, 1]);
});

test('a connection that is lost in mid-part is retried', async () => {
  await pool.query(`CREATE SEQUENCE tries; CREATE FUNCTION quit() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    IF NEW.id = 150 THEN IF nextval('tries') < 3 THEN PERFORM pg_terminate_backend(pg_backend_pid()); END IF; END IF;
    RETURN NEW; END $$; CREATE TRIGGER quit BEFORE INSERT ON item FOR EACH ROW EXECUTE FUNCTION quit()`);
  work(undefined, { batchSize: 5 });
  const jobs = { attempts: undefined, backoff: 1 };
  expect(await run(fileOf(ids), { jobs })).toMatchObject({ written: 300, alreadyWritten: 0 });
  expect(await rowsOf('SELECT last_value::int FROM tries')).toEqual([[3]]);
  expect(await storedIds()).toEqual(ids);
});

test('a commit whose answer is lost is not made again, though the rows have been moved on', async () => {
  const address = new URL(pool.options.connectionString!);
  const [port, host] = [Number(address.port), address.hostname];
  let lost = 0;
  const proxy = createTcpServer((client) => {
    const server = connect(port, host);
    let isCommitting = false;
    client.on('data', (bytes) => (isCommitting = !lost && bytes.includes('COMMIT\0'))).pipe(server);
    server.on('data', async (bytes) => {
      if (!isCommitting) return void client.write(bytes);
      lost++;
      await pool.query('CREATE TABLE moved AS TABLE item; DELETE FROM item');
      for (const socket of [client, server]) socket.destroy();
    });
    server.on('end', () => client.end());
  });
  address.port = await listen(proxy);
  const db = new Pool({ connectionString: address.href });
  toClose.push({ close: () => db.end() });
  work(postgresTarget(db, 'item'));
  const { written, alreadyWritten } = await run(fileOf(ids));
  const moved = await storedIds('moved');
  expect([lost, written, alreadyWritten]).toEqual([1, 300, moved.length]);
  expect([...moved, ...(await storedIds())].sort((a, b) => a - b)).toEqual(ids);
});

test('a file that changes after it was submitted fails at once', async () => {
  const id = await submit(fileOf(ids));
  fileOf(ids.slice(1));
  work();
  await expect(wait(id)).rejects.toMatchObject({ code: 'INVALID_SOURCE' });
  expect(await storedIds()).toEqual([]);
});

test('a part whose job was removed fails the parent', async () => {
  const id = await submit(fileOf(ids));
  await queue.remove(`${id}-2`);
  work();
  await expect(wait(id)).rejects.toThrow(`the job ${id}-2 was removed (1 of`);
});

describe('a signed link', () => {
  let link: string;
  let outages: number;
  beforeEach(async () => {
    const bytes = Buffer.from(textOf(ids));
    outages = 0;
    const server = createServer(({ url: path, headers }, response) => {
      if (!path!.endsWith('?key=secret')) return void response.writeHead(403).end();
      if (outages-- > 0) return void response.writeHead(503).end();
      const [, first, last] = /(\d+)-(\d*)/.exec(headers.range!)!;
      const body = bytes.subarray(+first, last ? +last + 1 : undefined);
      const range = `bytes ${first}-${+first + body.length - 1}/${bytes.length}`;
      response.writeHead(206, { ETag: '"1"', 'Content-Range': range }).end(body);
    });
    link = `http://127.0.0.1:${await listen(server)}/items.csv`;
  });

  test('stays out of Redis, is signed by the worker, and is retried after an outage', async () => {
    const id = await submit(url(`${link}?key=secret`));
    expect(JSON.stringify(await queue.getJobs())).not.toContain('secret');
    outages = 4;
    work(undefined, { source: async (location) => url(`${location}?key=secret`, { retries: 0 }) });
    expect(await wait(id)).toMatchObject({ written: 300 });
    expect(await storedIds()).toEqual(ids);
  });

  test('says what a worker lacks, and may be given as the location', async () => {
    work();
    const signed = `${link}?key=secret`;
    await expect(run(url(signed))).rejects.toThrow(/403.*the worker's option source/);
    expect(await run(url(signed), { location: signed })).toMatchObject({ written: 300 });
    expect(JSON.stringify(await rowsOf('TABLE tabulon_parts'))).not.toContain('secret');
  });
});

test('options, callbacks and warnings reach across', async () => {
  const skipRow = ([id]) => id === '7';
  work(undefined, { skipRow });
  const source = fileOf(`id;note\n${ids.map((id) => `${id};a\n`).join('')}`);
  const { warnings } = await run(source, {
    skipRow,
    skip: 2,
    partBytes: 200,
    limits: { inputBytes: Infinity },
  });
  expect(warnings.map(({ code }) => code)).toEqual(['DETECTED_DIALECT']);
  expect(await storedIds()).toEqual(ids.filter((id) => id > 2 && id !== 7));
});

test.each([
  ['gzip', gzipSync(textOf(ids)), 'items.csv.gz', 300],
  ['a header alone', 'id,note\n', 'items.csv', 0],
  ['an empty file', '', 'items.csv', 0],
])('%s is one job, and is stored once', async (_, content, fileName, written) => {
  work();
  const source = fileOf(content, fileName);
  for (const alreadyWritten of [0, written])
    expect(await run(source)).toMatchObject({ written, alreadyWritten });
  expect(await storedIds()).toEqual(range(written));
});

test('thousands of parts take turns at a target of your own, through a client that stays open', async () => {
  const client = new Redis({ ...connection, maxRetriesPerRequest: null });
  toClose.push({ close: () => client.quit() });
  const stored: number[] = [];
  let open: number[];
  const target = {
    begin: () => (open = []),
    write: ({ id }) => open.push(id),
    commit: () => stored.push(...open),
  };
  const address = { connection: client, prefix: 'own' };
  work(target, { ...address, concurrency: 20 });
  const id = await submit(fileOf(range(2000)), { ...address, partBytes: 1 });
  expect(await wait(id, address)).toMatchObject({ rows: 2000, written: 2000 });
  expect(stored.sort((a, b) => a - b)).toEqual(range(2000));
  expect(await client.ping()).toBe('PONG');
});

test('a Redis that is away fails a submission, and does not hold up an abort', async () => {
  const sockets: any[] = [];
  const proxy = createTcpServer((client) => {
    const server = connect(connection.port, connection.host);
    for (const socket of [client, server]) sockets.push(socket.on('error', () => {}));
    client.pipe(server).pipe(client);
  });
  const through = { connection: { ...connection, port: await listen(proxy) } };
  const id = await submit(fileOf(ids), through);
  const stopper = new AbortController();
  const onProgress = () => {
    proxy.close();
    for (const socket of sockets) socket.destroy();
    setTimeout(() => stopper.abort(new Error('enough')), 500);
  };
  await expect(wait(id, { ...through, onProgress, signal: stopper.signal })).rejects.toThrow('enough');
  await expect(submit(fileOf(ids), through)).rejects.toThrow('ECONNREFUSED');
});

test('waiting can be aborted, and a worker that closes leaves the rest to another', async () => {
  const id = await submit(fileOf(ids));
  await expect(wait(id, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({ name: 'TimeoutError' });
  const first = work(undefined, { concurrency: 1 });
  await once(first, 'active');
  await first.close();
  expect((await storedIds()).length).toBeGreaterThan(0);
  work();
  expect(await wait(id)).toMatchObject({ written: 300, alreadyWritten: 0 });
});
