// `loadColumns` against `parseColumns`, and against Polars on as many threads, on files of 500 MB.
//   npm run bench:threads                                   every set, on all cores
//   npm run bench:threads -- --set mixed,text --threads 2   some sets, on two
//   npm run bench:threads -- --write                        into docs/large-files.md
import { execFileSync } from 'node:child_process';
import { closeSync, fsyncSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { delimiter, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { findNode } from '../../scripts/find-node.mjs';
import { installFolder } from '../../scripts/install-folder.mjs';
import { markdownTable, tidy, writeSection } from '../page.mjs';
import { pathOf, sets, writeSets } from '../sets/index.mjs';
import { geometricMean, median, ratio } from '../statistics.mjs';

const [THREADS, ONE] = ['Tabulon, threads', 'Tabulon, file'];
const POLARS = ['Polars, file', 'Polars, scan'];

const { values: flags } = parseArgs({
  options: {
    set: { type: 'string', default: Object.keys(sets).join() },
    threads: { type: 'string', default: String(availableParallelism()) },
    megabytes: { type: 'string', default: '500' },
    rounds: { type: 'string', default: '3' },
    write: { type: 'boolean' },
  },
});
const names = flags.set.split(',');
if (names.some((name) => !sets[name])) throw new Error(`The sets are ${Object.keys(sets).join(', ')}`);

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
// npm installs the binary of Polars only under Node 22 or later, so every contender runs on Node 24.
const node = findNode(24);
installFolder(here('.'), { PATH: dirname(node) + delimiter + process.env.PATH });
writeSets();

/** The rows of a set, over and over. They are on the disk before any timing starts. */
function writeLarge(set, path) {
  const bytes = readFileSync(pathOf(set));
  const rows = bytes.subarray(bytes.indexOf('\n') + 1);
  const descriptor = openSync(path, 'w');
  writeFileSync(descriptor, bytes);
  for (let size = bytes.length; size < flags.megabytes * 1e6; size += rows.length)
    writeFileSync(descriptor, rows);
  fsyncSync(descriptor);
  closeSync(descriptor);
}

function measure(contender, set, path, wantsDigest) {
  const words = [
    here('measure-threads.mjs'),
    contender,
    set,
    path,
    flags.threads,
    wantsDigest ? 'digest' : '',
  ];
  const env = { ...process.env, POLARS_MAX_THREADS: flags.threads };
  return JSON.parse(execFileSync(node, words, { env, encoding: 'utf8' }));
}

/** The first round also checks the results, and finds the faster way of Polars, which alone goes on. */
function race(set, path) {
  const runs = new Map([THREADS, ONE, ...POLARS].map((name) => [name, [measure(name, set, path, true)]]));
  const first = (name) => runs.get(name)[0];
  if (first(THREADS).digest !== first(ONE).digest) throw new Error(`${set}: threads gave other columns`);
  if (POLARS.some((way) => first(way).rows !== first(ONE).rows))
    throw new Error(`${set}: Polars gave other rows`);
  const [faster, slower] = POLARS.toSorted((one, other) => first(one).seconds - first(other).seconds);
  runs.delete(slower);
  for (let round = 1; round < Number(flags.rounds); round++)
    for (const [name, all] of runs) all.push(measure(name, set, path, false));

  const shown = (all, key) => median(all.map((run) => run[key])).toFixed(2);
  const summary = [...runs].map(([name, all]) => `${name} ${shown(all, 'seconds')} (${shown(all, 'cpu')})`);
  console.error(`threads ${set}, median seconds (of CPU): ${summary.join('; ')}`);
  const timings = new Map([...runs].map(([name, all]) => [name, all.map(({ seconds }) => seconds)]));
  return [ONE, faster].map((peer) => ratio(timings, THREADS, [peer]));
}

const results = names.map((set) => {
  const path = pathOf(set, 'large');
  try {
    writeLarge(set, path);
    return race(set, path);
  } finally {
    rmSync(path, { force: true });
  }
});

function line(peer, at) {
  const ratios = results.map((result) => result[at]);
  return [peer, ...[geometricMean(ratios), Math.min(...ratios), ...ratios].map((value) => value.toFixed(2))];
}

const report = markdownTable([
  [`${flags.megabytes} MB on ${flags.threads} threads, against`, 'Mean', 'Worst set', ...names],
  line('`parseColumns`', 0),
  line(`Polars on ${flags.threads}`, 1),
]);
console.log(await tidy(report));
if (flags.write) await writeSection('threads', report, 'large-files.md');
