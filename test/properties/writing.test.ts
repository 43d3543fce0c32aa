import fc from 'fast-check';
import { converters, createWriter, defineRecord, dialects, handlers, stringify, TabularError } from 'tabulon';
import { CellWriter } from '../../packages/core/src/write/cell-writer';
import { WriteKernel } from '../../packages/core/src/write/kernel';
import { awkwardText, dialectOptions, seeded, some } from './arbitraries';
import { expectEqual } from '../support/equality';
import { useShortStacks } from '../support/stacks';

useShortStacks();

const Place = defineRecord({
  city: { converter: converters.string, nullable: true },
  height: { converter: converters.float64, nullable: true },
});

const Wide = defineRecord({
  text: converters.string,
  note: { converter: converters.string, nullable: true },
  count: converters.int32,
  amount: { converter: converters.float64, optional: true },
  flag: { converter: converters.boolean, nullable: true },
  when: { converter: converters.date, nullable: true },
  stamp: converters.dateTime,
  id: converters.bigint,
  place: { record: Place, nullable: true },
  last: converters.string,
});

const pick = fc.constantFrom;
const mostly = (usual, rare, weight = 40) => fc.oneof({ weight, arbitrary: usual }, rare);
const PIECES = [
  'plain ',
  'ж'.repeat(9),
  '語語語',
  '😀',
  ',',
  '"',
  ';',
  '|',
  '\t',
  ' ',
  '=',
  '＠',
  '+',
  '\x1a',
];
const texts = mostly(
  fc.oneof(
    awkwardText(2),
    awkwardText(6),
    fc.array(pick(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join('')),
    pick('NA', 'no value was given', '\u2003a', 'a\u3000', '\u012c\u8022\u010a and no markup'),
  ),
  pick<unknown>('\ud83d', 'long, with half of a pair: \ude00', 7, null),
  120,
);
const bitsAsDouble = (bits) => new Float64Array(BigUint64Array.of(bits).buffer)[0];
const doubles = fc.oneof(
  fc.double(),
  fc.integer(),
  fc.maxSafeInteger(),
  // Evenly over the exponents that the kernel takes, and a few more.
  fc.noBias(fc.bigInt(1000n << 52n, 1080n << 52n)).map(bitsAsDouble),
  fc.tuple(fc.integer(), fc.nat(16)).map(([digits, places]) => Number(`${digits}e-${places}`)),
  fc.tuple(fc.maxSafeInteger(), fc.nat(22)).map(([digits, places]) => Number(`${digits}e-${places}`)),
  pick(0, -0, 1, -999, 1e-6, 1e7, 1e8, 2 ** 53),
);
const dates = mostly(
  fc.oneof(
    fc.date({ min: new Date('-000001-01-01'), max: new Date('+010001-01-01'), noInvalidDate: true }),
    fc.integer({ min: -719530, max: 2932900 }).map((days) => new Date(days * 86400000)),
  ),
  pick<unknown>(new Date(0), new Date(0), new Date(NaN), '2020-01-01'),
);
const orAbsent = (values) => fc.oneof(values, values, pick(null, undefined));

const wideRecords = fc.array(
  fc.record({
    text: texts,
    note: orAbsent(texts),
    count: mostly(fc.integer(), pick(1, -999, -0, 0.5, 2 ** 31), 10),
    amount: orAbsent(doubles),
    flag: orAbsent(fc.boolean()),
    when: orAbsent(dates),
    stamp: dates,
    id: fc.bigInt(-9n, 9n),
    place: orAbsent(fc.record({ city: orAbsent(texts), height: orAbsent(doubles) })),
    last: texts,
  }),
  { maxLength: 10, size: 'max' },
);

const options = fc
  .tuple(
    fc.oneof(dialectOptions, pick({}, {}, {}, ...Object.values(dialects))),
    some({
      trim: [true],
      escapeFormulas: [true],
      nullValues: [['NA'], ['', 'NA'], ['no value was given', '-999', '1', 'true', '1970-01-01']],
      finalLineEnd: [false],
      checkFieldCount: [true],
    }),
    mostly(
      fc.constant({}),
      pick<object>(
        { quoting: 'always' },
        { quoting: 'never' },
        { locale: 'de-DE' },
        { mergeDelimiters: true },
        { encoding: 'utf-16be' },
        { header: false },
        { delimiter: ' ' },
        { delimiter: '\0' },
        { comment: '#' },
        { skipLines: 2 },
        { autoFlush: false },
        { columns: { text: false, amount: false } },
      ),
      2,
    ),
  )
  .map((parts): any =>
    Object.fromEntries(parts.flatMap(Object.entries).filter(([, value]) => value !== undefined)),
  );

/** All that writing makes known, in order. Asking for the bytes ends a batch, so it is done after some records only. */
async function outcomeOf(type, records, given, askEvery) {
  const events: unknown[] = [];
  const attempt = (action) => {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof TabularError)) throw error;
      return void events.push({ ...error, message: error.message });
    }
  };
  const chunks: string[] = [];
  const sink = new WritableStream({
    write: (chunk) => void chunks.push(Buffer.from(chunk).toString('latin1')),
  });
  const watched = { ...given, onProgress: (progress) => events.push(progress) };
  const writer = attempt(() => createWriter(type, sink, watched));
  if (!writer) return { events };

  const accepted = records.filter((record, index) => {
    const before = writer.recordsWritten;
    attempt(() => writer.writeSync(record));
    if (index % askEvery === askEvery - 1) events.push(writer.bytesWritten);
    return writer.recordsWritten > before;
  });
  await writer.close();
  return { events, chunks, text: attempt(() => stringify(type, accepted, watched)) };
}

