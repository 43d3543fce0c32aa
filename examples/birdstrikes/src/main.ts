import assert from 'node:assert/strict';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readRecords, writeRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { Birdstrike } from './generated/tabulon/index.js';
import { Summary } from './summary.js';

const source = fileURLToPath(new URL('../data/birdstrikes.csv', import.meta.resolve('vega-datasets')));

const summary = new Summary();
const reader = readRecords(Birdstrike, file(source));
for await (const strike of reader) summary.add(strike);
console.log(`Read ${reader.recordsRead} records from birdstrikes.csv on the ${reader.scanner} scanner.`);
console.log(summary.toString());

const folder = await mkdtemp(join(tmpdir(), 'birdstrikes-'));
try {
  const copy = join(folder, 'birdstrikes.csv.gz');
  await writeRecords(Birdstrike, file(copy), readRecords(Birdstrike, file(source)));

  const readBack = await readRecords(Birdstrike, file(copy)).toArray();
  assert.deepEqual(readBack, await readRecords(Birdstrike, file(source)).toArray());
  console.log(`Wrote them to birdstrikes.csv.gz and read the same ${readBack.length} records back.`);
} finally {
  await rm(folder, { recursive: true });
}
