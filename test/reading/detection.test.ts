import {
  converters,
  defineRecord,
  dialects,
  handlers,
  inferDialect,
  parse,
  readRecords,
  tryParse,
} from 'tabulon';
import { bytesOf, chunksOf, errorOf } from '../support/io';
import { Order, orders, ordersText } from '../support/orders';

const table = (delimiter, lineEnd = '\n') =>
  [
    ['id', 'item', 'price', 'shipped'],
    ['1', 'nails', '7.25', '2024-03-15'],
    ['2', '"rope, 5 m"', '1250.5', ''],
  ]
    .map((row) => row.join(delimiter) + lineEnd)
    .join('');

describe('with a model, an ordinary file reads like a clean one', () => {
  test.each([
    ...[';', '\t', '|', ', ', ' ', '^', '||', '\x1f'].map((delimiter) => [
      `delimiter ${JSON.stringify(delimiter)}`,
      table(delimiter),
    ]),
    ['CR', table(',', '\r')],
    ['a trailing delimiter', table(',', ',\r\n')],
    ['single quotes', table(';').replaceAll('"', "'").replace('id', "'id'")],
    ['titles', `Orders; "March\n\nExported,2024-04-01\n,,,\n${table(';')}`],
    ['a title that names a column', `Price\n${ordersText}`],
    ["Excel's sep= line", `sep=;\r\n${table(';', '\r\n')}`],
    ['blank lines', `\n \n${table(',', '\n  \n\n')}`],
    ['rows of bare delimiters', `${ordersText},,,\n,,\n`],
    ['other spellings of the names', ordersText.replace('id,item,price', 'ID, Item ,P_R-I CE')],
    [
      'columns reordered and added',
      'x,shipped,price,item,id\n,2024-03-15,7.25,nails,1\n,,1250.5,"rope, 5 m",2',
    ],
    ['local numbers and dates', 'id;item;price;shipped\n1;nails;7,25;15.03.2024\n2;rope, 5 m;1.250,5;\n'],
  ])('%s', (_, text) => {
    expect(parse(Order, text)).toEqual(orders);
    expect(parse(Order, chunksOf(bytesOf(text), [1]))).toEqual(orders);
  });

  test('by order, the number of columns finds the delimiter', () => {
    expect(parse(Order, '1;nails;7,25;2024-03-15;\n2;rope, 5 m;1250,5;;\n', { header: false })).toEqual(
      orders,
    );
    expect(
      parse(Order, 'a;b;c;d\n1;nails;7,25;2024-03-15\n2;rope, 5 m;1250,5;\n', { header: 'skip' }),
    ).toEqual(orders);
  });
});

test('what was detected or passed over is on the reader, and reaches onWarning', () => {
  const seen: any[] = [];
  const reader = readRecords(Order, `Report\n${table(';').replace(/\n/g, ';x\n')};;;;\n`, {
    onWarning: (warning) => seen.push(warning),
  });
  expect([...reader]).toEqual(orders);
  expect(reader.dialect).toMatchObject({ delimiter: ';', quote: '"', encoding: 'utf-8' });
  expect(reader.headers).toEqual(['id', 'item', 'price', 'shipped', 'x']);
  expect(reader.warnings).toEqual(seen);
  expect(seen.map(({ message }) => message)).toEqual([
    'line 1 comes before the table and was passed over: "Report"',
    'the delimiter is ";"',
    'Order has no member for "x"',
    'line 5 holds only delimiters and was passed over',
  ]);
});

test('a clean file gives no warning, on the SIMD scanner', () => {
  const reader = readRecords(Order, ordersText);
  expect([[...reader], reader.warnings, reader.scanner]).toEqual([orders, [], 'simd']);
});

test('an exact name wins over a loose one', () => {
  const type = defineRecord({ name: converters.string });
  expect(parse(type, 'Name,name\na,b\n')).toEqual([{ name: 'b' }]);
  expect(errorOf(() => parse(type, 'Name,NAME\na,b\n')).code).toBe('DUPLICATE_COLUMN');
});

test('a row of bare delimiters is a record where the model takes it', () => {
  expect(parse(defineRecord({ a: converters.string, b: converters.string }), 'a,b\n,\n')).toEqual([
    { a: '', b: '' },
  ]);
});

test('a row of bare delimiters is not the header', () => {
  expect(parse(handlers.object(), ',,\na,b,c\n1,2,3\n')).toEqual([{ a: '1', b: '2', c: '3' }]);
});

test('a header alone, or nothing, gives no records', () => {
  expect([parse(Order, 'id,item,price,shipped'), parse(Order, ''), parse(handlers.object(), '\n')]).toEqual([
    [],
    [],
    [],
  ]);
  expect(errorOf(() => parse(Order, '', dialects.rfc4180)).code).toBe('MISSING_HEADER');
});

