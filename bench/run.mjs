// Checks that all contenders give the same values, times them, and prints the report.
//   npm run bench                                   everything
//   npm run bench -- --job cold                     one part: cold, warm or scale
//   npm run bench -- --job stream --set mixed,text  some lines of comparisons.mjs, on some sets
//   npm run bench -- --rounds 5                     fewer rounds than 9
//   npm run bench -- --job cold --write             whole parts, into docs/performance.md and its chart
import { execFileSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { drawChart } from './chart.mjs';
import { comparisons } from './comparisons.mjs';
import { raceFresh } from './fresh.mjs';
import { markdownTable, tidy, writeSection } from './page.mjs';
import { race } from './race.mjs';
import { pathOf, sets, writeSets } from './sets/index.mjs';
import { geometricMean, median, ratio } from './statistics.mjs';

const PARTS = ['cold', 'warm', 'scale'];

const { values: flags } = parseArgs({
  options: {
    job: { type: 'string', default: PARTS.join() },
    set: { type: 'string' },
    rounds: { type: 'string', default: '9' },
    write: { type: 'boolean' },
  },
});
const names = flags.set?.split(',') ?? Object.keys(sets);
const wanted = flags.job.split(',');
const jobs = [...PARTS, ...comparisons.map(({ name }) => name)];
if (wanted.some((job) => !jobs.includes(job)) || names.some((name) => !sets[name]))
  throw new Error(`The jobs are ${jobs.join(', ')}; the sets are ${Object.keys(sets).join(', ')}`);
if (flags.write && (flags.set || wanted.some((job) => !PARTS.includes(job))))
  throw new Error(`--write takes whole parts (${PARTS.join(', ')}), on all sets`);
const chosen = comparisons.filter(({ name, table }) => wanted.includes(name) || wanted.includes(table));

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const heatOf = ({ job, timing, inTurn }) => `${job} ${timing}${inTurn ? ' in turn' : ''}`;
const results = new Map();

/** The timings on one set of a comparison's contenders, and of all others that do the same job in the same way. */
async function timingsOf(comparison, set) {
  const key = `${heatOf(comparison)} ${set}`;
  if (!results.has(key)) {
    const entrants = chosen
      .filter((other) => heatOf(other) === heatOf(comparison))
      .flatMap(({ contender, against }) => [contender, ...against]);
    const run = comparison.timing === 'fresh' ? raceFresh : race;
    results.set(key, await run(comparison, set, [...new Set(entrants)], Number(flags.rounds)));
    const milliseconds = (seconds) => (seconds * 1000).toFixed(seconds < 1e-3 ? 4 : 1);
    const summary = [...results.get(key)].map(
      ([name, seconds]) => `${name} ${milliseconds(median(seconds))} (${milliseconds(Math.min(...seconds))})`,
    );
    console.error(`${key}, median (best) in ms: ${summary.join('; ')}`);
  }
  return results.get(key);
}

/** In MB/s, over all the sets. */
function speed(comparison, contender) {
  const seconds = (set) => median(results.get(`${heatOf(comparison)} ${set}`).get(contender));
  return geometricMean(names.map((set) => statSync(pathOf(set)).size / 1e6 / seconds(set)));
}

async function tablesOf(lines) {
  const summary = [['Job', 'Against', 'Mean', 'Worst set']];
  const bySet = [['Job', ...names]];
  const figure = (value) => value.toFixed(2);
  for (const line of lines) {
    const { title, contender, against, inTurn } = line;
    const ratios = [];
    for (const set of inTurn ? [names.join()] : names)
      ratios.push(ratio(await timingsOf(line, set), contender, against));
    const [fastest] = against.toSorted((a, b) => speed(line, b) - speed(line, a));
    summary.push([title, fastest, figure(geometricMean(ratios)), inTurn ? '' : figure(Math.min(...ratios))]);
    if (!inTurn) bySet.push([title, ...ratios.map(figure)]);
  }
  return `${markdownTable(summary)}\n\n${markdownTable(bySet)}`;
}

function scaleList() {
  const output = (name) => execFileSync(process.execPath, [here(name)], { encoding: 'utf8' }).trim();
  const scripts = ['scale.mjs', 'generator.mjs', 'validate.mjs', 'bundle-size.mjs'];
  return scripts.map(output).join('\n').replace(/^/gm, '- ');
}

function machine() {
  const version = (name) =>
    JSON.parse(readFileSync(here(`${name === 'csv-parse' ? '..' : '.'}/node_modules/${name}/package.json`)))
      .version;
  const peers = ['udsv', 'd3-dsv', 'papaparse', 'csv-parse', 'csv-stringify'].map(
    (name) => `${name} ${version(name)}`,
  );
  const hardware = `${cpus()[0].model}, ${cpus().length} cores, ${(totalmem() / 2 ** 30).toFixed(0)} GiB`;
  return `Measured on ${hardware}, ${process.platform} ${process.arch}, Node ${process.versions.node}, against ${peers.join(', ')}.`;
}

async function report(section, content) {
  console.log(await tidy(content));
  if (flags.write) await writeSection(section, content);
}

writeSets();
for (const part of ['cold', 'warm']) {
  const lines = chosen.filter(({ table }) => table === part);
  if (lines.length > 0) await report(part, await tablesOf(lines));
}
if (wanted.includes('scale')) await report('scale', scaleList());
await report('machine', machine());

const charted = chosen.filter(({ chart }) => chart);
if (flags.write && charted.length > 0) {
  const barsOf = (line) => ['Tabulon', ...line.against].map((name) => ({ name, value: speed(line, name) }));
  writeFileSync(
    here('../docs/performance.svg'),
    drawChart(charted.map((line) => ({ title: line.title, bars: barsOf(line) }))),
  );
}
