import { converters, defineHandler, defineRecord, handlers, reflectHandler } from 'tabulon';
import { parseColumns, readColumns } from 'tabulon/columns';
import { withSchema } from 'tabulon/schema';
import { z } from 'zod';
import { errorOf } from '../support/io';
import { User } from '../support/models';
import { expectAsRecords, valuesOf } from './oracle';

const { boolean, date, float64, int32, oneOf, string } = converters;

const table = (header: string, count: number, row: (index: number) => string): string =>
  [header, ...Array.from({ length: count }, (_, index) => row(index)), ''].join('\n');
const plain = ({ columns }) =>
  Object.fromEntries(Object.entries<any>(columns).map(([path, column]) => [path, valuesOf(column)]));

describe('layouts', () => {
  test.each([
    ['int8', '-128', Int8Array],
    ['uint8', '255', Uint8Array],
    ['int16', '-32768', Int16Array],
    ['uint16', '65535', Uint16Array],
    ['int32', '-2147483648', Int32Array],
    ['uint32', '4294967295', Uint32Array],
    ['int64', '-9223372036854775808', BigInt64Array],
    ['uint64', '18446744073709551615', BigUint64Array],
    ['float16', '0.1', Float32Array],
    ['float32', '0.1', Float32Array],
    ['float64', '0.1', Float64Array],
    ['boolean', 'true', Uint8Array],
    ['date', '1969-07-20T20:17Z', Float64Array],
    ['dateOnly', '2024-02-29', Float64Array],
    ['bigint', '1', Array],
    ['url', 'https://example.com/', Array],
  ])('%s has its own array, also without a row', (name, cell, type) => {
    const Row = defineRecord({ id: int32, value: { converter: converters[name], nullable: true } });
    for (const count of [0, 20]) {
      const text = table('id,value', count, (index) => `${index},${index % 3 ? cell : ''}`);
      expect((parseColumns(Row, text).columns.value as any).values).toBeInstanceOf(type);
      expect(expectAsRecords(Row, () => text)).toBe(count);
    }
  });

  test('strings are UTF-8 with offsets, and an enum is a dictionary', () => {
    const Row = defineRecord({ name: { converter: string, nullable: true }, size: oneOf(['S', 'M', 'L']) });
    const { name, size } = parseColumns(Row, 'name,size\né,L\n,s\n"",L\n"a""",M\n').columns;
    expect([[...name.bytes], [...name.offsets], [...name.validity]]).toEqual([
      [0xc3, 0xa9, 97, 34],
      [0, 2, 2, 2, 4],
      [0b1101],
    ]);
    expect([size.dictionary, size.indices]).toEqual([['S', 'M', 'L'], Uint8Array.of(2, 0, 2, 1)]);
    expect([...name]).toEqual(['é', null, '', 'a"']);
  });

  test('a dictionary may have more choices than the packer has room for', () => {
    const choices = Array.from({ length: 5000 }, (_, index) => `choice ${index}`);
    const Row = defineRecord({ choice: oneOf(choices) });
    const { choice } = parseColumns(
      Row,
      table('choice', 5000, (index) => choices[index]),
    ).columns;
    expect((choice as any).indices).toEqual(Uint16Array.from(choices.keys()));
  });

  test('a changed copy of a choice converter is asked about every cell', () => {
    const Row = defineRecord({ size: { ...oneOf(['S', 'M']), parse: () => 'M' } });
    expect(
      plain(
        parseColumns(
          Row,
          table('size', 9, () => 'S'),
        ),
      ),
    ).toEqual({ size: Array(9).fill('M') });
  });

  test("a user's converter gets the layout of its values", () => {
    const from = <T>(parse: (text: string) => T) => ({ parse, format: String });
    const Row = defineRecord({
      cents: from((text) => +text * 100),
      at: from((text) => new Date(+text)),
      pair: from((text) => [text, text]),
      mixed: from((text) => (text === '7' ? text : +text)),
    });
    const text = table('cents,at,pair,mixed', 10, (index) => Array(4).fill(index).join());
    const { columns } = parseColumns(Row, text);
    expect(Object.values(columns).map(({ kind }) => kind)).toEqual(['number', 'date', 'array', 'array']);
    expectAsRecords(Row, () => text);
  });

  test('a row outside the column is an error', () => {
    const { id } = parseColumns(User, 'id,name\n1,a\n').columns;
    for (const row of [-1, 1, 0.5, NaN]) expect(() => id.get(row)).toThrow(RangeError);
  });
});

