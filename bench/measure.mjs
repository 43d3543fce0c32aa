// One contender on one job, in a process of its own: `measure.mjs JOB CONTENDER SET[,SET...]`.
// It sends a digest of its values, then answers each message with a timing. Several sets are read in turn.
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

const isAsync = (kept.last = runs[0]()) instanceof Promise;
await kept.last;
async function inTurn(deferred) {
  for (const run of runs) await run();
  deferred.resolve();
}
const timed = isAsync
  ? { defer: true, fn: inTurn }
  : { fn: () => runs.forEach((run) => void (kept.last = run())) };

process.on('message', () => {
  const benchmark = new Benchmark({
    ...timed,
    minSamples: 1,
    minTime: 0.03,
    maxTime: 0.1,
    delay: 0,
    async: isAsync,
  });
  benchmark.on('complete', () => {
    if (benchmark.error) throw benchmark.error;
    process.send(benchmark.stats.mean);
  });
  benchmark.run();
});
process.send(hash.digest('hex'));
