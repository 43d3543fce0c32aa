import Big from 'big.js';
import fc from 'fast-check';
import { Pool } from 'pg';
import { converters, defineRecord, handlers } from 'tabulon';
import { importRecords } from 'tabulon/import';
import { type PostgresOptions, postgresTarget } from 'tabulon/postgres';
import { withSchema } from 'tabulon/schema';
import { Temporal } from '../converters/temporal-polyfill.js';
import { inZone } from '../support/zone.js';
import { pool, rowsOf } from './postgres-pool.js';

/** Imports records that are given, not read: each line of the input holds the index of one. */
function store(records: object[], options?: PostgresOptions, table = 'item', into = pool) {
  const validate = async (row) => ({ value: records[row.index] });
  const Given = withSchema(handlers.object(), { '~standard': { version: 1, vendor: 'test', validate } });
  return importRecords(Given, ['index', ...records.keys()].join('\n'), postgresTarget(into, table, options));
}

test('any text, bytes, double, instant and array comes back as it was', async () => {
  await pool.query(
    'CREATE TABLE item (n serial, t text, b bytea, f float8, d timestamptz, a text[], j jsonb)',
  );
  const tricky = fc.constantFrom(...'\\\t\n\r"\',{}.N é😀', '\\N', '\\.', 'NULL');
  const text = fc.string({ unit: tricky });
  const record = fc.record({
    t: fc.option(text),
    b: fc.uint8Array(),
    f: fc.double(),
    d: fc.date({
      min: new Date('-004000-01-01T00:00Z'),
      max: new Date('+200000-01-01T00:00Z'),
      noInvalidDate: true,
    }),
    a: fc.array(fc.option(text)),
    j: fc.array(text),
  });
  const records = fc.sample(record, { numRuns: 2500, seed: 1 });
  await inZone('America/Los_Angeles', () => store(records));
  const rows = await rowsOf('SELECT t, b, f, extract(epoch FROM d) * 1000, a, j FROM item ORDER BY n');
  expect(
    rows.map(([t, b, f, d, a, j]) => ({ t, b: new Uint8Array(b), f, d: new Date(Number(d)), a, j })),
  ).toEqual(records);
});

const instant = '2024-01-31T23:30:00.123Z';

test.each<[string, unknown, string]>([
  ['date', new Date('2024-01-31'), '2024-01-31'],
  ['date', new Date(instant), '2024-01-31'],
  ['date', new Date('0000-02-01'), '0001-02-01 BC'],
  ['timestamp', new Date(instant), '2024-01-31 23:30:00.123'],
  ['time', new Date(instant), '23:30:00.123'],
  ['text', new Date(instant), instant],
  ['timestamptz', '2024-01-31 08:00', '2024-01-31 13:45:00+05:45'],
  ['timestamptz', Temporal.PlainDate.from('2024-01-31'), '2024-01-31 05:45:00+05:45'],
  ['timestamptz', Temporal.PlainDateTime.from('2024-01-31T08:00'), '2024-01-31 13:45:00+05:45'],
  ['timestamptz', Temporal.Instant.from('2024-01-31T08:00:00.123456Z'), '2024-01-31 13:45:00.123456+05:45'],
  ['timestamp', Temporal.ZonedDateTime.from('2024-01-31T08:00[Europe/Paris]'), '2024-01-31 07:00:00'],
  ['interval', Temporal.Duration.from('-P1DT1H30M0.5S'), '-1 days -01:30:00.5'],
  ['numeric', new Big('1e-30'), `0.${'0'.repeat(29)}1`],
  ['bigint', 2n ** 63n - 1n, '9223372036854775807'],
  ['integer', -0, '0'],
  ['boolean', false, 'false'],
  ['text', new URL('https://example.com/a'), 'https://example.com/a'],
  ['text', '', ''],
  ['text', '\\.', '\\.'],
  ['bytea', Buffer.from([1, 2, 3]).subarray(1), '\\x0203'],
  ['jsonb', '{"a":1}', '{"a": 1}'],
  ['jsonb', { at: new Date(instant) }, `{"at": "${instant}"}`],
  ['json', new URL('a:b'), '"a:b"'],
  ['jsonb[]', [[1], { a: '"' }], '{[1],"{\\"a\\": \\"\\\\\\"\\"}"}'],
  [
    'integer[][]',
    [
      [1, null],
      [3, 4],
    ],
    '{{1,NULL},{3,4}}',
  ],
  ['bytea[]', [new Uint8Array([255])], '{"\\\\xff"}'],
  ['days', [new Date('2024-01-31')], '{2024-01-31}'],
])('a column of type %s stores %p', async (type, value, text) => {
  await pool.query(
    `CREATE DOMAIN day AS date; CREATE DOMAIN days AS day[]; CREATE TABLE item (value ${type})`,
  );
  await inZone('America/Los_Angeles', () => store([{ value }]));
  expect(await rowsOf('SELECT value::text FROM item')).toEqual([[text]]);
});

test.each<[string, unknown, string]>([
  ['text', 'a\ud800', 'UNWRITABLE_VALUE'],
  ['text', new Uint8Array(1), 'UNWRITABLE_VALUE'],
  ['date', new Date(NaN), 'UNWRITABLE_VALUE'],
  ['jsonb', [NaN], 'UNWRITABLE_VALUE'],
  ['text', new Map([[1, 2]]), 'UNWRITABLE_VALUE'],
  ['text', 'a\0b', 'INVALID_RECORD'],
  ['integer', 1.5, 'INVALID_RECORD'],
])('a column of type %s refuses %p, at its line', async (type, value, code) => {
  await pool.query(`CREATE TABLE item (value ${type})`);
  await expect(store([{ value: null }, { value }, { value: null }])).rejects.toMatchObject({ code, line: 3 });
});

