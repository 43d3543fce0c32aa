import { type ChildProcess, fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { submitImport, waitForImport } from 'tabulon/bullmq';
import { fileOf, Item, ITEM_TABLE, range } from './items.js';
import { pool, rowsOf } from './postgres-pool.js';
import { redisConnection } from './servers.js';

const connection = redisConnection();
const workers: ChildProcess[] = [];
afterAll(() => workers.forEach((worker) => worker.kill('SIGKILL')));

async function startWorker(halt?: string) {
  const settings = { queue: 'million', connection, database: pool.options.connectionString, halt };
  const env = { ...process.env, NODE_PATH: join(__dirname, 'node_modules') };
  const worker = fork(join(__dirname, 'bullmq-worker.mjs'), [JSON.stringify(settings)], { env });
  workers.push(worker);
  await once(worker, 'message');
  return worker;
}

test('three workers store a million rows once, though one is killed in mid-part and a stored part comes again', async () => {
  await pool.query(ITEM_TABLE);
  const [writing, committing, steady] = await Promise.all(
    ['writeBatch', 'commit', undefined].map(startWorker),
  );
  const halts = Promise.all([writing, committing].map((worker) => once(worker, 'message')));
  const id = await submitImport('million', Item, fileOf(range(1_000_000)), {
    connection,
    partBytes: 1 << 20,
  });

  // One has written a batch of its part. The other has committed its part, and has not told the queue.
  const [[torn], [stored]] = await halts;
  const firstRows = `SELECT id FROM item WHERE id IN (${torn.record}, ${stored.record})`;
  expect(await rowsOf(firstRows)).toEqual([[stored.record]]);
  for (const worker of [writing, committing]) worker.kill('SIGKILL');

  const summary = await waitForImport('million', id, { connection });
  expect(summary).toMatchObject({ rows: 1e6, written: 1e6, skipped: 0, rejected: 0, failed: 0, errors: [] });
  const [[repeated]] = await rowsOf(
    `SELECT contents->'written' FROM tabulon_parts WHERE record = ${stored.record}`,
  );
  expect(summary.alreadyWritten).toBeGreaterThanOrEqual(repeated);
  expect(
    await rowsOf(
      `SELECT count(*)::int, count(DISTINCT id)::int, min(id), max(id), bool_and(note = E'a\\n' || id || ',b') FROM item`,
    ),
  ).toEqual([[1e6, 1e6, 1, 1e6, true]]);

  steady.disconnect();
  expect(await once(steady, 'exit')).toEqual([0, null]);
}, 300_000);

describe('examples/machines', () => {
  const cwd = join(__dirname, '../../examples/machines');

  test('runs with one command, and type-checks', () => {
    const run = (command) => spawnSync(command, { cwd, shell: true, encoding: 'utf8' });
    const { status, stdout, stderr } = run('npm start --silent');
    expect(status && stderr).toBe(0);
    expect(stdout).toMatch(/^Failed: orders.csv line 123457: PostgreSQL refused.*\(1 of \d+ parts failed/m);
    const [, kept] = /^The table has (1\d{5}) rows/m.exec(stdout)!;
    expect(stdout).toContain(
      `Done: 200000 rows, of which ${kept} were there already.\nThe table has 200000 rows.`,
    );
    expect(run('npx --no -- tsc')).toMatchObject({ status: 0, stdout: '' });
  }, 300_000);
});
