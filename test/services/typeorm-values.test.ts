import Big from 'big.js';
import { converters, defineRecord } from 'tabulon';
import { importRecords } from 'tabulon/import';
import { typeormTarget } from 'tabulon/typeorm';
import { Temporal } from '../converters/temporal-polyfill.js';
import { inZone } from '../support/zone.js';
import { idsIn, ITEM, setups } from './typeorm-databases.js';

const temporal = converters.temporal(Temporal);
const orNull = <T>(converter: { parse(text: string): T }) => ({
  parse: (text) => (text === '-' ? null : converter.parse(text)),
  format: String,
});

describe.each(setups())('TypeORM $version on $type', ({ open, type }) => {
  const asText = (column) => `CAST(${column} AS ${type === 'mariadb' ? 'CHAR' : 'TEXT'}) AS ${column}`;

  test.each(['America/Los_Angeles', 'Pacific/Auckland'])(
    'a day is stored as that day in %s',
    async (zone) => {
      const same = { to: (value) => value, from: (value) => value };
      const database = await open({
        id: ITEM.id,
        plain: { type: 'date' },
        late: { type: 'date' },
        transformed: { type: 'date', transformer: [same, { ...same, to: (value) => new Date(value) }] },
        own: { type: 'date' },
        temporal: { type: 'date' },
        clock: { type: 'time' },
      });
      const Days = defineRecord({
        id: converters.int32,
        plain: converters.date,
        late: converters.date,
        transformed: converters.string,
        own: { parse: (text) => new Date(`${text}T00:00`), format: String },
        temporal: temporal.plainDate,
        clock: converters.date,
      });
      const names = ['plain', 'late', 'transformed', 'own', 'temporal', 'clock'];
      const text = `id,${names}\n1,2024-01-31,2024-01-31 23:30,2024-01-31,2024-01-31,2024-01-31,2024-01-31 08:15\n`;
      await inZone(zone, () => importRecords(Days, text, typeormTarget(database, 'item')));
      const [row] = await database.query(`SELECT ${names.map(asText)} FROM item`);
      expect(Object.values(row)).toEqual([...Array(5).fill('2024-01-31'), '08:15:00']);
    },
  );

  test('the values of all converters arrive whole', async () => {
    const text = { type: 'text' };
    const instant = { type: { postgres: 'timestamptz', mariadb: 'datetime' }[type] ?? 'datetime' };
    const cases = {
      link: [converters.url, text, 'https://example.com/a?b', 'https://example.com/a?b'],
      host: [
        converters.url,
        { ...text, transformer: { to: (url) => url.host, from: String } },
        'http://a.b/',
        'a.b',
      ],
      big: [converters.decimalOf(Big), text, '12345678901234567890.5', '12345678901234567890.5'],
      huge: [converters.int64, { type: Number }, '7', 7],
      span: [temporal.duration, text, '1:30:00', 'PT1H30M'],
      data: [converters.json(), text, '{"a":[1]}', '{"a":[1]}'],
      keys: [converters.json(), text, '{"toSqlString":1,"toPostgres":2}', '{"toSqlString":1,"toPostgres":2}'],
      tree: [converters.json(), { type: 'simple-json' }, '{"a":[1]}', { a: [1] }],
      links: [converters.list(converters.url), { type: 'simple-array' }, 'a:b;c:d', ['a:b', 'c:d']],
      date: [converters.date, instant, '2024-01-31 08:00+01', new Date('2024-01-31T07:00Z')],
      zoned: [
        temporal.zonedDateTime,
        instant,
        '2024-01-31T08:00[Europe/Paris]',
        new Date('2024-01-31T07:00Z'),
      ],
      bytes: [
        converters.base16,
        { type: type === 'postgres' ? 'bytea' : 'blob' },
        '00ff5c27',
        expect.anything(),
      ],
    };
    const part = (index) =>
      Object.fromEntries(Object.entries(cases).map(([key, parts]) => [key, parts[index]]));
    const database = await open({ id: ITEM.id, ...part(1) });
    const input = `id\t${Object.keys(cases).join('\t')}\n1\t${Object.values(part(2)).join('\t')}\n`;
    const All = defineRecord({ id: converters.int32, ...part(0) });
    const [row]: any[] = await inZone('America/Los_Angeles', async () => {
      await importRecords(All, input, typeormTarget(database, 'item'), { delimiter: '\t' });
      return database.getRepository('item').find();
    });
    expect(row).toEqual({ id: 1, ...part(3) });
    expect([...row.bytes]).toEqual([0, 255, 92, 39]);
  });

  test('listeners get the records as they were read, and what they set is stored', async () => {
    const database = await open({ id: ITEM.id, link: { type: 'text' } });
    database.subscribers.push({
      beforeInsert: ({ entity }) => void (entity.link = new URL('b', entity.link.origin)),
    });
    const Link = defineRecord({ id: converters.int32, link: converters.url });
    await importRecords(Link, 'id,link\n1,https://example.com/a\n', typeormTarget(database, 'item'));
    expect(await database.query('SELECT link FROM item')).toEqual([{ link: 'https://example.com/b' }]);
  });

  test('given and null keys mix, and generated ones stay clear of those given', async () => {
    const database = await open({ ...ITEM, id: { ...ITEM.id, generated: true } });
    const Keyed = defineRecord({ id: orNull(converters.int32), name: converters.string });
    const load = (rows) => importRecords(Keyed, `id,name\n${rows}`, typeormTarget(database, 'item'));
    await load('1,a\n-,b\n50,c\n-,d\n');
    await load('100,e\n');
    await load('-,f\n');
    const rows = await database.query('SELECT id, name FROM item ORDER BY name');
    expect(rows.map(({ id }) => id)).toEqual([1, expect.any(Number), 50, expect.any(Number), 100, 101]);
  });

  test('a null key that is a UUID is generated', async () => {
    const database = await open({
      ...ITEM,
      id: { type: type === 'postgres' ? 'uuid' : 'varchar', primary: true, generated: 'uuid' },
    });
    const given = '00000000-0000-4000-8000-000000000000';
    await importRecords(
      defineRecord({ id: orNull(converters.uuid) }),
      `id\n${given}\n-\n`,
      typeormTarget(database, 'item'),
    );
    expect(await idsIn(database)).toEqual([given, expect.stringMatching(/^[\da-f-]{36}$/)]);
  });
});

