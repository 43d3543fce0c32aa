// Runs one contender on one job, in a process of its own, and prints a digest of its values and its time.
//   node measure.mjs JOB CONTENDER SET[,SET...]
// Several sets are read in turn, in one timed run.
import { createHash } from 'node:crypto';
import { Writable } from 'node:stream';
import Benchmark from 'benchmark';
import { csvParseRows } from 'd3-dsv';
import { peers, rowConverter } from './contenders/peers.mjs';
import { tabulon } from './contenders/tabulon.mjs';
import { loadSet } from './sets/index.mjs';

const [job, contender, names] = process.argv.slice(2);
const hash = createHash('sha1');
let checking = true;
const kept = { last: undefined };

/** Every record is kept for a moment, so that no compiler can leave it unmade. */
function take(value) {
  kept.last = value;
  if (checking) hash.update(JSON.stringify(value));
}

function recordsIn(set, text) {
  return csvParseRows(text).slice(1).map(rowConverter(set));
}

async function prepare(name) {
  const set = await loadSet(name);
  const written = [];
  if (job === 'stringify' || job === 'sink') {
    // Through JSON, so that the strings are flat and belong to no parser.
    const rows = JSON.parse(JSON.stringify(csvParseRows(set.bytes.toString()).slice(1)));
    set.records = rows.map(rowConverter(set));
    const write = (chunk, _encoding, done) => ((kept.last = chunk), checking && written.push(chunk), done());
    set.openSink = () => new Writable({ write });
  } else if (job === 'small') {
    set.tenRows = set.bytes.toString('utf8', 0, 20_000).match(/^(?:(?:"[^"]*"|[^"\n])*\n){11}/)[0];
  }
  const run = (tabulon[job][contender] ?? peers[job][contender])(set, take);

  const result = await run();
  if (job === 'sink') recordsIn(set, Buffer.concat(written.splice(0)).toString()).forEach(take);
  else if (job === 'stringify') recordsIn(set, result).forEach(take);
  else if (job === 'collect' || job === 'small') result.forEach(take);
  else if (job === 'count') take(result);
  // Reading a character joins a string that was built in pieces, as any use of it would.
  return job === 'stringify' ? () => run().charCodeAt(1e6) : run;
}

const runs = [];
for (const name of names.split(',')) runs.push(await prepare(name));
checking = false;
const digest = hash.digest('hex');

const isAsync = (kept.last = runs[0]()) instanceof Promise;
await kept.last;
const inTurn = async (deferred) => {
  for (const run of runs) await run();
  deferred.resolve();
};
const options = isAsync
  ? { defer: true, fn: inTurn }
  : { fn: () => runs.forEach((run) => void (kept.last = run())) };
const benchmark = new Benchmark({ ...options, minSamples: 5, minTime: 0.1, maxTime: 0.8, delay: 0 });
await new Promise((resolve, reject) =>
  benchmark
    .on('error', ({ target }) => reject(target.error))
    .on('complete', resolve)
    .run(),
);
const samples = benchmark.stats.sample.toSorted((a, b) => a - b);
console.log(JSON.stringify({ digest, seconds: samples[samples.length >> 1] }));
