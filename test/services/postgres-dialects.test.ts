import { Readable } from 'node:stream';
import { text as collect } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import fc from 'fast-check';
import { Client } from 'pg';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import { converters, defineRecord, dialects, handlers, parse, stringify, type FormatOptions } from 'tabulon';
import { Temporal } from '../converters/temporal-polyfill.js';
import { postgresDatabase } from './servers.js';

const { postgresArray, string, int32, date } = converters;
const { instant, duration, plainDate } = converters.temporal(Temporal);
const SEEDED = { seed: 20240131, numRuns: 300 };

let client: Client;
beforeAll(async () => {
  client = new Client(await postgresDatabase());
  await client.connect();
  // West of Greenwich, and with seconds in its offset until 1972.
  await client.query("SET TIME ZONE 'Africa/Monrovia'");
});
afterAll(() => client.end());

const load = (options: string, text: string): Promise<void> =>
  pipeline(Readable.from([text]), client.query(copyFrom(`COPY loaded FROM STDIN (${options})`)));
const dump = (options: string): Promise<string> =>
  collect(client.query(copyTo(`COPY given TO STDOUT (${options})`)));

async function createTables(columns: string): Promise<void> {
  await client.query(`DROP TABLE IF EXISTS given, loaded;
    CREATE TABLE given (${columns}); CREATE TABLE loaded (${columns})`);
}

/** The server's own spelling of each row, which tells all values apart. */
async function rowsOf(table: string): Promise<string[]> {
  return (await client.query(`SELECT t::text AS row FROM ${table} t ORDER BY ctid`)).rows.map(
    ({ row }) => row,
  );
}

const AWKWARD = [
  null,
  '',
  ' ',
  '\\N',
  '\\.',
  'a\n\\.\nb',
  '\\',
  '"',
  'NULL',
  'sep=;',
  '\b\f\v\x01\x1a\x7f',
  '😀',
  null,
];
const anyText = fc
  .array(fc.constantFrom(...'\\N.",;{} \t\n\r\b\vx41é'), { maxLength: 6 })
  .map((parts) => parts.join(''));
const TEXTS = [...AWKWARD, ...fc.sample(anyText, SEEDED)];

/** A column's type, its converter, and pairs of a value as the server is given it and as a record holds it. */
type Sample = [type: string, converter: any, values: [given: unknown, held: unknown][]];
const same = (...values: unknown[]): [unknown, unknown][] => values.map((value) => [value, value]);

const SAMPLES: Sample[] = [
  ['text', string, same(...TEXTS)],
  ['integer', int32, same(null, -2147483648, 0, null)],
  ['bigint', converters.int64, [['9223372036854775807', 9223372036854775807n]]],
  ['boolean', converters.boolean, same(true, false, null)],
  ['float8', converters.float64, [...same(1.234, 5e-324, 1e21, 0.1 + 0.2, NaN, -Infinity), ['-0', -0]]],
  ['numeric', converters.decimal, same('1.250', '-12345678901234567890.123456789012345678900')],
  ['uuid', converters.uuid, same('123e4567-e89b-12d3-a456-426614174000')],
  ['jsonb', converters.json(), same({ a: ['\\', '\n"', null] })],
  [
    'bytea',
    converters.base64,
    [
      ['\\x005cff', Uint8Array.of(0, 92, 255)],
      ['', new Uint8Array(0)],
      [null, null],
    ],
  ],
  ['bytea', converters.base16, [['\\x0a', Uint8Array.of(10)]]],
  [
    'timestamptz',
    date,
    [
      ['1970-01-01 00:00Z', new Date(0)],
      ['1960-01-01 00:00Z', new Date('1960-01-01')],
      ['2024-01-31 08:00:01.5Z', new Date('2024-01-31T08:00:01.5Z')],
      ['0001-06-01 00:00Z BC', new Date('0000-06-01')],
      ['0044-03-15 12:00Z BC', new Date('-000043-03-15T12:00Z')],
      ['12345-01-01 00:00Z', new Date('+012345-01-01')],
    ],
  ],
  ['timestamp', date, [['1960-01-01 00:00', new Date('1960-01-01')]]],
  ['date', date, [['1960-01-31', new Date('1960-01-31')]]],
  ['date', converters.dateOnly, [['0044-03-15 BC', new Date('-000043-03-15')]]],
  ['date', plainDate, [['0044-03-15 BC', Temporal.PlainDate.from('-000043-03-15')]]],
  [
    'timestamptz',
    instant,
    [['1960-01-01 00:00:00.000001Z', Temporal.Instant.from('1960-01-01T00:00:00.000001Z')]],
  ],
  [
    'interval',
    duration,
    [
      ['1 year 2 months 3 days 4:05:06.5', Temporal.Duration.from('P1Y2M3DT4H5M6.5S')],
      ['1 day 2 hours 0.5 seconds ago', Temporal.Duration.from('-P1DT2H0.5S')],
      ['0', Temporal.Duration.from('PT0S')],
    ],
  ],
  ['text[]', postgresArray(string, { nullable: true }), same([], null, TEXTS)],
  ['boolean[]', postgresArray(converters.boolean), same([true, false])],
  [
    'integer[][]',
    postgresArray(postgresArray(int32)),
    same(
      [
        [1, 234],
        [5, 678],
      ],
      [],
    ),
  ],
  ['bytea[]', postgresArray(converters.base64), [[[Buffer.of(0, 34)], [Uint8Array.of(0, 34)]]]],
  ['timestamptz[]', postgresArray(date), [[['1970-01-01 00:00Z'], [new Date(0)]]]],
];

