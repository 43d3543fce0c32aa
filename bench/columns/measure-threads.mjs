// One reading of a large file, in a process of its own, as a program meets it. Loading the library is not timed, but
// starting threads is. It prints the seconds, those of CPU, the rows and, if asked, a digest of Tabulon's columns.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { csvParseRows } from 'd3-dsv';
import { loadSet } from '../sets/index.mjs';
import { contenders } from './contenders.mjs';

const require = createRequire(import.meta.url);
const [contender, name, path, threads, wantsDigest] = process.argv.slice(2);

const small = await loadSet(name, 1);
const [names, ...rows] = csvParseRows(small.bytes.toString('utf8', 0, 100_000));
const examples = names.map((_, column) => rows.find((row) => row[column])?.[column]);
const set = { ...small, path, names, examples };

function onThreads() {
  const { file } = require('tabulon/node');
  const { loadColumns } = require('tabulon/threads');
  return { read: () => loadColumns(set.type, file(path), { threads: Number(threads) }) };
}

function digestOf(columns) {
  const hash = createHash('sha1');
  for (const { validity, values, bytes, offsets } of Object.values(columns))
    for (const array of [validity, values, bytes, offsets]) if (array) hash.update(array);
  return hash.digest('hex');
}

const { read } = contender === 'Tabulon, threads' ? onThreads() : await contenders[contender](set);
const [start, used] = [performance.now(), process.cpuUsage()];
const result = await read();
const seconds = (performance.now() - start) / 1000;
const { user, system } = process.cpuUsage(used);
const digest = wantsDigest && result.rowCount ? digestOf(result.columns) : undefined;
console.log(
  JSON.stringify({
    seconds,
    cpu: (user + system) / 1e6,
    rows: result.rowCount ?? result.shape.height,
    digest,
  }),
);
