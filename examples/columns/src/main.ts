import { fileURLToPath } from 'node:url';
import { readColumns } from 'tabulon/columns';
import { file } from 'tabulon/node';
import { Strike } from './generated/tabulon/index.js';

const source = fileURLToPath(new URL('../data/birdstrikes.csv', import.meta.resolve('vega-datasets')));

const bySize = new Map<Strike['size'], { strikes: number; cost: number }>();
const speeds = { sum: 0, count: 0 };

// One batch is in memory at a time, however large the file is, and no Strike is made for its rows.
for await (const { rowCount, columns } of readColumns(Strike, file(source))) {
  const { size, cost, knots } = columns;
  const totals = size.dictionary.map((name) => {
    if (!bySize.has(name)) bySize.set(name, { strikes: 0, cost: 0 });
    return bySize.get(name)!;
  });
  for (let row = 0; row < rowCount; row++) {
    const total = totals[size.indices[row]];
    total.strikes++;
    total.cost += cost.values[row];
    // A row without a speed holds 0.
    speeds.sum += knots.values[row];
  }
  speeds.count += rowCount - knots.nullCount;
}

const shown = (value: number): string => Math.round(value).toLocaleString('en-US');
for (const [name, { strikes, cost }] of bySize)
  console.log(`${name}: ${shown(strikes)} strikes, at $${shown(cost / strikes)} each`);
console.log(`Mean speed: ${shown(speeds.sum / speeds.count)} knots, in ${shown(speeds.count)} reports`);
