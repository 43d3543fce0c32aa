// Imports a file into an empty table with a primary key, and prints what that took. The drivers are on NODE_PATH.
import { createRequire } from 'node:module';
import { importRecords } from 'tabulon/import';
import { file } from 'tabulon/node';
import { postgresTarget } from 'tabulon/postgres';
import { typeormTarget } from 'tabulon/typeorm';
import { COLUMN_TYPES, Order } from './orders.mjs';

const [name, batchSize, path] = process.argv.slice(2);
const url = process.env.TABULON_POSTGRES_URL;
const require = createRequire(`${process.env.NODE_PATH}/`);
const pool = new (require('pg').Pool)({ connectionString: url });
const types = Object.entries(COLUMN_TYPES);

async function typeorm() {
  const { DataSource, EntitySchema } = require('typeorm');
  const columns = Object.fromEntries(types.map(([key, type]) => [key, { type, primary: key === 'id' }]));
  const entities = [new EntitySchema({ name: 'orders', columns })];
  const database = await new DataSource({ type: 'postgres', url, entities }).initialize();
  return { target: typeormTarget(database, 'orders'), close: () => database.destroy() };
}

await pool.query(`CREATE TABLE orders (${types.map((pair) => pair.join(' '))}, PRIMARY KEY (id))`);
await pool.query('CHECKPOINT');
const { target, close } = name === 'typeorm' ? await typeorm() : { target: postgresTarget(pool, 'orders') };

const start = performance.now();
const { written } = await importRecords(Order, file(path), target, { batchSize: Number(batchSize) });
const seconds = (performance.now() - start) / 1000;
const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);

const { rows } = await pool.query('SELECT sum(hashtext(orders::text)) AS checksum FROM orders');
await pool.query('DROP TABLE orders');
await Promise.all([pool.end(), close?.()]);
console.log(JSON.stringify({ count: written, seconds, megabytes, ...rows[0] }));