test('names are quoted, and a dot may part a schema from its table', async () => {
  await pool.query(`CREATE SCHEMA "My ""s"; CREATE TABLE "My ""s"."order; --" ("select" int, "a"", b" int);
    CREATE TABLE "a.b" (n int)`);
  await store([{ select: 1, 'a", b': 2 }], {}, 'My "s.order; --');
  await store([{ select: 3 }], { schema: 'My "s' }, 'order; --');
  await store([{ n: 4 }], {}, 'a.b');
  expect(await rowsOf('TABLE "My ""s"."order; --"')).toEqual([
    [1, 2],
    [3, null],
  ]);
  expect(await rowsOf('TABLE "a.b"')).toEqual([[4]]);
});

test('members find their columns by name, through nesting, or by the option', async () => {
  await pool.query('CREATE TABLE item (placed_at text, sum int, home_city text, zip text, "Id" int, id int)');
  const record = {
    placedAt: 'x',
    total: 5,
    home: { city: 'Oslo', code: '01' },
    note: 'n',
    extra: {},
    Id: 1,
    id: 2,
  };
  await store([{ home: null }, record], { columns: { total: 'sum', 'home.code': 'zip', note: false } });
  expect(await rowsOf('TABLE item')).toEqual([Array(6).fill(null), ['x', 5, 'Oslo', '01', 1, 2]]);
});

test.each<[Record<string, string | false>]>([
  [{ 'home.city': 'town' }],
  [{ 'home.city': false }],
  [{ home: false, 'home.city': 'town' }],
])('a choice for a part of a member that goes whole is refused, not ignored: %j', async (columns) => {
  await pool.query('CREATE TABLE item (home jsonb, town text)');
  await expect(store([{ home: { city: 'Oslo' } }], { columns })).rejects.toMatchObject({
    code: 'INVALID_OPTION',
    message: expect.stringContaining('"home.city"'),
  });
});

test('members behind getters are stored', async () => {
  class Base {
    #id = 1;
    get id() {
      return this.#id;
    }
  }
  class Item extends Base {
    _name = 'a';
    get name() {
      return this._name;
    }
    set name(name) {
      this._name = name;
    }
    get label() {
      return 'worked out';
    }
  }
  await pool.query('CREATE TABLE item (id int, name text)');
  await store([new Item()]);
  expect(await rowsOf('TABLE item')).toEqual([[1, 'a']]);
});

test('undefined is the default and null is NULL, row by row and in order', async () => {
  await pool.query(`CREATE DOMAIN seven AS int DEFAULT 7;
    CREATE TABLE item (n serial, a text DEFAULT E'x\\ty', b seven, twice int GENERATED ALWAYS AS (n * 2) STORED)`);
  await store([{ a: 'given' }, { a: undefined, b: 1 }, { a: null, b: null }]);
  await store([{}]);
  expect(await rowsOf('TABLE item')).toEqual([
    [1, 'given', 7, 2],
    [2, 'x\ty', 1, 4],
    [3, null, null, 6],
    [4, 'x\ty', 7, 8],
  ]);
});

test('the default of a single cell is exact, however the session writes dates and floats', async () => {
  const options = '-c TimeZone=Asia/Kolkata -c DateStyle=SQL,DMY -c extra_float_digits=0';
  const other = new Pool({ connectionString: pool.options.connectionString, options });
  await pool.query(
    `CREATE TABLE item (at timestamptz DEFAULT '2024-01-31Z', f float8 DEFAULT 0.1::float8 + 0.2)`,
  );
  await store([{}, { at: '02/01/2024 00:00Z', f: 1 }], {}, 'item', other).finally(() => other.end());
  expect(await rowsOf('TABLE item')).toEqual([
    [new Date('2024-01-31'), 0.1 + 0.2],
    [new Date('2024-01-02'), 1],
  ]);
});

test.each(['serial', 'int GENERATED ALWAYS AS IDENTITY'])('given and null keys mix in a %s', async (type) => {
  await pool.query(`CREATE TABLE item (id ${type} PRIMARY KEY)`);
  await store([{ id: 1 }, { id: null }, { id: 2 }]);
  await store([{ id: 10 }]);
  await expect(
    store([...Array(1000).keys()].map((n) => ({ id: 100 + n })).concat({ id: 1 })),
  ).rejects.toThrow('duplicate');
  await store([{ id: 5 }, { id: null }]);
  await pool.query('ALTER SEQUENCE item_id_seq RESTART 500');
  await store([{ id: 20 }]);
  await store([{}]);
  expect((await rowsOf('TABLE item')).flat()).toEqual([1, 3, 2, 10, 5, 11, 20, 501]);
});

test('a batch of many megabytes arrives whole', async () => {
  await pool.query('CREATE TABLE item (body text)');
  const Large = defineRecord({ body: converters.string });
  await importRecords(Large, `body\n${`${'é'.repeat(10_000)}\n`.repeat(1000)}`, postgresTarget(pool, 'item'));
  expect(await rowsOf('SELECT sum(length(body))::int FROM item')).toEqual([[10_000_000]]);
});
