// Run this on as many machines as you like. Each must see the file at the same path.
import { importWorker } from 'tabulon/bullmq';
import { postgresTarget } from 'tabulon/postgres';
import { connection, Order, pool } from './shared.js';

const worker = importWorker('orders', Order, postgresTarget(pool, 'orders'), { connection });

process.once('SIGTERM', async () => {
  await worker.close();
  await pool.end();
});