/** The same with every cell through `ColumnWriter`, as a lone field is, and without WebAssembly. */
async function referenceOf(type, records, given, askEvery) {
  const { begin } = CellWriter.prototype;
  CellWriter.prototype.begin = function () {
    begin.call(this, 1);
  };
  try {
    return await outcomeOf(type, records, { ...given, scanner: 'scalar' }, askEvery);
  } finally {
    CellWriter.prototype.begin = begin;
  }
}

async function expectAgreement(type, records, given, askEvery = Infinity) {
  const expected = await referenceOf(type, records, given, askEvery);
  expectEqual(await outcomeOf(type, records, given, askEvery), expected);
  expectEqual(await outcomeOf(type, records, { ...given, scanner: 'scalar' }, askEvery), expected);
}

afterEach(() => jest.restoreAllMocks());

test('records are written and refused as the reference does, under any options', async () => {
  await fc.assert(
    fc.asyncProperty(wideRecords, options, pick(1, 3, Infinity), (records, given, askEvery) =>
      expectAgreement(Wide, records, given, askEvery),
    ),
    seeded(1500),
  );
});

test('so are rows of any length', async () => {
  const rows = fc.array(fc.array(texts, { maxLength: 5 }), { maxLength: 12, size: 'max' });
  await fc.assert(
    fc.asyncProperty(rows, options, (rows, given) => expectAgreement(handlers.array(), rows, given)),
    seeded(1500),
  );
});

test('long output has the same chunks and the same progress', async () => {
  await fc.assert(
    fc.asyncProperty(wideRecords, options, fc.boolean(), (records, given, autoFlush) =>
      expectAgreement(Wide, new Array(250).fill(records).flat(), { ...given, autoFlush }, 1000),
    ),
    seeded(25),
  );
});

test('cells and records around the size of a batch agree', async () => {
  const sizes = fc.oneof(fc.nat(70_000), fc.integer({ min: 65_520, max: 65_540 }), fc.nat(20));
  const cells = fc.tuple(pick('a', '"', '語', '😀'), sizes).map(([unit, size]) => unit.repeat(size));
  const rows = fc.array(fc.array(cells, { minLength: 2, maxLength: 4 }), { maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(rows, (rows) => expectAgreement(handlers.array(), [['a', 'b'], ...rows], {})),
    seeded(30),
  );
  await expectAgreement(handlers.array(), new Array(2).fill(new Array(40_000).fill('"')), {});
  await expectAgreement(
    handlers.array(converters.float64),
    new Array(2).fill(new Array(9000).fill(-1 / 3e5)),
    {},
  );
});

test('a number is written as String gives it', () => {
  const powers = Array.from({ length: 90 }, (_, index) => [
    2 ** (index - 30),
    Number(`1e${index - 30}`),
  ]).flat();
  const edges = powers.flatMap((power) => [
    power,
    power * (1 - 2 ** -53),
    power * (1 + 2 ** -52),
    power + 0.25,
  ]);
  const values = [...edges, ...fc.sample(doubles, seeded(100_000))].filter((value) => !Object.is(value, -0));
  const rows = values.map((value) => [1, value]);
  const lines = stringify(handlers.array(converters.float64), rows).split('\n');
  expect(values.filter((value, index) => lines[index] !== `1,${value}`)).toEqual([]);
});

test('every day of four centuries is written as toISOString gives it', () => {
  const days = Array.from(
    { length: 146_097 },
    (_, index) => new Date(Date.UTC(1800, 0, index) + index * 577),
  );
  const rows = days.map((day) => [day, day]);
  const lines = stringify(handlers.array(converters.dateTime), rows).split('\n');
  expect(days.filter((day, index) => !lines[index].endsWith(`,${day.toISOString()}`))).toEqual([]);
});

test('every character is treated as the reference does, at each end of a text and after a semicolon', async () => {
  const all = Array.from({ length: 0x10000 }, (_, unit) => String.fromCharCode(unit));
  const rows = all.filter((unit) => !/\p{Cs}/u.test(unit)).map((unit) => [`${unit}a`, `a; ${unit}`]);
  await expectAgreement(handlers.array(), rows, { trim: true, escapeFormulas: true });
});

test.each([{}, dialects.excel, { trim: true }, { nullValues: ['NA', '-999'] }, dialects.linearTsv])(
  'the kernel spells text, numbers and dates under %j',
  (given) => {
    const fill = jest.spyOn(WriteKernel.prototype, 'fill');
    const Entry = defineRecord({
      text: converters.string,
      amount: converters.float64,
      when: converters.date,
    });
    const entry = { text: 'a text, of some length', amount: 0.1 + 0.2, when: new Date(0) };
    stringify(Entry, [entry, entry], { ...given, header: true });
    expect(fill.mock.calls.reduce((cells, [first, end]) => cells + end - first, 0)).toBe(6);
  },
);