/** Temporal's values have no properties for `toEqual` to compare. */
const comparable = (value: any): unknown =>
  /Temporal/.test(value?.[Symbol.toStringTag]) ? `${value}` : value;

describe.each<[string, FormatOptions]>([
  ['FORMAT csv, HEADER', dialects.postgresCsv],
  ['FORMAT csv', { ...dialects.postgresCsv, header: false }],
  [
    "FORMAT csv, HEADER, DELIMITER ';', NULL 'NULL'",
    { ...dialects.postgresCsv, delimiter: ';', nullValues: ['NULL'] },
  ],
  ['FORMAT text', dialects.postgresText],
  ["FORMAT text, HEADER, DELIMITER ','", { ...dialects.postgresText, delimiter: ',', header: true }],
])('COPY (%s)', (copy, options) => {
  describe.each([[['a']], [['a', 'b']]])('with the columns %j', (keys) => {
    test.each(SAMPLES)('%s goes out and in, value for value', async (type, converter, values) => {
      await createTables(keys.map((key) => `${key} ${type}`).join());
      for (const [given] of values)
        await client.query(`INSERT INTO given VALUES (${keys.map(() => '$1')})`, [given]);
      const model = defineRecord(Object.fromEntries(keys.map((key) => [key, { converter, nullable: true }])));
      const records = values.map(([, held]) => Object.fromEntries(keys.map((key) => [key, held])));
      const cellsOf = (all: object[]): unknown[][] =>
        all.map((record) => Object.values(record).map(comparable));

      const dumped = await dump(copy);
      for (const scanner of ['simd', 'scalar'] as const)
        expect(cellsOf(parse(model, dumped, { ...options, scanner }))).toEqual(cellsOf(records));
      await load(copy, stringify(model, records, options));
      expect(await rowsOf('loaded')).toEqual(await rowsOf('given'));
    });
  });

  test('an empty string that must have a value is not loaded as NULL', async () => {
    await createTables('a text NOT NULL, b text NOT NULL');
    await load(
      copy,
      stringify(defineRecord({ a: string, b: string }), Array(2).fill({ a: '', b: '' }), options),
    );
    expect(await rowsOf('loaded')).toEqual(['("","")', '("","")']);
  });
});

test('postgresText reads every escape as the server does', async () => {
  const pieces = fc.constantFrom(
    '\\\\',
    '\\1',
    '\\7',
    '\\x4',
    '\\x',
    '\\303\\251',
    '\\\t',
    ...[...'bfnrtvNqé'].map((sign) => `\\${sign}`),
    'g',
    '8',
    ' ',
  );
  const cells = fc.sample(fc.array(pieces, { maxLength: 4 }), SEEDED);
  const text = `${[...cells.map((parts) => parts.join('')).filter((cell) => !cell.includes('\\x8')), '\\1012\\x414'].join('\n')}\n\\.\n`;
  await createTables('a text');
  await load('FORMAT text', text);
  const { rows } = await client.query('SELECT a FROM loaded ORDER BY ctid');
  const model = defineRecord({ a: { converter: string, nullable: true } });
  expect(parse(model, text, dialects.postgresText)).toEqual(rows);
});

test('with no options, a lone \\. does not end the COPY', async () => {
  await createTables('a text');
  await load('FORMAT csv', stringify(handlers.array(), [['a'], ['\\.'], ['b']]));
  expect((await client.query('SELECT a FROM loaded')).rows).toEqual([{ a: 'a' }, { a: '\\.' }, { a: 'b' }]);
});

test('with no options, booleans and offsets with seconds are read', async () => {
  await createTables('flag boolean, at timestamptz');
  await client.query("INSERT INTO given VALUES (true, 'epoch'), (false, 'epoch')");
  const dumped = await dump('FORMAT csv, HEADER');
  expect(dumped).toContain('t,1969-12-31 23:15:30-00:44:30');
  expect(parse(defineRecord({ flag: converters.boolean, at: date }), dumped)).toEqual(
    [true, false].map((flag) => ({ flag, at: new Date(0) })),
  );
});

test('the nulls of linearTsv are loaded as NULL', async () => {
  await createTables('a integer, b text');
  const model = defineRecord({
    a: { converter: int32, nullable: true },
    b: { converter: string, nullable: true },
  });
  await load('FORMAT text, HEADER', stringify(model, [{ a: null, b: null }], dialects.linearTsv));
  expect(await rowsOf('loaded')).toEqual(['(,)']);
});