describe('the first record is delivered as soon as it has arrived', () => {
  test.each<[any, string]>([
    [Order, 'id,item,price,shipped\n1,nails,7.25,\n'],
    [Order, 'id;item;price;shipped\r1;nails;7.25;\r'],
    [handlers.object(), 'a;b\n1;2\n'],
    [handlers.array(), 'a,"b;c"\n'],
    [handlers.array(), 'a\tb\n'],
  ])('%#', (type, text) => {
    function* source() {
      yield* chunksOf(bytesOf(text), [3]);
      throw new Error('asked for more');
    }
    expect(readRecords(type, source())[Symbol.iterator]().next().done).toBe(false);
  });
});

describe('a cell with two readings', () => {
  const Pair = defineRecord({
    n: { converter: converters.float64, nullable: true },
    d: { converter: converters.date, nullable: true },
  });
  const read = (rows, options = {}) => parse(Pair, chunksOf(`n;d\n${rows}`, [5]), options);
  const filler = '1;\n'.repeat(30_000);

  test('follows a later cell of its column', () => {
    expect(read('1,234;01/02/2024\n2.5;01/31/2024\n')[0]).toEqual({ n: 1234, d: new Date('2024-01-02Z') });
    expect(read('1.234;01/02/2024\n2,5;31/01/2024\n')[0]).toEqual({ n: 1234, d: new Date('2024-02-01Z') });
  });

  test('past 64 KiB, follows only what was shown before', () => {
    expect(read(`${filler}2,5;\n1,234;\n`).at(-1)!.n).toBe(1.234);
    expect(errorOf(() => read(`1,234;\n${filler}2,5;\n`))).toMatchObject({
      code: 'AMBIGUOUS_VALUE',
      line: 2,
      message: expect.stringContaining('locale'),
    });
  });

  test('1.234 is a decimal until its column says otherwise', () => {
    expect(read('1.234;\n')[0].n).toBe(1.234);
    expect(errorOf(() => read(`1.234;\n${filler}2,5;\n`)).code).toBe('INCONSISTENT_COLUMN');
  });

  test('1.234 beside a column of decimal commas is refused', () => {
    const type = defineRecord({ a: converters.float64, b: converters.float64 });
    const withList = defineRecord({ a: converters.list(converters.float64), b: converters.float64 });
    for (const model of [type, withList] as any)
      expect(errorOf(() => parse(model, 'a;b\n1.500;3\n2;7,25\n')).code).toBe('AMBIGUOUS_VALUE');
  });

  test('a column that contradicts itself is an error', () => {
    expect(tryParse(Pair, 'n;d\n2.5;31/01/2024\n2,5;01/31/2024\n').errors.map(({ code }) => code)).toEqual([
      'INCONSISTENT_COLUMN',
      'INCONSISTENT_COLUMN',
    ]);
  });

  test('locale settles it', () => {
    expect(read('1,234;01/02/2024\n', { locale: 'fr-FR' })).toEqual([
      { n: 1.234, d: new Date('2024-02-01Z') },
    ]);
  });
});

describe('inferDialect', () => {
  test.each([
    ['a;b\r\n1,5;2,5\r\n3,5;4\r\n', { delimiter: ';', lineTerminator: '\r\n' }],
    ['1,5;2,5\n3,5;4,5\n', { delimiter: ';' }],
    ['name\nAda\nthis; that\nBo\n', { delimiter: ',' }],
    ['price\n1,5\n22,75\n', { delimiter: ';' }],
    ['Ada Field\nBo Marsh\n', { delimiter: ',' }],
    ["'a,b'|'c'\r'd'|'e''s'\r", { delimiter: '|', quote: "'", escape: "'", lineTerminator: '\r' }],
    ['a,b\n"say \\"hi\\"",2\n', { quote: '"', escape: '\\' }],
    ['a,b\n"C:\\",2\n', { escape: '"' }],
    ['a, "b, c"\n1, "2, 3"\n', { delimiter: ',', spaceAfterDelimiter: true }],
    ['sep=|\r\na|b,c\r\n', { delimiter: '|', skipLines: 1, lineTerminator: '\r\n' }],
    ['', { delimiter: ',', quote: '"' }],
  ])('%j', (text, expected) => expect(inferDialect(text)).toMatchObject(expected));

  test('mixed line ends are left to the reader', () =>
    expect(inferDialect('a,b\n1,2\r\n')).not.toHaveProperty('lineTerminator'));

  test('takes candidates, and UTF-16, and its result spreads into options', () => {
    const bytes = Buffer.from('\ufeffa::b\n1::2,3\n', 'utf16le');
    expect(parse(handlers.array(), bytes, inferDialect(bytes, [',', '::']))).toEqual([
      ['a', 'b'],
      ['1', '2,3'],
    ]);
  });
});
