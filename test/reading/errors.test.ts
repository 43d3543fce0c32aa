import { converters, defineRecord, handlers, parse, readRecords, TabularError, tryParse } from 'tabulon';
import { bytesOf, chunksOf, errorOf, later } from '../support/io';
import { Order, ordersText } from '../support/orders';

const HEADER = 'id,item,price,shipped\n';
const messageOf = (text, options = {}, type: any = Order) =>
  errorOf(() => parse(type, text, options)).message;

test('a bad cell says where and what', () => {
  const error = errorOf(() =>
    parse(Order, bytesOf(`\ufeff${ordersText}3,é,12 kg,\n`), { name: 'orders.csv' }),
  );
  expect(error.message).toBe('orders.csv line 4, column 3 "price": "12 kg" is not a number');
  expect({ ...error }).toMatchObject({
    code: 'INVALID_VALUE',
    line: 4,
    record: 3,
    column: 3,
    field: 'price',
    value: '12 kg',
    raw: '3,é,12 kg,',
    byteOffset: 3 + ordersText.length + 5,
  });
  expect(error.name).toBe('TabularError');
});

test.each([
  [
    '1,a,,\n',
    {},
    'line 2, column 3 "price": the cell is empty, but a value is required; fill it in, or make the member nullable',
  ],
  ['1,a\n', {}, "line 2: the row has 2 fields, not 4; add the missing ones, or set shortRows: 'pad'"],
  [
    '1,a,b,2,\n',
    {},
    "line 2: the row has 5 fields, not 4; quote any cell that holds the delimiter, or set longRows: 'truncate'",
  ],
  [
    '1,"a,2,\n2,b,3,\n',
    {},
    `line 2, column 2 "item": the quote that opens here is never closed; close it, or set quotes: 'lenient' to read it as text`,
  ],
  [
    '1,"a,2,\n2,"b",3,\n',
    {},
    `line 2, column 2 "item": the quote that opens here is not closed: the next, on line 3, has text after it; close it, or set quotes: 'lenient' to read it as text`,
  ],
  [
    '1,"a"b,2,\n',
    {},
    `line 2, column 2 "item": text follows the closing quote; double the quotes inside the field, or set quotes: 'lenient' to read it as text`,
  ],
  [
    '1,"a\\"b",2,\n',
    {},
    `line 2, column 2 "item": a backslash stands before a quote in this field; if the file escapes quotes so, set escape: '\\\\'`,
  ],
  [
    '1,3" nail,2,\n',
    { quotes: 'strict' },
    'line 2, column 2 "item": a quote stands inside an unquoted field; put the field in quotes and double this one',
  ],
  ['1,\ud800,2,\n', {}, 'line 2, column 2 "item": the text holds half of a surrogate pair'],
])('%j', (rows, options, message) => expect(messageOf(HEADER + rows, options)).toBe(message));

test('a header error lists what was expected and found', () => {
  expect(messageOf('id;item;cost;shipped\n')).toBe(
    'line 1: the header lacks "price". Expected "id", "item", "price", "shipped"; found "id", "item", "cost", "shipped". Add what is missing, rename it with the columns option, or make its member optional',
  );
  expect(messageOf('1,a,2,\n')).toMatch(/^line 1: the header has no column of Order\..*set header: false$/);
  expect(messageOf('id,item,price,shipped,price\n')).toBe(
    'line 1, column 5: columns 3 and 5 both fit "price"; tell them apart with the columns or transformHeader option',
  );
  expect(errorOf(() => parse(handlers.object(), 'a,b,a\n')).code).toBe('DUPLICATE_COLUMN');
});

test('every record before an error is delivered, also in batches', () => {
  const text = `${ordersText}x,a,1,\n4,b,1,\n`;
  for (const iterable of [readRecords(Order, text), readRecords(Order, text).batches(10)]) {
    const seen: any[] = [];
    expect(() => {
      for (const item of iterable) seen.push(item);
    }).toThrow('line 4');
    expect(seen.flat().map(({ id }) => id)).toEqual([1, 2]);
  }
});

test('tryParse reports every bad cell of a row, in column order, and goes on', () => {
  const { records, errors } = tryParse(Order, 'price,item,id,shipped\nx,a,y,z\n1,b,2,\n');
  expect(records.map(({ id }) => id)).toEqual([2]);
  expect(errors.map(({ column, raw, record }) => [column, raw, record])).toEqual(
    [1, 3, 4].map((column) => [column, 'x,a,y,z', 1]),
  );
});

