// Pieces of a few rows, so that every kind of row meets a guess. Their helpers run on this thread, which makes each case
// repeatable; threads.test.ts has real workers. The oracle is parseColumns, which test/columns holds to record reading.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { converters, defineRecord, handlers } from 'tabulon';
import { file } from 'tabulon/node';
import { split } from 'tabulon/split';
import { Joiner } from '../../packages/core/src/addons/threads/joiner';
import { loadWith } from '../../packages/core/src/addons/threads/load-columns';
import { PieceReader } from '../../packages/core/src/addons/threads/piece-reader';
import { caseOf } from '../columns/tables';
import { seeded } from '../properties/arbitraries';
import { expectAsOneThread } from './outcomes';

const RUNS = Number(process.env.THREADS_RUNS ?? 1);
const folder = mkdtempSync(join(tmpdir(), 'tabulon-'));
const path = join(folder, 'table.csv');
afterAll(() => rmSync(folder, { recursive: true }));

/** Blank lines that take up the first 64 KiB, which no piece reads, so that conventions are still open after them. */
const FILLER = `${' '.repeat(8300)}\n`.repeat(8);

const CHUNK_BYTES = 2075;

function startHelper(setup, events) {
  const reader = new PieceReader(structuredClone(setup));
  queueMicrotask(() => events.answered(undefined));
  return {
    ask: (order) => setImmediate(() => events.answered(structuredClone(reader.read(order)))),
    end: () => new Promise((resolve) => setImmediate(resolve)),
  };
}

function loadIn(pieceBytes: number) {
  const tuning = { threadBytes: 1, pieceBytes, chunkBytes: CHUNK_BYTES, stretchBytes: 1, startHelper };
  return (type, source, options) => loadWith(tuning, type, source, { ...options, threads: 3 });
}

let joinedRows = 0;
const { join: joinStretch } = Joiner.prototype;
Joiner.prototype.join = function (this: any, piece, stretch) {
  joinedRows -= this.collector.rowCount;
  const result = joinStretch.call(this, piece, stretch);
  joinedRows += this.collector.rowCount;
  return result;
};
beforeEach(() => void (joinedRows = 0));

/** Puts the filler after `head`, and ends it with the chunk that is read while helpers start. */
function write(head: string, body: string, encoding: BufferEncoding = 'utf8', lineEnd = '\n') {
  const filled = Buffer.from(head + FILLER.replaceAll('\n', lineEnd), encoding);
  const rest = 2 * CHUNK_BYTES - ((filled.length + lineEnd.length) % CHUNK_BYTES);
  writeFileSync(path, Buffer.concat([filled, Buffer.from(' '.repeat(rest) + lineEnd + body, encoding)]));
}

test('any model, table and options give what one thread gives', async () => {
  let rows = 0;
  const pieceBytes = fc.constantFrom(150, 400, 1500, 6000);
  await fc.assert(
    fc.asyncProperty(fc.noShrink(fc.noBias(fc.integer())), pieceBytes, async (seed, size) => {
      const { type, text, options, reset } = caseOf(seed);
      const [head] = /^(?:.*\r?\n){0,3}/.exec(text)!;
      write(head, text.slice(head.length, 40_000));
      rows += (await expectAsOneThread(loadIn(size), type, path, options, reset)).rowCount ?? 0;
    }),
    seeded(120 * RUNS),
  );
  // The property says little unless many of its rows came from pieces.
  expect(joinedRows).toBeGreaterThan(rows / 4);
}, 600_000);

let calls = 0;
/** Its values tell how often, and in which order, converters were called. */
const counting = {
  parse(text) {
    if (++calls % 11 === 0 || text === 'x') throw new Error(`call ${calls}`);
    return `${text} ${calls}`;
  },
  format: String,
};
const wrapped = (inner) => ({ parse: (text, context) => inner.parse(text, context), format: String });
function moody() {
  if (++calls % 17 === 0) throw new Error(`initializer ${calls}`);
  return calls;
}

const sale = (members) =>
  defineRecord({ id: converters.int32, name: converters.string, price: converters.float64, ...members });
/** As a class whose constructor replaces the `null` that `name` starts with. */
function renamed(members) {
  const type: any = sale({ name: { converter: converters.string, default: null }, ...members });
  const { description } = type.model();
  const construct = (values) => ({ ...description.construct(values), name: 'nobody' });
  return { name: type.name, model: () => ({ description: { ...description, construct } }) };
}
const TYPES = [
  sale({}),
  sale({ price: { converter: converters.float64, nullable: true } }),
  sale({ id: converters.float64, price: converters.money() }),
  sale({ id: counting, name: { converter: counting, optional: true } }),
  sale({ id: wrapped(converters.int64), price: wrapped(converters.float64) }),
  sale({ id: converters.float64, price: wrapped(converters.money()) }),
  sale({ name: counting, price: { converter: converters.float64, default: moody } }),
  sale({ id: { ...converters.int32, ...counting }, name: { ...converters.string, ...counting } }),
  defineRecord({ id: converters.float64, name: converters.string }),
  defineRecord({ name: counting, rest: { extra: true } }),
  defineRecord({ name: { converter: converters.string, nullable: true } }),
  handlers.object(),
  renamed({}),
  renamed({ price: { converter: converters.float64, default: 0 } }),
];

