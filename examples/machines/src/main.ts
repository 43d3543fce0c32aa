// Imports a file with three worker processes, fails at a bad row, and finishes once that is corrected.
// Run `npm start` in examples/machines.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeRecords } from 'tabulon';
import { submitImport, waitForImport } from 'tabulon/bullmq';
import { file } from 'tabulon/node';
import { connection, Order, pool } from './shared.js';

const folder = mkdtempSync(join(tmpdir(), 'tabulon-example-'));
const orders = file(join(folder, 'orders.csv'));

function* makeOrders(badId?: number) {
  for (let id = 1; id <= 200_000; id++)
    yield { id, customer: `Customer ${id % 997}`, cents: id === badId ? -1 : id % 10_000 };
}

async function importOrders(): Promise<void> {
  const id = await submitImport('orders', Order, orders, {
    connection,
    name: 'orders.csv',
    partBytes: 1 << 19,
  });
  try {
    const { written, alreadyWritten } = await waitForImport('orders', id, {
      connection,
      onProgress: ({ done, parts }) => console.log(`  ${done} of ${parts} parts`),
    });
    console.log(`Done: ${written} rows, of which ${alreadyWritten} were there already.`);
  } catch (error) {
    console.log(`Failed: ${(error as Error).message}`);
  }
  const { rows } = await pool.query('SELECT count(*) FROM orders');
  console.log(`The table has ${rows[0].count} rows.`);
}

await pool.query('CREATE TABLE orders (id int, customer text, cents int CHECK (cents >= 0))');
const program = [...process.execArgv, join(import.meta.dirname, 'worker.ts')];
const workers = [1, 2, 3].map(() => spawn(process.execPath, program, { stdio: 'inherit' }));
const exits = workers.map((worker) => once(worker, 'exit'));
try {
  console.log('Submitting 200000 orders, one of them bad.');
  await writeRecords(Order, orders, makeOrders(123_456));
  await importOrders();

  console.log('Submitting the corrected file.');
  await writeRecords(Order, orders, makeOrders());
  await importOrders();
} finally {
  for (const worker of workers) worker.kill();
  await Promise.all([...exits, pool.end()]);
  rmSync(folder, { recursive: true });
}
