/**
 * What the report compares. Each line sets one contender against the fastest of `against` on each set.
 * `mean` and `worst` are the targets, where there are any.
 */
const READERS = ['uDSV', 'd3-dsv', 'Papa Parse', 'csv-parse'];

export const comparisons = [
  {
    title: 'Stream typed records',
    job: 'stream',
    against: READERS,
    mean: 2.5,
    worst: 1.5,
    inTurn: true,
    chart: true,
  },
  {
    title: 'Collect them with `parse`',
    job: 'collect',
    against: READERS,
    mean: 1.3,
    worst: 1,
    inTurn: true,
    chart: true,
  },
  {
    title: 'Write them with `stringify`',
    job: 'stringify',
    against: ['d3-dsv', 'Papa Parse', 'csv-stringify'],
    mean: 3,
    worst: 1.5,
    inTurn: true,
    chart: true,
  },
  { title: 'Write them to a sink', job: 'sink', against: ['d3-dsv'], mean: 3, worst: 1.5 },
  {
    title: 'Stream a file, async, by batches',
    job: 'stream',
    contender: 'Tabulon, file',
    against: ['Tabulon'],
    mean: 0.85,
  },
  { title: 'Rows of strings', job: 'rows', against: ['uDSV'], mean: 1.2, worst: 1 },
  { title: 'Count records at field level', job: 'count', against: ['uDSV'], mean: 8 },
  { title: '`parse` of ten rows', job: 'small', against: ['Papa Parse'], mean: 1 },
  { title: 'Stream from a string', job: 'stream', contender: 'Tabulon, string', against: ['uDSV, string'] },
  { title: 'One `await` for each record', job: 'stream', contender: 'Tabulon, await', against: ['uDSV'] },
  { title: 'Without WebAssembly', job: 'stream', contender: 'Tabulon, scalar', against: ['uDSV'] },
  {
    title: 'Interpreted (`defineRecord`)',
    job: 'stream',
    contender: 'Tabulon, interpreted',
    against: ['uDSV'],
  },
  { title: 'The bare scan, counting', job: 'count', contender: 'Tabulon, bare scan', against: ['uDSV'] },
].map((comparison) => ({ contender: 'Tabulon', ...comparison }));

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
