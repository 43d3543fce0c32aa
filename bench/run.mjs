// Checks that all contenders give the same values, times them, and prints the report.
//   npm run bench                                   everything; about 20 minutes
//   npm run bench -- --job stream --set mixed,text  a part
//   npm run bench -- --write                        everything, into docs/performance.md and its chart
import { execFileSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import { drawChart } from './chart.mjs';
import { comparisons, geometricMean } from './comparisons.mjs';
import { median, race } from './race.mjs';
import { pathOf, sets, writeSets } from './sets/index.mjs';

const { values: flags } = parseArgs({
  options: { job: { type: 'string' }, set: { type: 'string' }, write: { type: 'boolean' } },
});
const names = flags.set?.split(',') ?? Object.keys(sets);
const chosen = comparisons.filter(({ job }) => flags.job?.split(',').includes(job) ?? true);
const isWhole = !flags.job && !flags.set;
if (!chosen.length || names.some((name) => !sets[name]) || (flags.write && !isWhole)) {
  const jobs = [...new Set(comparisons.map(({ job }) => job))];
  throw new Error(
    `The jobs are ${jobs.join(', ')}; the sets are ${Object.keys(sets).join(', ')}; --write takes them all`,
  );
}

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const script = (name, ...words) =>
  execFileSync(process.execPath, [here(name), ...words], { encoding: 'utf8' }).trim();
const results = new Map();

/** The timings of every contender that any chosen comparison needs for a job on a set. */
async function heat(job, set, contenders) {
  const key = `${job} ${set}`;
  if (!results.has(key)) results.set(key, await race(job, set, [...new Set(contenders)]));
  return results.get(key);
}

/** How many times faster than the fastest of its peers a contender is: the median over the rounds. */
function ratio(timings, contender, peers) {
  const own = timings.get(contender);
  // Either side may have had fewer rounds.
  const ratios = peers.map((peer) =>
    median(
      timings
        .get(peer)
        .slice(0, own.length)
        .map((seconds, round) => seconds / own[round]),
    ),
  );
  return Math.min(...ratios);
}

const speed = (job, contender) =>
  geometricMean(
    names.map(
      (set) => statSync(pathOf(set)).size / 1e6 / median(results.get(`${job} ${set}`).get(contender)),
    ),
  );
const table = (rows) =>
  [rows[0], rows[0].map(() => '---'), ...rows.slice(1)].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const marked = (value, target) => `${value.toFixed(2)}${value < target ? ' ✗' : ''}`;

writeSets();
const summary = [['Job', 'Against', 'Mean', 'Worst set', 'Target (mean / worst)', 'Models in turn']];
const bySet = [['Job', ...names]];
for (const comparison of chosen) {
  const { title, job, contender, against, mean, worst, inTurn } = comparison;
  const entrants = chosen
    .filter((other) => other.job === job)
    .flatMap((other) => [other.contender, ...other.against]);
  const ratios = [];
  for (const set of names) ratios.push(ratio(await heat(job, set, entrants), contender, against));
  const [fastest] = against.toSorted((a, b) => speed(job, b) - speed(job, a));
  const together = inTurn
    ? ratio(await heat(job, names.join(), [contender, fastest]), contender, [fastest]).toFixed(2)
    : '';
  const target = [mean, worst].filter(Boolean).join(' / ');
  summary.push([
    title,
    fastest,
    marked(geometricMean(ratios), mean),
    marked(Math.min(...ratios), worst),
    target,
    together,
  ]);
  bySet.push([title, ...ratios.map((value) => marked(value, worst))]);
}

const groups = chosen
  .filter(({ chart }) => chart)
  .map(({ title, job, against }) => ({
    title,
    bars: ['Tabulon', ...against].map((name) => ({ name, value: speed(job, name) })),
  }));
const others = isWhole
  ? ['scale.mjs', 'generator.mjs', 'validate.mjs', 'bundle-size.mjs'].flatMap((name) =>
      script(name).split('\n'),
    )
  : [];
const version = (name) =>
  JSON.parse(readFileSync(here(`${name === 'csv-parse' ? '..' : '.'}/node_modules/${name}/package.json`)))
    .version;
const peers = ['udsv', 'd3-dsv', 'papaparse', 'csv-parse', 'csv-stringify'].map(
  (name) => `${name} ${version(name)}`,
);
const machine = `${cpus()[0].model}, ${cpus().length} cores, ${(totalmem() / 2 ** 30).toFixed(0)} GiB, ${process.platform} ${process.arch}, Node ${process.versions.node}`;
const report = [
  table(summary),
  table(bySet),
  others.map((line) => `- ${line}`).join('\n'),
  `Measured on ${machine}, against ${peers.join(', ')}.`,
].join('\n\n');

const page = here('../docs/performance.md');
const tidy = async (text) => format(text, { ...(await resolveConfig(page)), parser: 'markdown' });
console.log(await tidy(report));
if (flags.write) {
  writeFileSync(here('../docs/performance.svg'), drawChart(groups));
  const text = readFileSync(page, 'utf8').replace(
    /(<!-- results -->)[^]*(<!-- end of results -->)/,
    (_, start, end) => `${start}\n\n${report}\n\n${end}`,
  );
  writeFileSync(page, await tidy(text));
}
