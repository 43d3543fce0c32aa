// The sieve starts after the first 64 KiB and rests near each cut, so these files have few rows, but long ones.
import fc from 'fast-check';
import { converters, defineRecord, handlers } from 'tabulon';
import { split } from 'tabulon/split';
import { Sieve } from '../../packages/core/src/addons/split/sieve';
import { seeded } from '../properties/arbitraries';
import { bytesOf } from '../support/io';
import { expectSameInParts } from './outcomes';

const RUNS = Number(process.env.PARTS_RUNS ?? 1);
const NUMBERS =
  `7 1000 -1234 1.5 0.125 1.234 2.000 2.500 12.250 7,25 0,125 1,234 1.234.567 1,234.5 1.234,5 .5 5. 1e3 1.5e-3
  １，５ ２．５ 1’234.5 -9999.0 NA x.y 1.5|2,5 2.0|1,5 12345678901234567890123456789012,5 1"5,5`.split(/\s+/);
const DATES =
  `2024-01-31 2024-01-31T10:00:00.123Z 01/02/2024 03/03/2024 13/02/2024 02/13/2024 31.12.2024 12-31-2024
  1/2/2024 29/2/2023 Mon_13/05/2024 Mon_05/13/2024 1._13._2024 Mar_1_2024 \u200e1\u200e/\u200e13\u200e/\u200e2024
  01/02/2024|13/05/2024 01/02/2024|05/13/2024 1３/０２/２０２４`
    .split(/\s+/)
    .map((text) => text.replaceAll('_', ' '));
const AMOUNTS = ['$5', '$1,234.50', '€5', '12,50 €', '5', '1.234', 'CHF 7', '(45.00)'];

const own = { parse: (text, context) => converters.float64.parse(text, context), format: String };
const COLUMNS: [converter: any, cells: string[]][] = [
  [converters.float64, NUMBERS],
  [converters.float64, NUMBERS],
  [converters.int32, NUMBERS],
  [converters.bigint, NUMBERS],
  [converters.decimal, NUMBERS],
  [converters.list(converters.int32, { separator: '|' }), NUMBERS],
  [own, NUMBERS],
  [undefined, NUMBERS],
  [converters.date, DATES],
  [converters.date, DATES],
  [converters.list(converters.date, { separator: '|' }), DATES],
  [converters.money(), AMOUNTS],
];
const ODD_ROWS = [
  '',
  ' ',
  'D',
  'HEADER',
  'SHOUTED',
  'MARKED',
  'SWAPPED',
  '# a "remark',
  'a "stray',
  '"open',
  '"x"y',
  'short',
  'LONG',
];

/** A column has a few usual cells, so that it stays unsettled for long, and now and then any other. */
const columns = fc.constantFrom(...COLUMNS).chain(([converter, cells]) =>
  fc.record({
    converter: fc.constant(converter),
    usual: fc.array(fc.constantFrom('', cells[0], cells[0], ...cells), { minLength: 1, maxLength: 2 }),
    rare: fc.dictionary(fc.nat(59).map(String), fc.constantFrom(...cells), { maxKeys: 6 }),
  }),
);

const files = fc.record({
  columns: fc.array(columns, { minLength: 1, maxLength: 3 }),
  odd: fc.dictionary(fc.nat(59).map(String), fc.constantFrom(...ODD_ROWS), { maxKeys: 4 }),
  delimiter: fc.constantFrom(',', ';', '\t'),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  quotesAll: fc.boolean(),
  note: fc.constantFrom('word. ', 'a, "b"\n', 'é–', '1;2,3\r\n'),
  isUntyped: fc.integer({ min: 0, max: 9 }).map((digit) => !digit),
  options: fc.record(
    {
      comment: fc.constant('#'),
      nullValues: fc.constant(['NA', '-9999.0']),
      skipFooter: fc.constant(1),
      skipEmptyLines: fc.constant(false),
      shortRows: fc.constant('pad'),
      longRows: fc.constant('truncate'),
      trim: fc.constant(true),
    },
    { requiredKeys: [] },
  ),
});