describe('models', () => {
  test('a nested record gives its columns by path, and its absence to each', () => {
    const home = { record: defineRecord({ city: string, zip: int32 }), nullable: true };
    expect(
      plain(parseColumns(defineRecord({ id: int32, home }), 'id,home.city,home.zip\n1,Oslo,150\n2,,\n')),
    ).toEqual({
      id: [1, 2],
      'home.city': ['Oslo', null],
      'home.zip': [150, null],
    });
  });

  const text = table('name,age', 50, (index) => `n${index},${index % 7 ? index - 3 : ''}`);

  test('a constructor changes and refuses values', () => {
    class Person {
      name = '';
      age = 0;
      constructor(name = '', age = 18) {
        if (age < 0) throw new Error('not born yet');
        Object.assign(this, { name: name.toUpperCase(), age });
      }
    }
    const type = reflectHandler(Person, { parameters: ['name', 'age'] });
    expect(expectAsRecords(type, () => text)).toBe(48);
    expect(parseColumns(type, text, { take: 1 }).columns.name.get(0)).toBe('N0');
  });

  test('a setter and initializers that count run as they do for records', () => {
    let next = 0;
    class Counted {
      name = '';
      age = next++;
    }
    class Doubled {
      name = '';
      age = 1;
      constructor() {
        let age = 1;
        Object.defineProperty(this, 'age', { get: () => age, set: (value) => (age = value * 2) });
      }
    }
    for (const type of [reflectHandler(Counted), reflectHandler(Doubled)])
      expect(expectAsRecords(type, () => ((next = 0), text))).toBe(50);
  });

  test('a schema gives the columns of its output', () => {
    const schema = z
      .object({ name: z.string(), age: z.coerce.number().min(0) })
      .transform(({ name, age }) => ({ age, about: age ? { initial: name[0] } : null }));
    const type = withSchema(handlers.object(), schema);
    const { columns } = parseColumns(type, 'name,age\nal,0\nbo,3\n');
    expect(plain({ columns })).toEqual({ age: [0, 3], 'about.initial': [null, 'b'] });
    expect(columns.age.values).toEqual(Float64Array.of(0, 3));
    expect(expectAsRecords(type, () => text)).toBe(48);
  });

  test('an asynchronous schema needs for await', async () => {
    const type = withSchema(User, z.object({ id: z.number().refine(async (id) => id !== 2) }));
    const input = 'id,name\n1,a\n2,b\n3,c\n';
    expect(errorOf(() => parseColumns(type, input)).code).toBe('ASYNC_REQUIRED');
    const batches: unknown[] = [];
    for await (const { columns } of readColumns(type, input, { onError() {} }))
      batches.push(columns.id.values);
    expect(batches).toEqual([Int32Array.of(1, 3)]);
  });

  test('handlers give columns by name, by place, or one of whole values', () => {
    expect(Object.entries(plain(parseColumns(handlers.object(), '__proto__,b,\n1,2,\n')))).toEqual([
      ['__proto__', ['1']],
      ['b', ['2']],
    ]);
    expect(plain(parseColumns(handlers.array(int32), '1\n2,3\n'))).toEqual({ 0: [1, 2], 1: [undefined, 3] });
    const first = defineHandler({ read: (reader) => reader.read(float64) });
    expect(plain(parseColumns(first, '1\n2\n'))).toEqual({ value: [1, 2] });
  });
});

describe('long tables, whose windows are not decoded,', () => {
  const Row = defineRecord({ name: string, note: { converter: string, nullable: true }, price: float64 });
  const long = (odd: Record<number, string>, header = 'name,note,price,unread') =>
    table(header, 20_000, (index) => odd[index] ?? `é${index},${index % 900 ? '' : '""'},${index},"a ""b"""`);

  test.each([
    ['a second header', { 9000: 'Name,Note,Price,Unread', 15_000: '\ufeffname,note,price,unread' }],
    ['a decimal comma in an unread column', { 9000: 'ü,,1.000,x', 9003: 'ü,,1,"1,5"' }],
    ['bad rows', { 9000: 'ü,ö,x,', 9001: 'ü', 12_000: 'a"b,,1,' }],
  ])('notice %s', (_name, odd) => {
    expect(expectAsRecords(Row, () => long(odd), {}, 3000)).toBeLessThan(20_000);
  });

  test('survive another reader in a warning about their encoding', () => {
    const text = table(
      'name,note,price',
      20_000,
      (index) => `${index === 15_000 ? 'café' : 'tea'},,${index}`,
    );
    const onWarning = jest.fn(() => void parseColumns(User, 'id,name\n1,a\n'));
    const options = { onWarning, fallbackEncoding: 'windows-1252' };
    const { name } = parseColumns(Row, Buffer.from(text, 'latin1'), options).columns;
    expect(onWarning).toHaveBeenCalledTimes(1);
    expect(name.toArray()).toEqual(Array(20_000).fill('tea').fill('café', 15_000, 15_001));
  });

  test('survive another reader between their batches', () => {
    const names: unknown[] = [];
    for (const { columns } of readColumns(Row, long({}), { batchSize: 777 })) {
      names.push(...columns.name);
      parseColumns(
        defineRecord({ ok: boolean, at: date }),
        table('ok,at', 9, () => 't,2020-01-01'),
      );
    }
    expect(names).toEqual(Array.from({ length: 20_000 }, (_, index) => `é${index}`));
  });
});

describe('cells that look plain, but are not', () => {
  test.each([float64, int32])('another spelling of a null number is null', (converter) => {
    const Reading = defineRecord({ id: int32, value: { converter, nullable: true } });
    const text = table('id,value', 200, (index) => `${index},${index % 2 ? '-9999' : '7'}`);
    const options = { nullValues: ['-9999.0', '-9.999e3'] };
    expectAsRecords(Reading, () => text.replaceAll('-9999', '-09999'), options);
    expectAsRecords(Reading, () => text.replaceAll('-9999', '-9999.00'), options);
    expectAsRecords(Reading, () => text, options);
  });

  test.each(['2024-03-31T02:30:00', '2024-10-27T02:30:00'])('%s is refused in Paris', (time) => {
    const Visit = defineRecord({ id: int32, at: { converter: date, nullable: true } });
    const text = table('id,at', 200, (index) => `${index},${index === 100 ? time : '2024-07-01T12:00:00'}`);
    expect(expectAsRecords(Visit, () => text, { timeZone: 'Europe/Paris' })).toBe(199);
  });

  test('a choice that is spelt as a formula gives its text under escapeFormulas', () => {
    const Code = defineRecord({ code: oneOf(['="a"', 'a']) });
    const text = table('code', 20, () => '"=""a"""');
    expect(plain(parseColumns(Code, text, { escapeFormulas: true }))).toEqual({ code: Array(20).fill('a') });
  });
});