const oneOf = (...weighted: [number, ...string[]][]) =>
  fc.oneof(...weighted.map(([weight, ...values]) => ({ weight, arbitrary: fc.constantFrom(...values) })));
const record = fc
  .tuple(
    oneOf([30, '1', '22'], [1, '1.000', '1.23457E+12', '"1,5"', 'x', '']),
    oneOf(
      [8, 'a', 'né𝄞', '"b,c"', '""', ''],
      [
        4,
        '"a\n1,b,2\n3,c,4\n"',
        '"\r\n"',
        '"say ""\n"""',
        '"\n5,""d,6"',
        '"\n7,e,""1,5""\n"',
        '"\n1,5"" disk,2\n"',
      ],
      [1, '5" disk', '"open', '"a"b', 'a\\\n', '\ufeffa', '\x1a', 'x'],
    ),
    oneOf([20, '2', '1.000', ''], [2, '2.5', '"1,234"'], [1, '"7,25"', '$3', '€4', 'x']),
  )
  .map((cells) => cells.join());
const odd = fc.constantFrom(
  '',
  '# note',
  'id,name,price',
  '\ufeffid,name,price',
  '\ufeff1,a,2',
  ',,',
  'Total',
  '1,a,2,3',
  '"',
);
const lines = fc.array(fc.oneof({ weight: 14, arbitrary: record }, { weight: 1, arbitrary: odd }), {
  maxLength: 90,
  size: 'max',
});
const rarely = (value) =>
  fc.oneof({ weight: 6, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: value });
const options = fc.record({
  throws: rarely(fc.constant(true)),
  quotes: rarely(fc.constantFrom('strict', 'lenient')),
  comment: rarely(fc.constant('#')),
  escape: rarely(fc.constant('\\')),
  skipFooter: rarely(fc.integer({ min: 1, max: 3 })),
  skip: rarely(fc.nat(9)),
  take: rarely(fc.nat(60)),
  trim: rarely(fc.constant(true)),
  shortRows: rarely(fc.constant('pad')),
  longRows: rarely(fc.constant('truncate')),
  lineTerminator: rarely(fc.constantFrom('\n', '\r\n')),
  fallbackEncoding: rarely(fc.constant('windows-1252')),
  transformHeader: rarely(fc.constant((name) => name.toUpperCase())),
  limits: rarely(fc.record({ inputBytes: fc.integer({ min: 70_500, max: 71_500 }) })),
});
const tables = fc.record({
  lines,
  type: fc.nat(TYPES.length - 1),
  lineEnds: fc.constantFrom(['\n'], ['\n'], ['\r\n'], ['\r'], ['\n', '\r', '\r\n']),
  delimiter: fc.constantFrom(',', ',', ';', '\t'),
  mark: fc.constantFrom('', '', '\ufeff'),
  encoding: fc.constantFrom<BufferEncoding>('utf8', 'utf8', 'utf8', 'latin1'),
  pieceBytes: fc.integer({ min: 20, max: 300 }),
});

function writeTable({ lines, lineEnds, delimiter, mark, encoding }) {
  const spell = (all: string[]) =>
    all.map((line, at) => line.replace(/(?<!"\d),/g, delimiter) + lineEnds[at % lineEnds.length]).join('');
  write(
    (encoding === 'utf8' ? mark : '') + spell(['id,name,price', '1,a,2', '3,b,4']),
    spell(lines),
    encoding,
    lineEnds[0],
  );
}

test('so do quoted line ends, cells like rows, stray quotes, footers, late conventions and converters that count', async () => {
  await fc.assert(
    fc.asyncProperty(tables, options, async (table, given) => {
      writeTable(table);
      await expectAsOneThread(
        loadIn(table.pieceBytes),
        TYPES[table.type],
        path,
        given,
        () => void (calls = 0),
      );
    }),
    seeded(300 * RUNS),
  );
  expect(joinedRows).toBeGreaterThan(800 * RUNS);
}, 600_000);

test('a doubtful cell past the sample is thrown, although a limit has already been met behind it', async () => {
  write('id,name,price\n1,a,2\n', `1,a,"1,234"\n${'1,a,2\n'.repeat(20)}`);
  const given = { throws: true, limits: { inputBytes: file(path).size! - 10 } };
  const outcome = await expectAsOneThread(loadIn(20), TYPES[0], path, given);
  expect(outcome.fatal.code).toBe('AMBIGUOUS_VALUE');
});

test('each part of a file gives what one thread gives', async () => {
  await fc.assert(
    fc.asyncProperty(tables, async (table) => {
      writeTable({ ...table, lines: [...table.lines, ...Array(500).fill('1,a,2'), ...table.lines] });
      const type = TYPES[table.type];
      for (const part of await split(type, file(path), { partBytes: 73_000 }))
        await expectAsOneThread(loadIn(table.pieceBytes), type, path, { part }, () => void (calls = 0));
    }),
    seeded(30 * RUNS),
  );
  expect(joinedRows).toBeGreaterThan(1000 * RUNS);
}, 600_000);
