// The data sets: a file of 12 MB and one of 1 MB for each, made once, with its model and its column types.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { csvParseRows } from 'd3-dsv';
import { articles, jobs, parcels, products, reviews, tickets } from './generate.mjs';

export const folder = fileURLToPath(new URL('../.tmp/', import.meta.url));

/** The rows of a real file, over and over. */
const real = (name) =>
  function* () {
    const path = new URL(`../../node_modules/vega-datasets/data/${name}`, import.meta.url);
    const [header, ...rows] = csvParseRows(readFileSync(path, 'utf8'));
    for (yield header; ;) yield* rows;
  };

/** `types` has a letter for each column: string, number, date or boolean, in capitals where it may be empty. */
export const sets = {
  mixed: { model: 'Strike', types: 'sssdssssssnnnN', rows: real('birdstrikes.csv') },
  numbers: { model: 'Quote', types: 'dnnnnnn', rows: real('sp500-2000.csv') },
  dates: { model: 'Job', types: 'nddddb', rows: jobs },
  sparse: { model: 'Parcel', types: 'nsSSSSSSSSSSNNNNNNNNDDDBB', rows: parcels },
  text: { model: 'Review', types: 'nssn', rows: reviews },
  quoted: { model: 'Airport', types: 'sssssnn', rows: real('airports.csv'), quoteAll: true },
  crlf: { model: 'ZipCode', types: 'snnsss', rows: real('zipcodes.csv'), lineEnd: '\r\n' },
  unicode: { model: 'Product', types: 'nssssn', rows: products },
  catalogue: { model: 'Article', types: 'ssssssnnb', rows: articles },
  repeated: { model: 'Ticket', types: `nd${'s'.repeat(22)}n`, rows: tickets },
};

export const pathOf = (name, megabytes = 12) => `${folder}${name}-${megabytes}.csv`;

function writeSet(path, { rows, quoteAll, lineEnd = '\n' }, leastBytes) {
  const spell = (cell) =>
    quoteAll || /[",\n]/.test(cell) ? `"${String(cell).replaceAll('"', '""')}"` : cell;
  const lines = [];
  let size = 0;
  for (const row of rows()) {
    size += Buffer.byteLength(lines[lines.push(row.map(spell).join(',') + lineEnd) - 1]);
    if (size >= leastBytes) break;
  }
  writeFileSync(path, lines.join(''));
}

export function writeSets() {
  mkdirSync(folder, { recursive: true });
  for (const [name, set] of Object.entries(sets))
    for (const megabytes of [1, 12])
      if (!existsSync(pathOf(name, megabytes))) writeSet(pathOf(name, megabytes), set, megabytes * 1e6);
}

/** All that a contender is given, outside the timing. */
export async function loadSet(name, megabytes) {
  const { model, types, lineEnd = '\n', quoteAll } = sets[name];
  const type = (await import('../dist/generated/index.js'))[model];
  const path = pathOf(name, megabytes);
  const bytes = readFileSync(path);
  const keys = Object.keys(new type());
  return {
    name,
    model,
    type,
    types: [...types],
    keys,
    lineEnd,
    bytes,
    path,
    hasQuotes: quoteAll || bytes.includes('"'),
  };
}