describe.each(setups(['postgres']))('TypeORM $version on PostgreSQL', ({ open }) => {
  test.each([
    ['timestamptz', '1850-01-31', '1850-01-31 00:00:00+00'],
    ['timestamp with time zone', '0001-01-01', '0001-01-01 00:00:00+00'],
    ['time without time zone', '2024-01-31 08:15', '08:15:00'],
  ])('a %s holds %s exactly, also where the local offset had seconds', async (type, cell, stored) => {
    const database = await open({ id: ITEM.id, at: { type } });
    const Timed = defineRecord({ id: converters.int32, at: converters.date });
    await inZone('Asia/Tokyo', () =>
      importRecords(Timed, `id,at\n1,${cell}\n`, typeormTarget(database, 'item')),
    );
    const [, rows] = await database.transaction(async (manager) => [
      await manager.query(`SET LOCAL TimeZone = 'UTC'`),
      await manager.query('SELECT at::text FROM item'),
    ]);
    expect(rows).toEqual([{ at: stored }]);
  });

  test('the items of arrays are stored as single values are', async () => {
    const database = await open({
      id: ITEM.id,
      days: { type: 'date', array: true },
      links: { type: 'text', array: true },
    });
    const { list, date, url, int32 } = converters;
    const Lists = defineRecord({ id: int32, days: list(date), links: list(url) });
    await inZone('America/Los_Angeles', () =>
      importRecords(Lists, 'id,days,links\n1,2024-01-31,a:b;c:d\n', typeormTarget(database, 'item')),
    );
    expect(await database.query('SELECT days::text, links FROM item')).toEqual([
      { days: '{2024-01-31}', links: ['a:b', 'c:d'] },
    ]);
  });
});

describe.each(setups(['mariadb']))('TypeORM $version on MariaDB', ({ open }) => {
  test.each([
    ['text', 'mediumtext', converters.string, "€'".repeat(5000), 20_000],
    ['bytes', 'blob', converters.base64, 'AAAA'.repeat(4000), 12_000],
    ['JSON', 'json', converters.json(), `[${Array(2000).fill(123456789)}]`, 20_001],
  ])('a batch of more %s than a packet holds is split', async (_, type, converter, cell, size) => {
    const database = await open({ id: ITEM.id, body: { type } });
    const rows = Array.from({ length: 1000 }, (_, id) => `${id}\t${cell}\n`);
    const Large = defineRecord({ id: converters.int32, body: converter as any });
    await importRecords(Large, ['id\tbody\n', ...rows], typeormTarget(database, 'item'));
    const [{ total }] = await database.query('SELECT SUM(LENGTH(body)) AS total FROM item');
    expect(Number(total)).toBe(1000 * size);
  });
});
