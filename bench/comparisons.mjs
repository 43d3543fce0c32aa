/**
 * What the report compares, table by table. Each line sets one contender against the fastest of `against` on each set.
 * `name` is what `--job` takes, `job` is the work, and `timing` is how it is timed:
 * - `collected`: a process that has done the job before, with a full collection before each run
 * - `warm`: runs that follow each other at once
 * - `fresh`: a new process for each run
 */
const READERS = ['uDSV', 'd3-dsv', 'Papa Parse', 'csv-parse'];
const WRITERS = ['d3-dsv', 'Papa Parse', 'csv-stringify'];

const cold = [
  { name: 'stream', title: 'Stream typed records' },
  { name: 'collect', title: 'Collect them with `parse`' },
  { name: 'write', title: 'Write them to a sink', against: ['d3-dsv'] },
  { name: 'stringify', title: 'Write them with `stringify`', against: ['d3-dsv'] },
  { name: 'scalar', title: 'Stream without WebAssembly', job: 'stream', contender: 'Tabulon, scalar' },
  { name: 'fresh-1', title: 'A new process parses 1 MB', timing: 'fresh', megabytes: 1 },
  { name: 'fresh-12', title: 'A new process parses 12 MB', timing: 'fresh', megabytes: 12 },
  { name: 'load', title: 'Load the library and a model', timing: 'fresh', against: ['Papa Parse'] },
];

const warm = [
  { name: 'stream-warm', title: 'Stream typed records', job: 'stream', against: READERS, chart: true },
  { name: 'collect-warm', title: 'Collect them with `parse`', job: 'collect', against: READERS, chart: true },
  { name: 'write-warm', title: 'Write them to a sink', job: 'write', against: ['d3-dsv'] },
  {
    name: 'stringify-warm',
    title: 'Write them with `stringify`',
    job: 'stringify',
    against: WRITERS,
    chart: true,
  },
  { name: 'scalar-warm', title: 'Stream without WebAssembly', job: 'stream', contender: 'Tabulon, scalar' },
  {
    name: 'file',
    title: 'Stream a file, async, by batches',
    job: 'stream',
    contender: 'Tabulon, file',
    against: ['Tabulon'],
  },
  {
    name: 'string',
    title: 'Stream from a string',
    job: 'stream',
    contender: 'Tabulon, string',
    against: ['uDSV, string'],
  },
  { name: 'await', title: 'One `await` for each record', job: 'stream', contender: 'Tabulon, await' },
  {
    name: 'interpreted',
    title: 'Interpreted (`defineRecord`)',
    job: 'stream',
    contender: 'Tabulon, interpreted',
  },
  { name: 'in-turn', title: 'Stream all the sets in one process', job: 'stream', inTurn: true },
  { name: 'rows', title: 'Rows of strings' },
  { name: 'count', title: 'Count records at field level' },
  { name: 'small', title: '`parse` of ten rows', against: ['Papa Parse'] },
];

const complete = (table, timing) => (line) => ({
  table,
  timing,
  job: line.name,
  contender: 'Tabulon',
  against: ['uDSV'],
  ...line,
});

export const comparisons = [
  ...cold.map(complete('cold', 'collected')),
  ...warm.map(complete('warm', 'warm')),
];
