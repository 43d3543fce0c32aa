// One contender on one job, in a process of its own: `measure.mjs JOB CONTENDER SET[,SET...]`.
// It sends a digest of its values, then answers each message with a timing, warm or after a full collection.
// Several sets are read in turn.
import { createHash } from 'node:crypto';
import { Writable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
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
  if (job === 'stringify' || job === 'write') {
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
  if (job === 'write') recordsIn(set, Buffer.concat(written.splice(0)).toString()).forEach(take);
  else if (job === 'stringify') recordsIn(set, result).forEach(take);
  else if (job === 'collect' || job === 'small') result.forEach(take);
  else if (job === 'count') take(result);
  return job === 'stringify' ? () => Buffer.from(run()) : run;
}

const runs = [];
for (const name of names.split(',')) runs.push(await prepare(name));
checking = false;

const isAsync = (kept.last = runs[0]()) instanceof Promise;
await kept.last;

function runAll() {
  for (const run of runs) kept.last = run();
}

async function awaitAll() {
  for (const run of runs) await run();
}

const timers = {
  /** One run after a full collection, as a server meets it between two requests. */
  async collected() {
    kept.last = undefined;
    globalThis.gc();
    // The collector's threads are still sweeping, which is no part of the run.
    await setTimeout(10);
    const start = performance.now();
    await (isAsync ? awaitAll() : runAll());
    return (performance.now() - start) / 1000;
  },
  /** The mean of runs that follow each other at once. */
  warm: () =>
    new Promise((resolve, reject) => {
      const fn = isAsync ? (deferred) => awaitAll().then(() => deferred.resolve()) : () => runAll();
      const limits = { minSamples: 1, minTime: 0.03, maxTime: 0.1, delay: 0 };
      const benchmark = new Benchmark({ fn, defer: isAsync, async: isAsync, ...limits });
      benchmark.on('complete', () =>
        benchmark.error ? reject(benchmark.error) : resolve(benchmark.stats.mean),
      );
      benchmark.run();
    }),
};

process.on('message', async (timing) => process.send(await timers[timing]()));
process.send(hash.digest('hex'));
