import { converters, defineRecord, dialects, handlers, parse, readRecords, tryParse } from 'tabulon';
import { bytesOf, chunksOf, errorOf } from '../support/io';
import { Order, orders, ordersText } from '../support/orders';

test.each<[string, object, string[][]]>([
  [
    'a,b\r\nc,d\re,f\n',
    {},
    [
      ['a', 'b'],
      ['c', 'd'],
      ['e', 'f'],
    ],
  ],
  ['"a,""b""\r\n",\n', {}, [['a,"b"\r\n', '']]],
  [
    '3" nail,"x,y"\n"z",1\n',
    {},
    [
      ['3" nail', 'x,y'],
      ['z', '1'],
    ],
  ],
  ['1,"ab,2,"c,d"', { quotes: 'lenient' }, [['1', '"ab', '2', 'c,d']]],
  [
    '1,"ab\n2,cd\n',
    { quotes: 'lenient' },
    [
      ['1', '"ab'],
      ['2', 'cd'],
    ],
  ],
  [
    'a<>b<|>c\n<><|>',
    { delimiter: '<>', lineTerminator: '<|>' },
    [
      ['a', 'b'],
      ['c\n', ''],
    ],
  ],
  ['a\nb,c\r\n', { lineTerminator: '\r\n' }, [['a\nb', 'c']]],
  ['"a","b"', { quote: null }, [['"a"', '"b"']]],
  ['þa,þþþ,b', { quote: 'þ' }, [['a,þ', 'b']]],
  ['"a\\"\\\\",b\\,c,C:\\data', { escape: '\\' }, [['a"\\', 'b,c', 'C:\\data']]],
  ['a\\tb\t\\n\\r\\\\"\n', dialects.linearTsv, [['a\tb', '\n\r\\"']]],
  ['# it\'s "open\na,#b\n', { comment: '#' }, [['a', '#b']]],
  ['a\n\n \n""\n', {}, [['a'], ['']]],
  ['a\n\n \n', { skipEmptyLines: false }, [['a'], [''], [' ']]],
  [' a , " b " ,c', { trim: true }, [['a', ' b ', 'c']]],
  [
    '"x\ny\na,b\nc,d\ne,f\ng,h',
    { skipLines: 2, skip: 1, take: 2 },
    [
      ['c', 'd'],
      ['e', 'f'],
    ],
  ],
  ['a,b\n1,2\n', { header: true }, [['1', '2']]],
])('%j with %j', (text, options, rows) => {
  expect(parse(handlers.array(), text, options)).toEqual(rows);
  expect(parse(handlers.array(), chunksOf(bytesOf(text), [1]), { ...options, scanner: 'scalar' })).toEqual(
    rows,
  );
});

describe('empty cells', () => {
  const { string, int32 } = converters;
  const type = defineRecord({
    plain: string,
    nullable: { converter: string, nullable: true },
    optional: { converter: int32, optional: true },
    given: { converter: int32, default: 7, nullable: true },
  });
  const read = (row, options = {}) => parse(type, `plain,nullable,optional,given\n${row}`, options)[0];

  test('bare', () =>
    expect(read(',,,')).toEqual({ plain: '', nullable: null, optional: undefined, given: 7 }));
  test('quoted', () =>
    expect(read('"","","",""')).toEqual({ plain: '', nullable: '', optional: undefined, given: 7 }));
  test('padded', () =>
    expect(read('a', { shortRows: 'pad' })).toEqual({
      plain: 'a',
      nullable: null,
      optional: undefined,
      given: 7,
    }));
  test('a converter with readsEmpty is asked about them', () => {
    const letters = { parse: (text) => [...text], format: (value) => value.join(''), readsEmpty: true };
    expect(
      parse(defineRecord({ a: letters, b: { converter: letters, nullable: true } }), 'a,b\n,\n"",""'),
    ).toEqual([
      { a: [], b: null },
      { a: [], b: [] },
    ]);
  });
  test('null values', () => {
    expect(read('NA,NA,-1,"NA"', { nullValues: ['NA', '-1'] })).toEqual({
      plain: 'NA',
      nullable: null,
      optional: undefined,
      given: null,
    });
    expect(read('a,"NA",1,2', { nullValues: ['NA'] }).nullable).toBe('NA');
  });
  test('\\N in linear TSV', () => {
    expect(
      parse(type, 'plain\tnullable\n\t\\N\na\t\\\\N\n', dialects.linearTsv).map(({ nullable }) => nullable),
    ).toEqual([null, '\\N']);
  });
});

