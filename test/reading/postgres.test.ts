import fc from 'fast-check';
import {
  converters,
  defineRecord,
  dialects,
  handlers,
  parse,
  stringify,
  TabularReader,
  TabularWriter,
  type ReadOptions,
} from 'tabulon';
import { Table } from 'tabulon/table';
import { Temporal } from '../converters/temporal-polyfill.js';
import { chunksOf, errorOf, memorySink } from '../support/io.js';

const { postgresCsv, postgresText, linearTsv } = dialects;
const { int32, string, date, base64 } = converters;
const rows = handlers.array();
const maybe = (converter: any): any => ({ converter, nullable: true });
const Note = defineRecord({ id: maybe(int32), text: maybe(string) });
const Place = defineRecord({ city: string, zip: maybe(int32) });
const Parcel = defineRecord({ id: int32, to: { record: Place, nullable: true } });

describe.each(['simd', 'scalar'] as const)('the %s scanner', (scanner) => {
  function read(type: any, text: string, options: ReadOptions): any[] {
    const records = parse(type, text, { ...options, scanner });
    expect(parse(type, chunksOf(Buffer.from(text), [1]), { ...options, scanner })).toEqual(records);
    return records;
  }

  function expectSpelling(type: any, records: unknown[], options: ReadOptions, text: string): void {
    expect(stringify(type, records, options)).toBe(text);
    expect(read(type, text, options)).toEqual(records);
  }

  test.each([
    ['\\b\\f\\n\\r\\t\\v\\\\', '\b\f\n\r\t\v\\'],
    ['\\101\\7\\0123\\18\\501', 'A\x07\n3\x018A'],
    ['\\x41\\x9\\x414\\xg\\x', 'A\tA4xgx'],
    ['\\303\\251 \\xF0\\x9f\\x98\\x80', 'é 😀'],
    ['\\q\\é\\"a\\Nb\\\t', 'qé"aNb\t'],
    ['\\\\N', '\\N'],
    ['\\134N', '\\N'],
    ['\\N', null],
    ['', ''],
  ])('postgresText reads %s', (cell, text) => {
    expect(read(Note, `1\t${cell}\n2\té\n`, postgresText)).toEqual([
      { id: 1, text },
      { id: 2, text: 'é' },
    ]);
  });

  test('escapes that spell no UTF-8 are an error of their row', () => {
    const error = errorOf(() => read(Note, '1\ta\n2\t\\351\n', postgresText));
    expect(error).toMatchObject({ code: 'INVALID_ENCODING', line: 2, column: 2 });
  });

  test('the end marker of a dump is no record', () => {
    expect(read(rows, 'a\n\\\\.\n\\.\n', postgresText)).toEqual([['a'], ['\\.']]);
  });

  test('\\N is no text for a member that needs one', () => {
    const Named = defineRecord({ id: int32, name: string });
    expect(errorOf(() => read(Named, '1\t\\N\n', postgresText)).code).toBe('EMPTY_VALUE');
    expectSpelling(Named, [{ id: 1, name: '\\N' }], postgresText, '1\t\\\\N\n');
  });

  test('null, the empty text and \\N stay apart, on the first line and after it', () => {
    const records = [null, '', '\\N', null, ''].map((text) => ({ id: text ? 1 : null, text }));
    expectSpelling(Note, records, postgresCsv, 'id,text\n,\n,""\n1,\\N\n,\n,""\n');
    expectSpelling(Note, records, postgresText, '\\N\t\\N\n\\N\t\n1\t\\\\N\n\\N\t\\N\n\\N\t\n');
    expectSpelling(rows, Array(2).fill(['', 'a']), postgresCsv, '"",a\n"",a\n');
  });

  test('null is not taken for the initial value', () => {
    const type = defineRecord({ id: int32, count: { converter: int32, nullable: true, default: 1 } });
    const records = Array(2).fill({ id: 1, count: null });
    expectSpelling(type, records, postgresCsv, 'id,count\n1,\n1,\n');
    expectSpelling(type, records, postgresText, '1\t\\N\n1\t\\N\n');
    expectSpelling(type, records, linearTsv, 'id\tcount\n1\t\\N\n1\t\\N\n');
  });

  test('a table of one column', () => {
    const texts = [null, '', ' ', '\\.', 'a;b', null].map((a) => ({ a }));
    const Texts = defineRecord({ a: maybe(string) });
    expectSpelling(Texts, texts, postgresCsv, 'a\n\n""\n" "\n"\\."\na;b\n\n');
    expectSpelling(Texts, texts, postgresText, '\\N\n\n \n\\\\.\na;b\n\\N\n');
    const numbers = [{ a: null }, { a: 1 }, { a: null }];
    expectSpelling(defineRecord({ a: maybe(int32) }), numbers, { ...postgresCsv, header: false }, '\n1\n\n');
  });

  test('a nested record that is absent has a null in each column', () => {
    const records = [null, { city: '', zip: null }, { city: '\\N', zip: null }].map((to) => ({ id: 1, to }));
    expectSpelling(Parcel, records, postgresText, '1\t\\N\t\\N\n1\t\t\\N\n1\t\\\\N\t\\N\n');
    expectSpelling(Parcel, records, postgresCsv, 'id,to.city,to.zip\n1,,\n1,"",\n1,\\N,\n');
  });

  test('with a NULL of its own, an empty cell of postgresCsv is text', () => {
    const options = { ...postgresCsv, header: false, nullValues: ['NULL'] };
    expectSpelling(
      Note,
      [null, '', 'NULL'].map((text) => ({ id: 1, text })),
      options,
      '1,NULL\n1,\n1,"NULL"\n',
    );
    const parcels = [null, { city: '', zip: null }].map((to) => ({ id: 1, to }));
    expectSpelling(Parcel, parcels, options, '1,NULL,NULL\n1,,NULL\n');
  });

  test('dates have their zone and era, and bytes are a bytea', () => {
    const type = defineRecord({ at: date, bytes: base64 });
    const times = ['2024-01-31', '2024-01-31', '0000-03-01', '-000043-03-15T12:00Z', '+012345-01-01'];
    const records = times.map((time, at) => ({
      at: new Date(time),
      bytes: new Uint8Array(at % 2).fill(255),
    }));
    const lines = [
      '2024-01-31T00:00:00.000Z,\\x',
      '2024-01-31T00:00:00.000Z,\\xff',
      '0001-03-01T00:00:00.000Z BC,\\x',
      '0044-03-15T12:00:00.000Z BC,\\xff',
      '12345-01-01T00:00:00.000Z,\\x',
    ];
    expectSpelling(type, records, postgresCsv, `at,bytes\n${lines.join('\n')}\n`);
    expect(errorOf(() => read(type, 'at,bytes\n20245-01-31,\n', {})).code).toBe('INVALID_VALUE');
  });

  test('intervals', () => {
    const type = defineRecord({ span: converters.temporal(Temporal).duration });
    const text = '1 year 2 mons 3 days 04:05:06.5\n-1 days -02:00:00\n00:00:00\n100:00:00\nP-1DT-2H\n';
    const records = read(type, text, postgresText);
    expect(stringify(type, records, postgresText)).toBe(
      'P1Y2M3DT4H5M6.5S\nP-1DT-2H\nPT0S\nPT100H\nP-1DT-2H\n',
    );
    for (const mixed of ['-1 days +02:00:00', '1 mon -1 days', 'P1M-1D'])
      expect(errorOf(() => read(type, mixed, postgresText)).code).toBe('INVALID_VALUE');
  });

  test('any text reads back', () => {
    const pieces = fc.constantFrom(...'\\N.",; \t\n\r\b\vx41é');
    const text = fc.option(fc.array(pieces, { maxLength: 5 }).map((parts) => parts.join('')));
    const type = fc.constantFrom(['a'], ['a', 'b']);
    const format = fc.constantFrom(postgresCsv, postgresText, {
      ...postgresText,
      delimiter: ';',
      header: true,
    });
    fc.assert(
      fc.property(type, fc.array(fc.tuple(text, text)), format, (keys, cells, options) => {
        const model = defineRecord(Object.fromEntries(keys.map((key) => [key, maybe(string)])));
        const records = cells.map((row) => Object.fromEntries(keys.map((key, at) => [key, row[at]])));
        expect(read(model, stringify(model, records, options), options)).toEqual(records);
      }),
      { seed: 20240131, numRuns: 200 },
    );
  });

  describe('with no options', () => {
    test('t and f are booleans', () => {
      const values = read(handlers.array(converters.boolean), 't,f\nT,F\n', {});
      expect(values.flat()).toEqual([true, false, true, false]);
      const type = defineRecord({ a: converters.boolean, b: converters.boolean });
      expect(read(type, 'a,b\nt,F\nf,T\n', {}).flatMap(Object.values)).toEqual([true, false, false, true]);
      for (const cell of ['tt', 'u', '4', '&', '\x14'])
        expect(errorOf(() => read(type, `a,b\nt,f\nt,${cell}\n`, {})).code).toBe('INVALID_VALUE');
    });

    test('an offset may have seconds', () => {
      const text = 'at\n1890-01-01 00:53:28.5+00:53:28\n1971-12-31 23:15:30-004430\n';
      const instants = ['1890-01-01T00:00:00.5Z', '1972-01-01T00:00:00Z'];
      const valuesOf = (at: any): any[] => read(defineRecord({ at }), text, {}).map((record) => record.at);
      const { instant, zonedDateTime } = converters.temporal(Temporal);
      expect(valuesOf(date)).toEqual(instants.map((iso) => new Date(iso)));
      expect(valuesOf(instant).map(String)).toEqual(instants);
      expect(valuesOf(zonedDateTime).map((zoned) => String(zoned.toInstant()))).toEqual(instants);
      expect(zonedDateTime.parse('1890-01-01 00:53:28+00:53:28[Europe/Berlin]').hour).toBe(0);
      const pattern = converters.datePattern('yyyy-MM-dd HH:mm:ssXXX');
      expect(pattern.parse('1971-12-31 23:15:30-00:44:30')).toEqual(new Date(instants[1]));
      for (const zone of ['+00:53:60', '+00:5328', '+00:53:2'])
        expect(errorOf(() => date.parse(`1890-01-01 00:00${zone}`)).code).toBe('INVALID_VALUE');
    });

    test('a lone \\. is quoted', () => {
      expectSpelling(rows, [['a', 'b'], ['\\.'], ['\\.', ''], ['\\..']], {}, 'a,b\n"\\."\n\\.,\n\\..\n');
    });
  });

  describe('linearTsv', () => {
    test('writes null as \\N', () => {
      const records = Array(2).fill({ id: null, text: null });
      expectSpelling(Note, records, linearTsv, 'id\ttext\n\\N\t\\N\n\\N\t\\N\n');
      expectSpelling(defineRecord({ a: maybe(string) }), [{ a: null }], linearTsv, 'a\n\\N\n');
      expectSpelling(Parcel, [{ id: 1, to: null }], linearTsv, 'id\tto.city\tto.zip\n1\t\\N\t\\N\n');
      const optional = defineRecord({ id: int32, a: { converter: string, optional: true } });
      expectSpelling(optional, [{ id: 1 }, { id: 2 }], linearTsv, 'id\ta\n1\t\\N\n2\t\\N\n');
    });

    test('reads an empty cell as no value, and leaves other backslashes', () => {
      expect(read(Note, 'id\ttext\n1\t\n\tC:\\bin\\101\n', linearTsv)).toEqual([
        { id: 1, text: null },
        { id: null, text: 'C:\\bin\\101' },
      ]);
    });
  });
});

test.each([
  [postgresCsv, 'a\n\n""\n"\\."\n'],
  [postgresText, '\\N\n\n\\\\.\n'],
])('a table keeps the nulls of one column', (options, text) => {
  const table = Table.parse(text, options);
  expect(table.getRecords(defineRecord({ a: maybe(string) }))).toEqual([
    { a: null },
    { a: '' },
    { a: '\\.' },
  ]);
  expect(table.toString()).toBe(text);
});

test.each([
  [linearTsv, '\\N\t\\\\N\n', linearTsv, '\\N\t\\\\N\n'],
  [linearTsv, '\\N\t\\\\N\n', {}, ',\\N\n'],
  [postgresText, '\\N\t\n', postgresCsv, ',""\n'],
  [postgresCsv, ',""\n', postgresText, '\\N\t\n'],
])('copyFields keeps a null apart from text: %#', async (from, text, to, copied) => {
  const reader = new TabularReader(text, from);
  const sink = memorySink();
  const writer = new TabularWriter(sink, to);
  reader.nextRecord();
  writer.copyFields(reader);
  await writer.close();
  expect(sink.text()).toBe(copied);
});
