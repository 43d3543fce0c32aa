import { readdirSync, writeFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import {
  createWriter,
  parse,
  readRecords,
  stringify,
  TabularReader,
  TabularWriter,
  tryParse,
  writeRecords,
} from 'tabulon';
import { importRecords } from 'tabulon/import';
import { file } from 'tabulon/node';
import { rejectsTo } from 'tabulon/rejects';
import { Table } from 'tabulon/table';
import { validate } from 'tabulon/validate';
import { useScratch } from '../node/scratch';
import { memorySink } from '../support/io';
import { Order, orders } from '../support/orders';

const path = useScratch();
const bad: any = { delimter: ';' };
const target = { write() {} };

async function refused(call: () => unknown): Promise<void> {
  await expect((async () => call())()).rejects.toMatchObject({ name: 'TabularError' });
  await new Promise(setImmediate);
}

/** Each gives a source that is open, and a way to ask whether it has been released. */
const sources: Record<string, () => [any, () => boolean]> = {
  'a Node stream'() {
    const stream = new PassThrough();
    return [stream, () => stream.destroyed];
  },
  'a web stream'() {
    let isCancelled = false;
    const stream = new ReadableStream({ cancel: () => void (isCancelled = true) });
    return [stream, () => isCancelled && !stream.locked];
  },
  'a generator'() {
    let isEnded = false;
    const generator = (function* () {
      try {
        yield '';
      } finally {
        isEnded = true;
      }
    })();
    generator.next();
    return [generator, () => isEnded];
  },
};

type Call = [string, (source: any, options?: object) => unknown];

const reading: Call[] = [
  ['readRecords', (source, options) => readRecords(Order, source, { ...bad, ...options })],
  ['readRecords of no type', (source, options) => readRecords(class {}, source, options)],
  ['toArray', (source, options) => readRecords(Order, source, { reuse: true, ...options }).toArray()],
  ['batches', (source, options) => readRecords(Order, source, options).batches(0)],
  ['parse', (source, options) => parse(Order, source, { ...bad, ...options })],
  ['parse with reuse', (source, options) => parse(Order, source, { reuse: true, ...options })],
  ['tryParse', (source, options) => tryParse(Order, source, { ...bad, ...options })],
  ['TabularReader', (source, options) => new TabularReader(source, { header: true, ...options })],
  ['Table.parse', (source, options) => Table.parse(source, { ...bad, ...options })],
  ['Table.load', (source, options) => Table.load(source, { ...bad, ...options })],
  ['validate', (source, options) => validate(source, { ...bad, ...options })],
  ['validate with a profile', (source, options) => validate(source, { profile: 5 as any, ...options })],
  ['importRecords', (source, options) => importRecords(Order, source, target, { batchSize: 0, ...options })],
  ['importRecords to no target', (source, options) => importRecords(Order, source, {}, options)],
];
const writing: Call[] = [
  ['stringify', (records) => stringify(Order, records, bad)],
  ['writeRecords', (records) => writeRecords(Order, memorySink(), records, { ...bad, leaveOpen: true })],
  ['writeRecords to no sink', (records) => writeRecords(Order, undefined as any, records)],
  [
    'writeRecords to another header',
    (records) => {
      writeFileSync(path('a.csv'), 'a,b\n');
      return writeRecords(Order, file(path('a.csv'), { append: true }), records);
    },
  ],
];

describe.each(Object.keys(sources))('%s', (kind) => {
  test.each([...reading, ...writing])('is released when %s is refused', async (_, call) => {
    const [source, isReleased] = sources[kind]();
    await refused(() => call(source));
    expect(isReleased()).toBe(true);
  });

  test.each(reading)('stays open when %s is refused with leaveOpen', async (_, call) => {
    const [source, isReleased] = sources[kind]();
    await refused(() => call(source, { leaveOpen: true }));
    expect(isReleased()).toBe(false);
  });
});

test.each(writing)('a reader of the records is closed when %s is refused', async (_, call) => {
  const source = new PassThrough();
  await refused(() => call(readRecords(Order, source)));
  expect(source.destroyed).toBe(true);
});

describe.each<Call>([
  ['writeRecords', (sink, options) => writeRecords(Order, sink, orders, { ...bad, ...options })],
  ['writeRecords of no records', (sink, options) => writeRecords(Order, sink, 5 as any, options)],
  ['createWriter', (sink, options) => createWriter(Order, sink, { encoding: 'big5', ...options })],
  ['TabularWriter', (sink, options) => new TabularWriter(sink, { ...bad, ...options })],
  ['Table.save', (sink, options) => new Table(['a']).save(sink, { ...bad, ...options })],
  ['rejectsTo', (sink, options) => rejectsTo(sink, { ...bad, ...options })],
])('when %s is refused', (_, call) => {
  test.each([false, true])('a stream is given up, unless leaveOpen: %s', async (leaveOpen) => {
    const node = memorySink();
    await refused(() => call(node, { leaveOpen }));
    const abort = jest.fn();
    const web = new WritableStream({ abort });
    await refused(() => call(web, { leaveOpen }));
    expect([node.destroyed, abort.mock.calls.length > 0, web.locked]).toEqual([
      !leaveOpen,
      !leaveOpen,
      false,
    ]);
  });

  test('no file is made', async () => {
    await refused(() => call(file(path('a.csv'), { append: true })));
    expect(readdirSync(path())).toEqual([]);
  });
});