describe('at run time', () => {
  test('columns are renamed or left out', () => {
    expect(parse(Order, 'No,item,shipped\n1,a,\n', { columns: { id: 'No', price: false } })).toEqual([
      { id: 1, item: 'a', shipped: null },
    ]);
    expect(parse(Order, '1,2.5,\n', { header: false, columns: { item: false } })).toEqual([
      { id: 1, price: 2.5, shipped: null },
    ]);
  });

  test('header names and cells are transformed', () => {
    const transformCell = (text, { field }) => (field === 'price' ? text.replace('$', '') : text);
    const text = 'o.id;o.item;o.price;o.shipped\n1;$;$2;\n';
    expect(parse(Order, text, { transformHeader: (name) => name.slice(2), transformCell })).toEqual([
      { id: 1, item: '$', price: 2, shipped: null },
    ]);
  });

  test('one object is reused, and gets its defaults back', () => {
    const type = defineRecord({ a: converters.int32, b: { converter: converters.int32, default: 7 } });
    const target = {};
    const seen: any[] = [];
    for (const record of readRecords(type, 'a,b\n1,2\n3,\n', { reuse: target }))
      seen.push([record === target, { ...record }]);
    expect(seen).toEqual([
      [true, { a: 1, b: 2 }],
      [true, { a: 3, b: 7 }],
    ]);
  });

  test('long rows are truncated', () =>
    expect(parse(Order, `${ordersText.trim()},x,y`, { longRows: 'truncate' })).toEqual(orders));
});

test('__proto__ is an ordinary key, and trailing delimiters make none', () => {
  const [record] = parse(handlers.object(), ',__proto__,constructor,,\n0,a,b,,\n');
  expect(Object.entries(record)).toEqual([
    ['', '0'],
    ['__proto__', 'a'],
    ['constructor', 'b'],
  ]);
  expect(Object.getPrototypeOf(record)).toBe(Object.prototype);
});

describe('encodings', () => {
  const text = 'a,b\n€ “é”,😀\ufffd\n';
  const rows = [
    ['a', 'b'],
    ['€ “é”', '😀\ufffd'],
  ];
  const read = (bytes, options = {}) =>
    parse(handlers.array(), chunksOf(Uint8Array.from(bytes), [1]), options);
  const windows1252 = [...bytesOf('a,b\n'), 0x80, 0x93, 0xe9, 0x94, 44, 0xe9, 10];

  test('a byte-order mark decides', () => {
    expect(read(bytesOf(`\ufeff${text}`), { encoding: 'windows-1252' })).toEqual(rows);
    expect(read(Buffer.from(`\ufeff${text}`, 'utf16le'))).toEqual(rows);
    expect(read(Buffer.from(`\ufeff${text}`, 'utf16le').swap16())).toEqual(rows);
  });

  test('windows-1252 has the euro sign and curly quotes', () => {
    expect(parse(handlers.array(), Uint8Array.from(windows1252), { encoding: 'latin1' })[1]).toEqual([
      '€“é”',
      'é',
    ]);
  });

  test('the fallback serves only what is not UTF-8', () => {
    const options = { fallbackEncoding: 'windows-1252' };
    expect(read(windows1252, options)[1]).toEqual(['€“é”', 'é']);
    expect(read(bytesOf(text), options)).toEqual(rows);
    expect(errorOf(() => read([...bytesOf(text), 0xe9], options))).toMatchObject({
      code: 'INVALID_ENCODING',
      line: 3,
    });
  });

  test('an invalid byte is an error of its row, with a likely encoding', () => {
    const { records, errors } = tryParse(
      handlers.array(),
      Uint8Array.from([...bytesOf('a,b\nc,caf'), 0xe9, ...bytesOf('\né,d\n')]),
    );
    expect(records).toEqual([
      ['a', 'b'],
      ['é', 'd'],
    ]);
    expect(errors.map(({ message }) => message)).toEqual([
      "line 2, column 2: a byte is not valid UTF-8; it may be windows-1252: set encoding or fallbackEncoding, as in encoding: 'windows-1252'",
    ]);
  });

  test.each([
    [[0xc0, 0x80]],
    [[0xed, 0xa0, 0x80]],
    [[0xf4, 0x90, 0x80, 0x80]],
    [[0xe2, 0x82]],
    [[0xe0, 0x9f, 0xbf]],
  ])('%j is not UTF-8', (bytes) => {
    expect(errorOf(() => parse(handlers.array(), Uint8Array.from([97, 44, ...bytes, 10]))).code).toBe(
      'INVALID_ENCODING',
    );
  });

  test('UTF-32 is refused, though its mark begins as that of UTF-16', () => {
    expect(errorOf(() => read([0xff, 0xfe, 0, 0, 97, 0, 0, 0])).message).toMatch('UTF-32');
    expect(read([0xff, 0xfe])).toEqual([]);
  });

  test('UTF-16 that is cut short, or has no mark, is refused', () => {
    expect(errorOf(() => read(Buffer.from('\ufeffa,b\nc,d', 'utf16le').subarray(0, -1))).line).toBe(2);
    expect(errorOf(() => read(Buffer.from('a,b\n', 'utf16le'))).message).toMatch("set encoding: 'utf-16le'");
  });
});