test('tryParse gives a header error too, but throws for a bad option', () => {
  expect(tryParse(Order, 'a,b\n')).toMatchObject({
    records: [],
    errors: [{ code: 'MISSING_COLUMN' }],
    errorCount: 1,
  });
  expect(() => tryParse(Order, '', { delimiter: '' })).toThrow(
    'option delimiter must be a string that is not empty',
  );
});

test('line numbers count CRLF, blank lines, annotations and breaks within quotes', () => {
  const text =
    '# note\r\nid,item,price,shipped\r\n\r\n1,"a\r\nb\nc\rd",1,\r\n# more\r\n  \r\n2,"e\nf",bad,\r\nbad,g,1,';
  for (const source of [text, [...text]]) {
    expect(
      tryParse(Order, source, { comment: '#' }).errors.map(({ line, record }) => [line, record]),
    ).toEqual([
      [11, 2],
      [12, 3],
    ]);
  }
});

test('an unclosed quote costs its own row only', () => {
  const { records, errors } = tryParse(Order, `${HEADER}1,"a,1,\n2,b,1,\n3,"c",1,\n4,"d,1,\n5,e,1,`);
  expect(records.map(({ id }) => id)).toEqual([2, 3, 5]);
  expect(errors.map(({ code, line }) => [code, line])).toEqual([
    ['UNCLOSED_QUOTE', 2],
    ['UNCLOSED_QUOTE', 5],
  ]);
});

test('stored errors are capped, and counted in full', () => {
  const result = tryParse(Order, HEADER + 'x,a,y,\n'.repeat(700));
  expect([result.errors.length, result.errorCount]).toEqual([1000, 1400]);
});

test('input in a message is short and cannot steer a terminal', () => {
  const cell = `\x1b[2J\u202e${'x'.repeat(5000)}`;
  const error = errorOf(() => parse(Order, `${HEADER}1,a,${cell},\n`));
  expect(error.message).toContain('"\\u001b[2J\\u202exxx');
  expect(error.message.length).toBeLessThan(160);
  expect(error.value).toBe(cell);
});

test("what a user's converter throws gets a position and stays as the cause", () => {
  const cause = new RangeError('too far');
  const parseCell = () => {
    throw cause;
  };
  const error = errorOf(() => parse(defineRecord({ a: { parse: parseCell, format: String } }), 'a\nx\n'));
  expect(error.message).toBe('line 2, column 1 "a": "x" was refused: too far');
  expect(error.cause).toBe(cause);
});

test('an error thrown by onError ends the reading', () => {
  const onError = (error) => {
    throw error;
  };
  expect(() => tryParse(Order, `${HEADER}x,a,1,\n`, { onError })).toThrow(TabularError);
});

describe('options', () => {
  test.each([
    [{ delimeter: ';' }, 'unknown option "delimeter"; did you mean delimiter?'],
    [{ header: 'yes' }, 'option header must be true or false or "skip"'],
    [{ delimiter: '"' }, 'options delimiter and quote contradict each other'],
    [{ delimiter: '\n' }, 'options delimiter and lineTerminator contradict each other'],
    [{ quote: null, quoting: 'always' }, 'options quote and quoting contradict each other'],
    [{ encoding: 'klingon' }, 'option encoding must be a WHATWG label, such as "windows-1252"'],
    [{ locale: 'xx-YY' }, 'option locale must be a known language tag, such as "de-DE"'],
    [{ limits: { columns: -1 } }, 'option limits.columns must be a whole number from 0'],
    [
      { columns: { cost: 'x' } },
      'option columns names "cost", but the members of Order are "id", "item", "price", "shipped"',
    ],
    [{ reuse: true }, 'option reuse cannot collect records: they would all be one object'],
  ])('%j', (options, message) => expect(messageOf(ordersText, options)).toBe(message));
});

