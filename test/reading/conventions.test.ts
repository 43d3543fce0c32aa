import { converters, defineHandler, defineRecord, handlers, parse, readRecords, tryParse } from 'tabulon';
import { errorOf } from '../support/io';
import { Item, read } from '../support/models';

const { date, decimal, float64, int32, list, string } = converters;
const Stock = defineRecord({ name: string, count: int32 });
const prices = ({ records }) => records.map(({ price }) => price);
const filler = (row) => row.repeat(70_000 / row.length);

function orders(cells) {
  return cells.length < 2
    ? [cells]
    : cells.flatMap((cell, at) => orders(cells.toSpliced(at, 1)).map((rest) => [cell, ...rest]));
}

describe('skip changes no value', () => {
  test.each<[any, string]>([
    [Item, 'name;price\na;7,25\nb;1.234\n'],
    [Item, `name;price\n${filler('a;1\n')}a;7,25\nb;1.234\n`],
    [Item, 'name;price;tax\na;1;0,19\nb;1.234;0\n'],
    [defineRecord({ day: date }), 'day\n31/01/2024\n01/02/2024\n'],
    [defineRecord({ sums: list(decimal) }), 'sums\n"1,5;2"\n1.234\n'],
    [handlers.array(float64), '7,25;1\n1.234;2\n'],
  ])('%#', (type, text) => {
    const whole = read(type, text);
    const last = read(type, text, { skip: whole.records.length + whole.errors.length - 1 });
    expect(last.errors).toEqual(whole.errors);
    expect(last.records).toEqual(whole.errors.length ? [] : whole.records.slice(-1));
  });

  test('and gives an error where a handler of its own would have seen more', () => {
    const handler = defineHandler({ read: (fields) => fields.skipField() && fields.read(float64) });
    expect(read(handler, 'a;7,25\nb;1.234\n', { delimiter: ';' }).records).toEqual([7.25, 1234]);
    expect(read(handler, 'a;7,25\nb;1.234\n', { delimiter: ';', skip: 1 }).errors).toEqual([
      'AMBIGUOUS_VALUE 2',
    ]);
  });
});

describe('one odd cell', () => {
  test.each(orders(['1.250', '"7,25"', '2.125', '19.99']))(
    'makes no thousands of %s %s %s %s',
    (...cells) => {
      const result = read(Item, `name,price\n${cells.map((cell) => `a,${cell}\n`).join('')}`);
      expect(Math.max(...prices(result))).toBeLessThan(20);
      expect(result.errors.join()).toContain('INCONSISTENT_COLUMN');
    },
  );

  test.each(orders(['1.250', '19.99', '7,25', '8,50']))('makes no decimal of %s; %s; %s; %s', (...cells) => {
    expect(prices(read(Item, `name;price\n${cells.map((cell) => `a;${cell}\n`).join('')}`))).not.toContain(
      1.25,
    );
  });

  test.each(orders(['1.250', '"7,25"', '2.125']))('is outvoted between commas in %s %s %s', (...cells) => {
    expect(prices(read(Item, `name,price\n${cells.map((cell) => `a,${cell}\n`).join('')}`))).toEqual([7.25]);
  });

  test('does not decide the dates below it', () => {
    const result = read(defineRecord({ day: date }), 'day\n01/31/2024\n03/04/2024\n25/12/2024\n');
    expect(result.errors).toEqual(['AMBIGUOUS_VALUE 3', 'INCONSISTENT_COLUMN 4']);
  });

  test('does not decide the dates above it', () => {
    const result = read(defineRecord({ day: date }), 'day\n01/02/2024\n01/31/2024\n03/04/2024\n25/12/2024\n');
    expect(result.errors).toEqual(['AMBIGUOUS_VALUE 2', 'AMBIGUOUS_VALUE 4', 'INCONSISTENT_COLUMN 5']);
  });
});

