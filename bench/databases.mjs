// Times postgresTarget against typeormTarget, on a PostgreSQL server of its own.
// Usage: node bench/databases.mjs [rows] [rounds]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { DRIVERS, installDrivers } from '../scripts/services/drivers.mjs';
import { runWithServices } from '../scripts/services/index.mjs';
import { Order, orders } from './databases/orders.mjs';

const [rows = 1_000_000, rounds = 3] = process.argv.slice(2).map(Number);
const BATCH_SIZES = { postgres: [1000], typeorm: [100, 250, 1000] };

/** Runs one import in a new process. */
function measure(target, batchSize, path) {
  const script = fileURLToPath(new URL('databases/import.mjs', import.meta.url));
  const options = { encoding: 'utf8', env: { ...process.env, NODE_PATH: DRIVERS } };
  return JSON.parse(execFileSync(process.execPath, [script, target, `${batchSize}`, path], options));
}

function report(target, batchSize, runs) {
  const sorted = runs.toSorted((first, second) => first.seconds - second.seconds);
  const { seconds, count, megabytes, checksum } = sorted[sorted.length >> 1];
  const range = `${sorted[0].seconds.toFixed(1)}-${sorted.at(-1).seconds.toFixed(1)}`;
  console.log(
    `${target}Target, ${count} rows in batches of ${batchSize}: ${seconds.toFixed(1)} s (${range}),`,
    `${Math.round(count / seconds)} rows/s, at most ${megabytes} MB resident`,
  );
  return { seconds, checksum };
}

async function compare(folder) {
  const inputOf = async (count) => {
    const path = join(folder, `${count}.csv`);
    await writeRecords(Order, file(path), orders(count));
    return path;
  };
  const path = await inputOf(rows);
  const contenders = Object.entries(BATCH_SIZES).flatMap(([target, sizes]) =>
    sizes.map((size) => ({ target, size, runs: [] })),
  );
  for (let round = 0; round < rounds; round++) {
    for (const { target, size, runs } of contenders) runs.push(measure(target, size, path));
  }
  const [copy, ...inserts] = contenders.map(({ target, size, runs }) => report(target, size, runs));
  if (inserts.some(({ checksum }) => checksum !== copy.checksum)) throw new Error('The tables differ.');
  const ratio = Math.min(...inserts.map(({ seconds }) => seconds)) / copy.seconds;
  console.log(`postgresTarget is ${ratio.toFixed(1)}x as fast as typeormTarget at its best batch size.`);
  report('postgres', 1000, [measure('postgres', 1000, await inputOf(4 * rows))]);
}

if (process.env.TABULON_POSTGRES_URL) {
  const folder = mkdtempSync(join(tmpdir(), 'tabulon-bench-'));
  await compare(folder).finally(() => rmSync(folder, { recursive: true }));
} else {
  installDrivers();
  process.exitCode = await runWithServices(process.argv.slice(1), ['postgres']);
}