describe('limits', () => {
  test.each([
    [
      { recordBytes: 24 },
      `${HEADER}1,${'a'.repeat(30)},1,\n`,
      'line 2: the record is longer than 24 bytes; raise limits.recordBytes if that is intended',
    ],
    [
      { recordBytes: 24 },
      `${HEADER}1,"a\n${'b\n'.repeat(30)}`,
      'line 2, column 2 "item": the quote that opens here is still open after 24 bytes; raise limits.recordBytes if that is intended',
    ],
    [
      { columns: 4 },
      `${HEADER}1,a,1,,\n`,
      'line 2: the record has more than 4 fields; raise limits.columns to read it',
    ],
    [
      {},
      `${HEADER.trim()},${'n'.repeat(4097)}\n`,
      'line 1, column 5: the name is longer than 4096 characters; raise limits.headerLength to read it',
    ],
  ])('%j stops the reading, also with onError', (limits, text, message) => {
    expect(messageOf(text, { limits, onError: () => {} })).toBe(message);
  });

  test('the default for columns is 65,536', () => {
    expect(parse(handlers.array(), ','.repeat(65535))[0]).toHaveLength(65536);
    expect(errorOf(() => parse(handlers.array(), ','.repeat(65536))).code).toBe('LIMIT_EXCEEDED');
  });

  test('an endless record is refused at 64 MiB', () => {
    let sent = 0;
    function* endless() {
      yield 'a,b\n1,"';
      for (const chunk = new Uint8Array(1 << 20).fill(120); ; sent++) yield chunk;
    }
    expect(errorOf(() => parse(handlers.array(), endless())).message).toMatch('67108864 bytes');
    expect(sent).toBeLessThan(66);
  });

  test('a huge field that arrives in small chunks is read whole', () => {
    const field = 'line, "quoted" é\n'.repeat(200_000);
    const [row] = parse(handlers.array(), chunksOf(bytesOf(`a,"${field.replaceAll('"', '""')}",b\n`), [37]));
    expect([row.length, row[1] === field]).toEqual([3, true]);
  });

  test('a bigint past its limit is a bad cell', () => {
    expect(
      messageOf('n\n123456\n', { limits: { bigintDigits: 5 } }, defineRecord({ n: converters.bigint })),
    ).toMatch('limits.bigintDigits');
  });
});

test.each([
  ['a title that is too long\n1,2\n', { skipLines: 1 }],
  ['# a comment that is,too long\na,b\n', { comment: '#' }],
])('the rest of a skipped line past the limit is not read as data: %j', (text, options) => {
  const limits = { recordBytes: 15 };
  const error = errorOf(() => parse(handlers.object(), text, { ...options, limits, name: 'a.csv' }));
  expect(error).toMatchObject({ code: 'LIMIT_EXCEEDED', source: 'a.csv', line: 1 });
});

test('what transformCell throws during a look-ahead is an error of its own cell, however the input is cut', () => {
  const text = `${HEADER}1,a,1.234,\n2,b,boom,\n3,c,1.5,\n`;
  const transformCell = (cell) => (cell === 'boom' ? JSON.parse(cell) : cell);
  for (const source of [text, chunksOf(text, [1])]) {
    const { records, errors } = tryParse(Order, source, { transformCell });
    expect(records.map(({ price }) => price)).toEqual([1.234, 1.5]);
    expect(errors).toMatchObject([{ code: 'INVALID_VALUE', line: 3, column: 3 }]);
  }
});

test.each(['transformCell', 'transformHeader'])('%s must give a string', (name) => {
  expect(messageOf(ordersText, { [name]: () => {} })).toContain(`${name} must give a string, not undefined`);
});

test('a path given as text gets its own advice', () => {
  expect(messageOf('data/orders.csv')).toContain('use file(path)');
});

test('UTF-16 without a mark is reported with the name of the source', () => {
  expect(messageOf(Buffer.from(ordersText, 'utf16le'), { name: 'a.csv' })).toMatch(
    /^a\.csv line 1: .*UTF-16/,
  );
});

test('a row of the greatest width may have two readings in every cell', () => {
  const [row] = parse(handlers.array(converters.float64), Array(65536).fill('1.234').join());
  expect([row.length, row[65535]]).toEqual([65536, 1.234]);
});

test('closing a reader ends a read that waits on a silent source', async () => {
  const source = { [Symbol.asyncIterator]: () => ({ next: () => new Promise<never>(() => {}) }) };
  const reader = readRecords(Order, source);
  const records = reader.toArray();
  await new Promise((resolve) => setImmediate(resolve));
  await reader.close();
  expect(await records).toEqual([]);
});

test('a line break within a title counts where only CRLF ends a record', () => {
  const text = `Orders\nof March\r\n${HEADER.trim()}\r\nx,a,1,\r\n`;
  expect(errorOf(() => parse(Order, text, { lineTerminator: '\r\n' })).line).toBe(4);
});

test('a source that was begun with await says so to a plain loop', async () => {
  const reader = readRecords(
    Order,
    Object.assign(later([ordersText]), { [Symbol.iterator]: () => [ordersText].values() }),
  );
  await reader.readHeaders();
  expect(errorOf(() => [...reader]).message).toContain('reading began with await');
  await reader.close();
});
