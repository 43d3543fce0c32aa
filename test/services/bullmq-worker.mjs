// A worker process. With `halt`, it stops for good in its second part, at that hook, and says so, to be killed there.
import { Pool } from 'pg';
import { converters, defineRecord } from 'tabulon';
import { importWorker } from 'tabulon/bullmq';
import { postgresTarget } from 'tabulon/postgres';

const { queue, connection, database, halt } = JSON.parse(process.argv[2]);
const Item = defineRecord({ id: converters.int32, note: converters.string });
const pool = new Pool({ connectionString: database });
let parts = 0;

function makeTarget({ part }) {
  const target = postgresTarget(pool, 'item');
  if (!halt || ++parts < 2) return target;
  const hook = async (...words) => {
    await target[halt](...words);
    process.send(part);
    await new Promise(() => {});
  };
  return { ...target, [halt]: hook };
}

const worker = importWorker(queue, Item, makeTarget, {
  connection,
  lockDuration: 4000,
  stalledInterval: 1000,
});
await worker.waitUntilReady();
process.send('ready');
process.once('disconnect', () => worker.close().then(() => pool.end()));
