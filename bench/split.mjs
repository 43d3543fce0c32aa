// Times `split` against streaming the same file's records, in turns. Each set is repeated up to about 120 MB.
import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { readRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { split } from 'tabulon/split';
import * as models from './dist/generated/index.js';
import { markdownTable, tidy, writeSection } from './page.mjs';
import { folder, pathOf, sets, writeSets } from './sets/index.mjs';
import { geometricMean, median } from './statistics.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '5' },
    copies: { type: 'string', default: '10' },
    write: { type: 'boolean' },
  },
});
const path = `${folder}split.csv`;

async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

async function compare(type) {
  const times = { stream: [], split: [] };
  let count;
  let parts;
  for (let round = 0; round < +values.rounds; round++) {
    count = 0;
    times.stream.push(
      await seconds(async () => {
        for await (const batch of readRecords(type, file(path)).batches()) count += batch.length;
      }),
    );
    times.split.push(await seconds(async () => (parts = await split(type, file(path)))));
  }
  const last = parts.at(-1);
  const counted = last.record - 1 + [...readRecords(type, file(path), { part: last })].length;
  if (counted !== count) throw new Error(`the parts hold ${counted} records, not ${count}`);
  return [median(times.stream), median(times.split)];
}

writeSets();
const names = positionals.length ? positionals : Object.keys(sets);
const [ratios, rates] = [[], []];
try {
  for (const name of names) {
    const bytes = readFileSync(pathOf(name));
    writeFileSync(path, bytes);
    for (let copy = 1; copy < +values.copies; copy++)
      appendFileSync(path, bytes.subarray(bytes.indexOf(10) + 1));
    const [streaming, splitting] = await compare(models[sets[name].model]);
    ratios.push(streaming / splitting);
    rates.push(statSync(path).size / 1e6 / splitting);
  }
} finally {
  rmSync(path, { force: true });
}

const line = (title, figures, digits) => [
  title,
  ...[geometricMean(figures), Math.min(...figures), ...figures].map((figure) => figure.toFixed(digits)),
];
const report = markdownTable([
  ['`split`', 'Mean', 'Worst set', ...names],
  line('against streaming', ratios, 1),
  line('in MB/s', rates, 0),
]);
console.log(await tidy(report));
if (values.write) await writeSection('split', report, 'large-files.md');
