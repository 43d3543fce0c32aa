// One contender, in a process of its own. It answers the name of a set with a digest of its values, and any other
// message with the seconds of one reading of that set, after a full collection.
import { createHash } from 'node:crypto';
import { csvParseRows } from 'd3-dsv';
import { loadSet } from '../sets/index.mjs';
import { contenders } from './contenders.mjs';

let job;

async function prepare(name) {
  const set = await loadSet(name);
  const [names, ...rows] = csvParseRows(set.bytes.toString('utf8', 0, 100_000));
  const examples = names.map((_, column) => rows.find((row) => row[column])?.[column]);
  job = await contenders[process.argv[2]]({ ...set, names, examples });
  const hash = createHash('sha1');
  for (const values of await job.values(await job.read())) hash.update(JSON.stringify([...values]));
  return hash.digest('hex');
}

async function time() {
  globalThis.gc();
  const start = performance.now();
  await job.read();
  return (performance.now() - start) / 1000;
}

process.on('message', async ({ set }) => process.send(await (set ? prepare(set) : time())));