function make({ columns, odd, delimiter, lineEnd, quotesAll, note, isUntyped, options }) {
  const spell = (cell) =>
    quotesAll || /["\r\n]/.test(cell) || cell.includes(delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell;
  const join = (cells) => cells.map(spell).join(delimiter);
  const names = [...columns.map((_, index) => `c${index}`), 'note'];
  const spelled = {
    D: delimiter.repeat(columns.length),
    HEADER: join(names),
    SHOUTED: join(names.map((name) => ` ${name.toUpperCase()}`)),
    MARKED: `\ufeff${join(names)}`,
    SWAPPED: join(names.toReversed()),
    LONG: join([...names.map(() => '1'), '7,25']),
  };
  const rows = Array.from({ length: 60 }, (_, row) => {
    const cells = columns.map(({ usual, rare }) => (row > 14 && rare[row]) || usual[row % usual.length]);
    const line = join([...cells, note.repeat((4300 + row * 7) / note.length)]);
    return row in odd && row > 14 ? (spelled[odd[row]] ?? odd[row]) + lineEnd + line : line;
  });
  const members = columns.flatMap(({ converter }, index) =>
    converter ? [[`c${index}`, { converter, nullable: true }]] : [],
  );
  const type = isUntyped
    ? handlers.array(converters.float64)
    : defineRecord({ ...Object.fromEntries(members), note: converters.string });
  return {
    type,
    bytes: bytesOf([join(names), ...rows, ''].join(lineEnd)),
    options: { ...options, delimiter, header: true },
  };
}

/** Past the sample, that a date has asked for it changes nothing. */
const decisions = (parts) =>
  JSON.stringify(
    parts.map(({ record, resume: { place, conventions, shape } }) => [
      record,
      place.offset,
      place.line,
      shape,
      conventions,
    ]),
  ).replaceAll('"isSurveyed":true', '"isSurveyed":false');

test('the sieve leaves the parts as the decoder alone makes them', async () => {
  const pass = jest.spyOn(Sieve.prototype, 'pass');
  let runs = 0;
  await fc.assert(
    fc.asyncProperty(files, fc.integer({ min: 60_000, max: 130_000 }), async (file, partBytes) => {
      const { type, bytes, options } = make(file);
      const parts = await split(type as any, bytes, { ...options, partBytes });
      const reference = await split(type as any, bytes, { ...options, partBytes, scanner: 'scalar' });
      if (reference.length > 1) expect(decisions(parts)).toBe(decisions(reference));
      if (runs++ % 8 === 0) await expectSameInParts(type, bytes, partBytes, options);
    }),
    seeded(60 * RUNS),
  );
  const passed = pass.mock.results.reduce((sum, { value }) => sum + value.records, 0);
  pass.mockRestore();
  expect(passed).toBeGreaterThan(runs * 15);
});

test('a convention that one cell shows among many thousands holds in the later parts, as does its end', async () => {
  const Price = defineRecord({ id: converters.int32, price: converters.float64 });
  const cellAt = (id) => ({ 20_000: '7,25', 45_000: '7.25' })[id] ?? (id % 10_000 === 9000 ? '1.234' : '3');
  const bytes = bytesOf(
    `id;price\n${Array.from({ length: 60_000 }, (_, id) => `${id};${cellAt(id)}\n`).join('')}`,
  );
  expect(await expectSameInParts(Price, bytes, 50_000)).toHaveLength(10);
});

test('sources that are split at the same time do not share what they have learnt', async () => {
  const Price = defineRecord({ id: converters.int32, price: converters.int32 });
  const blobOf = (usual, rare) =>
    new Blob(
      Array.from(
        { length: 40 },
        (_, piece) => (piece ? '' : 'id;price\n') + `${piece};${piece === 30 ? rare : usual}\n`.repeat(1500),
      ),
    );
  const blobs = [blobOf('1,0', '1.0'), blobOf('1.0', '1,0')];
  const splitOf = (blob, scanner?) => split(Price, blob, { partBytes: 100_000, scanner });
  const together = await Promise.all(blobs.map((blob) => splitOf(blob)));
  expect(together.map(decisions)).toEqual([
    decisions(await splitOf(blobs[0], 'scalar')),
    decisions(await splitOf(blobs[1], 'scalar')),
  ]);
});

test('short rows, several to a block of the sieve, leave the parts as the decoder alone makes them', async () => {
  const cells = fc
    .constantFrom(...NUMBERS, '02/13/2024', '13.02.2024', '', 'a.b.c', '"')
    .filter((cell) => cell.length < 12);
  const Row = defineRecord({
    n: converters.int32,
    x: converters.float64,
    day: converters.date,
    note: converters.string,
  });
  const rare = fc.array(fc.tuple(fc.nat(1999), fc.nat(5), cells), { maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom('.', ','),
      fc.constantFrom('\n', '\r\n'),
      rare,
      async (sign, lineEnd, changes) => {
        const rowOf = (row, note) => [
          String(row),
          `${row % 50}${sign}5`,
          '2024-01-31',
          note,
          row % 3 ? '' : '2.5',
        ];
        const head = Array.from({ length: 20 }, (_, row) => rowOf(row, 'x'.repeat(4200)));
        const body = Array.from({ length: 2000 }, (_, row) => rowOf(row, 'St. A'.slice(row % 6)));
        for (const [row, column, cell] of changes) body[row][column] = cell;
        const lines = [['n', 'x', 'day', 'note', 'unread'], ...head, ...body, ...head];
        const bytes = bytesOf(lines.map((line) => line.join(';') + lineEnd).join(''));
        const cut = (scanner?) => split(Row, bytes, { partBytes: 190_000, delimiter: ';', scanner });
        expect(decisions(await cut())).toBe(decisions(await cut('scalar')));
      },
    ),
    seeded(100 * RUNS),
  );
});
