// Times `validate` on a file of 100,000 rows and 40 columns: its structure alone, and its content against a profile.
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const ROWS = 100_000;
const COLUMNS = 40;
const RUNS = 5;

const require = createRequire(new URL('../packages/core/package.json', import.meta.url));
const { file } = require('tabulon/node');
const { validate } = require('tabulon/validate');

const STATES = ['open', 'paid', 'shipped', 'returned'];
const day = (n) => new Date(Date.UTC(2020, 0, 1 + (n % 1500))).toISOString().slice(0, 10);

/** Each kind of column: its rules, and the cell for a number. Every column has a type or a constraint. */
const KINDS = [
  [{ type: 'integer', constraints: { required: true, minimum: 0, maximum: 99_999 } }, (n) => n % 100_000],
  [{ type: 'number', constraints: { minimum: 0 } }, (n) => ((n % 1_000_000) / 100).toFixed(2)],
  [{ type: 'string', constraints: { required: true, maxLength: 30 } }, (n) => `Customer ${n % 50_000}`],
  [{ type: 'date', constraints: { minimum: '2020-01-01' } }, day],
  [{ type: 'boolean' }, (n) => n % 3 === 0],
  [{ type: 'string', constraints: { enum: STATES } }, (n) => STATES[n % 4]],
  [{ type: 'string', constraints: { pattern: '[A-Z]{2}-\\d{4}' } }, (n) => `SK-${1000 + (n % 9000)}`],
  [{ type: 'string', constraints: { maxLength: 80 } }, (n) => (n % 5 ? '' : '"Fragile, keep dry"')],
];
const KEY = [{ type: 'integer', constraints: { required: true, unique: true } }, (_, row) => row];
const columns = Array.from({ length: COLUMNS }, (_, index) => (index ? KINDS[index % KINDS.length] : KEY));
const profile = { fields: columns.map(([rules], index) => ({ name: `column${index + 1}`, ...rules })) };

function writeData(path) {
  const lines = [profile.fields.map(({ name }) => name).join()];
  for (let row = 0; row < ROWS; row++) {
    lines.push(columns.map(([, cell], index) => cell(row * 7919 + index * 104_729, row)).join());
  }
  writeFileSync(path, `${lines.join('\n')}\n`);
}

const folder = mkdtempSync(join(tmpdir(), 'tabulon-validate-'));
try {
  const path = join(folder, 'wide.csv');
  writeData(path);
  console.log(`Validating ${ROWS} rows of ${COLUMNS} columns, ${(statSync(path).size / 1e6).toFixed(1)} MB`);
  for (const [label, options] of Object.entries({ 'with a profile': { profile }, 'structure only': {} })) {
    const times = [];
    for (let run = 0; run < RUNS; run++) {
      const { valid, rowCount, milliseconds } = await validate(file(path), options);
      if (!valid || rowCount !== ROWS) throw new Error('the file should be valid, with every row counted');
      times.push(Math.round(milliseconds));
    }
    const median = times.toSorted((a, b) => a - b)[RUNS >> 1];
    console.log(`${label}: ${times[0]} ms for the first run, ${median} ms as the median of ${RUNS}`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