describe('1.000 is not 1 where the file speaks against that', () => {
  test.each<[any, string, string[]]>([
    [Stock, 'name;count\na;1.000\nb;2.500\n', ['AMBIGUOUS_VALUE 2', 'AMBIGUOUS_VALUE 3']],
    [Stock, 'name;count\na;1.000\nb;980\n', ['AMBIGUOUS_VALUE 2']],
    [Stock, 'name\tcount\nb\t980\na\t1.000\n', ['AMBIGUOUS_VALUE 3']],
    [Stock, `name;count\n${filler('b;980\n')}a;1.000\n`, ['AMBIGUOUS_VALUE 11668']],
    [
      Stock,
      `name;count\n${filler('a;1.000\n')}b;980\na;1.000\n`,
      ['INCONSISTENT_COLUMN 8752', 'AMBIGUOUS_VALUE 8753'],
    ],
    [Item, 'name;price;tax\na;1.000;0\nb;2;0,19 €\n', ['AMBIGUOUS_VALUE 2']],
    [Item, `name,price,tax\n${filler('b,2,0\n')}a,1.000,"0,5"\n`, ['AMBIGUOUS_VALUE 11668']],
    [Item, 'name,price,tax\nb,2,"0,19"\na,1.000,0\n', ['AMBIGUOUS_VALUE 3']],
    [Item, `name;price;tax\n${filler('b;2;0\n')}b;2;0,5\nb;2;0\na;1.000;0\n`, ['AMBIGUOUS_VALUE 11670']],
    [
      Item,
      `name;price;tax\na;1.000;0\n${filler('b;2;0\n')}b;2;0,5\nb;2;0,5\n`,
      ['INCONSISTENT_COLUMN 11669'],
    ],
    [Item, `name,price,tax\na,1.000,0\n${filler('b,2,0\n')}b,2,"0,5"\n`, ['INCONSISTENT_COLUMN 11669']],
    [
      defineRecord({ a: float64, b: float64 }),
      `a;b\n1.000;0\n${filler('2;0\n')}2;0,5\n`,
      ['INCONSISTENT_COLUMN 17503'],
    ],
  ])('%#', (type, text, errors) => {
    expect(read(type, text).errors).toEqual(errors);
    expect(tryParse(type, text).errors[0].message).toContain('set `locale`');
    expect(read(type, text, { locale: 'de-DE' }).errors).toEqual([]);
  });

  test.each([false, true])('behind a trailing delimiter, with header: %j', (header) => {
    expect(prices(read(Item, `${header ? 'name;price\n' : ''}a;1.000;\nb;7,25;\n`, { header }))).toEqual([
      1000, 7.25,
    ]);
  });
});

describe('1.234 is a decimal where nothing speaks against that', () => {
  test('silently between commas, whatever the text holds', () => {
    expect(read(Item, 'name,price\n"7,25",1.234\nb,980\n')).toMatchObject({
      records: [{ price: 1.234 }, {}],
      errors: [],
      warnings: [],
    });
    expect(read(Stock, 'name,count\na,1.000\nb,2.000\n').records.map(({ count }) => count)).toEqual([1, 2]);
  });

  test('with a warning between other delimiters', () => {
    const { records, warnings } = tryParse(Item, 'name;price\na;1.234\nb;980\nc;2.125\n');
    expect(prices({ records })).toEqual([1.234, 980, 2.125]);
    expect(warnings.slice(1).map(({ message }) => message)).toEqual([
      'line 2, column 2 "price": the point is read as a decimal sign, which nothing in the file shows; set `locale` to be sure',
    ]);
  });
});

test.each<[string, number[]]>([
  ['name,price\na,2.5\nb,1.234\n', [2.5, 1.234]],
  ['name;price\na;2,5\na;3,5\nb;1.234\n', [2.5, 3.5, 1234]],
])('no record waits once its column has settled: %j', (text, values) => {
  let pulls = 0;
  function* source() {
    for (const chunk of [text, '\n']) {
      pulls++;
      yield chunk;
    }
  }
  const records = readRecords(Item, source())[Symbol.iterator]();
  expect([values.map(() => records.next().value.price), pulls]).toEqual([values, 1]);
});

test('a converter that passes its context on is settled as a built-in one is', () => {
  const euros = { parse: (text, context) => decimal.parse(text.slice(0, -1), context), format: String };
  const Fee = defineRecord({ id: int32, price: euros });
  const copying = { ...euros, parse: (text, context) => euros.parse(text, { ...context }) };
  expect(prices(read(defineRecord({ price: copying }), 'price\n1.250 €\n"2,5 €"\n'))).toEqual([
    '1250',
    '2.5',
  ]);
  expect(prices(read(Fee, 'id;price\n1;1.250 €\n2;12,50 €\n'))).toEqual(['1250', '12.50']);
  expect(prices(read(Fee, 'id;price\n2;12,50 €\n1;1.250 €\n', { skip: 1 }))).toEqual(['1250']);
});

test('a converter that takes no context sees only the cells that are read, once', () => {
  const seen: string[] = [];
  const type = defineRecord({ price: float64, name: { parse: (text) => seen.push(text), format: String } });
  parse(type, 'price;name\n1;a\n1.234;b\n7,25;c\n', { skip: 1 });
  expect(seen).toEqual(['b', 'c']);
});

describe('a list without its separator', () => {
  test.each(['101,102,103', '101 102 103', '1,2,3'])('is not the one number %j', (text) => {
    expect(errorOf(() => list(int32).parse(text)).code).toBe('AMBIGUOUS_VALUE');
    expect(list(int32, { separator: text.match(/\D/)![0] }).parse(text)).toHaveLength(3);
  });

  test('is one number in a locale, beside another item, or with a warning where it has a decimal comma', () => {
    expect(list(int32).parse('101,102,103', { locale: 'en-US' })).toEqual([101102103]);
    expect(list(int32).parse('101,102,103;4')).toEqual([101102103, 4]);
    expect(read(defineRecord({ a: list(float64) }), 'a\n"1,5"\n')).toMatchObject({
      records: [{ a: [1.5] }],
      warnings: ['ASSUMED_CONVENTION 2'],
    });
  });
});
