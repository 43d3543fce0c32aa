import { ScratchProject } from '../codegen/scratch-project';

// Keeps one record of each window of a 26 MB input, and prints how many megabytes they hold.
const PROGRAM = `
const { converters, defineRecord, readRecords } = require('tabulon');
const { decimal, decimalOf, list, postgresArray, string } = converters;
class Exact { constructor(digits) { this.digits = digits; } }
const type = defineRecord({
  whole: decimal, fraction: decimal, object: decimalOf(Exact), list: list(decimal), array: postgresArray(decimal), text: string,
});
function* input() {
  yield 'whole,fraction,object,list,array,text,padding\\n';
  for (let id = 1e15; id < 1e15 + 400; id++)
    yield \`\${id},\${id}.\${id},\${id},\${id};1,{\${id}},\${id},\${'x'.repeat(65000)}\\n\`;
}
const used = () => (gc(), process.memoryUsage().heapUsed);
const before = used();
const kept = [...readRecords(type, input(), { stringPool: true, scanner: process.argv[2] })];
console.log(JSON.stringify([(used() - before) / 1e6, kept.length, kept[1].fraction]));
`;

test.each(['simd', 'scalar'])(
  'with stringPool, kept decimals hold no input under the %s scanner',
  (scanner) => {
    const { stdout, stderr } = new ScratchProject({ 'main.cjs': PROGRAM }).node([
      '--expose-gc',
      'main.cjs',
      scanner,
    ]);
    expect(stderr).toBe('');
    const [megabytes, count, fraction] = JSON.parse(stdout);
    expect([count, fraction]).toEqual([400, '1000000000000001.1000000000000001']);
    expect(megabytes).toBeLessThan(5);
  },
);
