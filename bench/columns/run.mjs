// Typed columns on one thread, against Polars, DuckDB and uDSV. Checks that all give the same values, and times them.
//   npm run bench:columns                                    everything
//   npm run bench:columns -- --set mixed,text --peer Polars  some sets, against some peers
//   npm run bench:columns -- --write                         into docs/performance.md
import { execFileSync, fork } from 'node:child_process';
import { statSync } from 'node:fs';
import { delimiter, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { findNode } from '../../scripts/find-node.mjs';
import { installFolder } from '../../scripts/install-folder.mjs';
import { markdownTable, tidy, writeSection } from '../page.mjs';
import { pathOf, sets, writeSets } from '../sets/index.mjs';
import { geometricMean, median, ratio } from '../statistics.mjs';
import { contenders } from './contenders.mjs';

/** Enough for each allocator to stop asking the system for new pages, whose first touch can cost more than the reading. */
const WARM_UP_ROUNDS = 8;
/** DuckDB and uDSV take many times as long, and get one round to warm up and no more than this. */
const SLOW_ROUNDS = 3;

const { values: flags } = parseArgs({
  options: {
    set: { type: 'string', default: Object.keys(sets).join() },
    peer: { type: 'string', default: 'Polars,DuckDB,uDSV' },
    rounds: { type: 'string', default: '9' },
    write: { type: 'boolean' },
  },
});
const names = flags.set.split(',');
const peers = flags.peer.split(',');
const waysOf = (library) => Object.keys(contenders).filter((name) => name.split(',')[0] === library);
if (names.some((name) => !sets[name]) || peers.some((peer) => !waysOf(peer).length))
  throw new Error(`The peers are Polars, DuckDB and uDSV; the sets are ${Object.keys(sets).join(', ')}`);

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
// npm installs the binary of Polars only under Node 22 or later, so every contender runs on Node 24.
const node = findNode(24);
installFolder(here('.'), { PATH: dirname(node) + delimiter + process.env.PATH });
writeSets();

function ask(child, message) {
  return new Promise((resolve, reject) => {
    const fail = () => reject(new Error(`${child.spawnargs.at(-1)} failed`));
    child.once('exit', fail).once('message', (answer) => {
      child.off('exit', fail);
      resolve(answer);
    });
    child.send(message);
  });
}

/** The contenders take turns, so that a busy moment of the machine falls on all of them. */
async function race(children, set) {
  const digests = await Promise.all([...children.values()].map((child) => ask(child, { set })));
  const odd = [...children.keys()].filter((_, index) => digests[index] !== digests[0]);
  if (odd.length) throw new Error(`${set}: ${odd.join(' and ')} gave other values than Tabulon`);

  const timings = new Map([...children.keys()].map((name) => [name, []]));
  for (let round = -WARM_UP_ROUNDS; round < Number(flags.rounds); round++) {
    for (const [name, child] of children) {
      if ((round < -1 || round >= SLOW_ROUNDS) && !/^(Tabulon|Polars)/.test(name)) continue;
      const seconds = await ask(child, {});
      if (round >= 0) timings.get(name).push(seconds);
    }
  }
  const shown = (seconds) => (seconds * 1000).toFixed(1);
  const summary = [...timings].map(
    ([name, all]) => `${name} ${shown(median(all))} (${shown(Math.min(...all))})`,
  );
  console.error(`columns ${set}, median (best) in ms: ${summary.join('; ')}`);
  return timings;
}

const options = {
  execPath: node,
  execArgv: ['--expose-gc'],
  env: { ...process.env, POLARS_MAX_THREADS: '1' },
};
const children = new Map(
  ['Tabulon', ...peers].flatMap(waysOf).map((name) => [name, fork(here('measure.mjs'), [name], options)]),
);
const results = [];
try {
  for (const set of names) results.push(await race(children, set));
} finally {
  for (const child of children.values()) child.kill();
}

function line(source, contender, peer) {
  const ratios = results.map((timings) => ratio(timings, contender, waysOf(peer)));
  const figures = [geometricMean(ratios), Math.min(...ratios), ...ratios];
  return [source, peer, ...figures.map((value) => value.toFixed(2))];
}

const speeds = names.map((set, at) => statSync(pathOf(set)).size / 1e6 / median(results[at].get('Tabulon')));
const version = execFileSync(options.execPath, ['--version'], { encoding: 'utf8' }).trim();
const report = [
  markdownTable([
    ['`parseColumns` of', 'Against', 'Mean', 'Worst set', ...names],
    ...peers.flatMap((peer) => [line('bytes', 'Tabulon', peer), line('a file', 'Tabulon, file', peer)]),
  ]),
  `From bytes, that is ${Math.round(geometricMean(speeds))} MB/s, on Node ${version}.`,
].join('\n\n');
console.log(await tidy(report));
if (flags.write) await writeSection('columns', report);
