import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { converters, createWriter, defineRecord, stringify } from 'tabulon';
import { errorOf, memorySink } from '../support/io';
import { optimiserTrace } from '../support/optimiser-trace';

const Entry = defineRecord({ amount: converters.float64, text: converters.string, when: converters.date });
const entry = { amount: 1.5, text: 'long enough, and "quoted"', when: new Date(0) };
const HEADER = 'amount,text,when\n';
const LINE = '1.5,"long enough, and ""quoted""",1970-01-01\n';

/** Runs a script against the built package, and gives what it prints. */
const run = (flags, script) =>
  execFileSync(process.execPath, [...flags, '-e', script], {
    cwd: join(__dirname, '../..'),
    encoding: 'utf8',
  });

test('a getter and a converter may write with another writer', () => {
  const inner = () => stringify(Entry, [entry], { delimiter: ';' }).length;
  const Outer = defineRecord({
    text: converters.string,
    first: converters.float64,
    second: { converter: { parse: Number, format: () => String(inner()) } },
  });
  const record = {
    text: entry.text,
    get first() {
      return inner();
    },
    second: 0,
  };
  const line = `"long enough, and ""quoted""",62,62\n`;
  expect(stringify(Outer, [record, record])).toBe(`text,first,second\n${line}${line}`);
});

test('a getter may flush the writer that called it', async () => {
  const sink = memorySink();
  const writer = createWriter(Entry, sink);
  const flushing = {
    ...entry,
    get when() {
      void writer.flush();
      return entry.when;
    },
  };
  await writer.writeAll([entry, flushing, entry]);
  await writer.close();
  expect(sink.text()).toBe(HEADER + LINE.repeat(3));
});

test('a record is refused by its own call, and leaves none of its cells in the batch', async () => {
  const sink = memorySink();
  const writer = createWriter(Entry, sink);
  writer.writeSync(entry);
  const bad = { amount: 7, text: 'a text that must not be seen', when: new Date(NaN) };
  expect(errorOf(() => writer.writeSync(bad))).toMatchObject({ record: 2, column: 3 });
  writer.writeSync(entry);
  await writer.close();
  expect(sink.text()).toBe(HEADER + LINE.repeat(2));
});

test('a record is taken as it is at the call', async () => {
  const sink = memorySink();
  const writer = createWriter(Entry, sink);
  const reused = { ...entry, when: new Date(0) };
  writer.writeSync(reused);
  reused.when.setTime(1e12);
  reused.text = 'changed';
  await writer.close();
  expect(sink.text()).toBe(HEADER + LINE);
});

const SCRIPT = `
  const { converters, defineRecord, stringify, writeRecords } = require('tabulon');
  const Entry = defineRecord({ amount: converters.float64, text: converters.string, when: converters.date });
  const entry = { amount: 1.5, text: ${JSON.stringify(entry.text)}, when: new Date(0) };
`;

test.each(['WebAssembly', 'Buffer'])('writing works without %s', (name) => {
  const script = `delete globalThis.${name}; ${SCRIPT}
    const entries = [entry, { ...entry, text: entry.text.replace('long', 'длинный') }];
    process.stdout.write(stringify(Entry, [entry]));
    writeRecords(Entry, process.stdout, entries);`;
  expect(run([], script)).toBe((HEADER + LINE).repeat(2) + LINE.replace('long', 'длинный'));
});

test('nothing keeps a finished writer, its sink, its options or its records', () => {
  const script = `${SCRIPT}
    async function write() {
      const held = [new (require('node:stream').PassThrough)().resume(), { ...entry }, () => {}];
      await writeRecords(Entry, held[0], [held[1]], { onProgress: held[2] });
      return held.map((value) => new WeakRef(value));
    }
    write().then((references) => setTimeout(() => {
      gc();
      console.log(references.filter((reference) => reference.deref()).length);
    }));`;
  expect(run(['--expose-gc'], script)).toBe('0\n');
});

test('a full collection between two writers drops none of their optimised code', () => {
  const script = `${SCRIPT}
    (async () => {
      for (let round = 0; round < 4; round++) {
        await writeRecords(Entry, new (require('node:stream').PassThrough)().resume(), Array(30000).fill(entry));
        await new Promise((resolve) => setTimeout(resolve));
        gc();
      }
    })();`;
  const trace = optimiserTrace(join(__dirname, '../..'), ['-e', script]);
  const ours = /\b(add|endRecord|string|number|date|defer)\b/;
  const lines = trace.split('\n').filter((line) => ours.test(line));
  expect(lines.some((line) => line.includes('completed'))).toBe(true);
  expect(lines.filter((line) => line.includes('weak objects'))).toEqual([]);
});
