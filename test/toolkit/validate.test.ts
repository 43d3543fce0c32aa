import { converters, defineRecord } from 'tabulon';
import { validate } from 'tabulon/validate';
import { bytesOf, chunksOf } from '../support/io.js';

const brief = ({ findings }) =>
  findings.map(({ code, line, column }) => [code, line, column].join(' ').trim());
const marked = ({ snippet: { text, start, end } }: any) => text.slice(start, end);

describe('structure', () => {
  test('a good file, with any line ends, has its counts and no finding', async () => {
    expect(await validate('a,b\r\n"1\n""2""",3\r4,5')).toEqual({
      valid: true,
      complete: true,
      rowCount: 2,
      columnCount: 2,
      errorCount: 0,
      warningCount: 0,
      headers: ['a', 'b'],
      findings: [],
      groups: [],
      milliseconds: expect.any(Number),
    });
  });

  test('each fault has its line, column and cell, however the input is cut', async () => {
    const text = 'a,b\n1\n\n1,2,3\n"x\ny",3" nail\n"x"y,2\n1,"open\n';
    const result = await validate(text);
    expect(brief(result)).toEqual([
      'SHORT_ROW 2 2',
      'EMPTY_ROW 3',
      'LONG_ROW 4 3',
      'INVALID_QUOTE 6 2',
      'INVALID_QUOTE 7 1',
      'UNCLOSED_QUOTE 8 2',
    ]);
    expect(result).toMatchObject({ valid: false, rowCount: 5, errorCount: 5, warningCount: 1 });
    const errors = result.findings.filter(({ severity }) => severity === 'error');
    expect(errors.map(marked)).toEqual(['', '3', '3" nail', '"x"y', '"open']);
    expect(errors.map(({ record }) => record)).toEqual([1, 2, 3, 4, 5]);
    expect((await validate(chunksOf(bytesOf(text), [1]))).findings).toEqual(result.findings);
  });

  test.each([
    ['', ['MISSING_HEADER'], false],
    ['a,"b\n', ['UNCLOSED_QUOTE 1 2'], false],
    ['a;b;c\n1;2;3\n', ['DETECTED_DIALECT'], true],
    ['a,a,\n1,2,3\n,,\n', ['DUPLICATE_COLUMN 1 2', 'UNNAMED_COLUMN 1 3', 'EMPTY_ROW 3'], true],
    [Uint8Array.of(97, 10, 99, 0xe9, 10), ['INVALID_ENCODING 2 1'], false],
  ])('%j', async (input, findings, valid) => {
    const result = await validate(input);
    expect([brief(result), result.valid]).toEqual([findings, valid]);
  });

  test('without a header, the first row sets the width', async () => {
    expect(brief(await validate('1,2\n3\n', { header: false }))).toEqual(['SHORT_ROW 2 2']);
  });

  test('a long line is cut around the cell', async () => {
    const { findings } = await validate(`a,b,c\n${'x'.repeat(500)},y"z,${'x'.repeat(500)}\n`);
    expect([marked(findings[0]), findings[0].snippet!.text.length]).toEqual(['y"z', 111]);
  });
});

describe('a profile', () => {
  const check = (field, cells) =>
    validate(`v\n${cells.map((cell) => `"${cell.replaceAll('"', '""')}"\n`).join('')}`, {
      profile: { fields: [{ name: 'v', ...field }] },
    });

  test.each<[object, string[], string[]]>([
    [{ type: 'integer' }, ['0', '-7', '+1', ' 2 ', '', '12345678901234567890'], ['1.0', '1e3', '-', 'x']],
    [{ type: 'number' }, ['1.5', '.5', '5.', '1E-3', 'NaN', '-INF'], ['1,5', '5%', '.', '0x1', '1.2.3']],
    [{ type: 'number', decimalChar: ',', groupChar: '.' }, ['1.234,5', '7'], ['1.5', '1,2,3']],
    [
      { type: 'number', bareNumber: false, constraints: { minimum: 1 } },
      ['€95', '95%', 'Rs.5'],
      ['-$5', '$.5', 'x'],
    ],
    [{ type: 'boolean' }, ['true', 'FALSE', '1'], ['yes', 'tRUE']],
    [{ type: 'boolean', trueValues: ['y'], constraints: { enum: [true] } }, ['y'], ['true', 'false']],
    [{ type: 'date' }, ['2024-02-29', '0099-01-01'], ['2023-02-29', '2024-1-1', '2024-01-01T00:00:00']],
    [
      { type: 'date', format: '%d/%m/%y', constraints: { maximum: '31/12/24' } },
      ['1/2/99'],
      ['01/01/25', '2/13/20'],
    ],
    [{ type: 'date', format: 'any' }, ['31 Jan 2024', '01/02/2024'], ['soon']],
    [{ type: 'time', format: '%I:%M %p', constraints: { minimum: '9:00 AM' } }, ['12:00 pm'], ['12:00 AM']],
    [
      { type: 'datetime', constraints: { exclusiveMaximum: '2024-01-01T00:00:00Z' } },
      ['2024-01-01T00:30:00+01:00', '2023-12-31T23:59:59.9999'],
      ['2024-01-01T00:00:00', '2023-01-01', '2023-01-01T24:01:00'],
    ],
    [{ type: 'year', constraints: { minimum: 2000 } }, ['2024'], ['1999', '24']],
    [{ type: 'yearmonth' }, ['2024-12'], ['2024-13']],
    [{ type: 'duration' }, ['P1Y', 'PT0.5S'], ['P', 'P1DT']],
    [{ type: 'string', format: 'email' }, ['a@b.org'], ['a@b', 'a b@c.org']],
    [{ type: 'string', format: 'uri' }, ['https://example.org'], ['example']],
    [{ type: 'object', constraints: { unique: true } }, ['{"a":1,"b":2}'], ['[]', '{', '{"b":2, "a":1}']],
    [{ type: 'list', itemType: 'integer', constraints: { maxLength: 2 } }, ['1, 2'], ['1,x', '1,2,3']],
    [{ type: 'geopoint' }, ['10.7, 59.9'], ['10', '0, 91']],
    [{ constraints: { minLength: 2, maxLength: 2 } }, ['ab', '😀😀', ''], ['😀', 'abc']],
    [{ constraints: { pattern: 'a|\\d\\-\\p{L}' } }, ['a', '1-é'], ['ab', 'x1-é']],
    [{ type: 'number', constraints: { enum: [0.3, '2'] } }, ['0.30', '2.0'], ['3']],
    [{ type: 'integer', categories: [{ value: 1, label: 'one' }] }, ['1'], ['2']],
    [
      { type: 'integer', constraints: { unique: true } },
      ['1', '', '', '9007199254740992', '9007199254740993'],
      ['01'],
    ],
    [{ missingValues: ['-'], constraints: { required: true } }, ['', 'x'], ['-']],
  ])('%j', async (field, good, bad) => {
    const { findings } = await check(field, [...good, ...bad]);
    expect(findings.map(({ value }) => value)).toEqual(bad);
  });

  test('findings are in plain words', async () => {
    const constraints = { required: true, minimum: 1, unique: true };
    const { findings } = await check({ type: 'integer', constraints }, ['x', '', '0', '5', '5']);
    expect(findings.map(({ kind, message }) => `${kind}: ${message}`)).toEqual([
      'content: "x" is not a whole number.',
      'content: This cell needs a value.',
      'content: "0" must be at least 1.',
      'content: "5" is also on line 5, but each row needs a value of its own here.',
    ]);
  });

  test.each([
    ['exact', 'b,a', ['COLUMN_ORDER 1 1']],
    ['exact', 'a,x', ['HEADER_MISMATCH 1 2']],
    ['exact', 'a,b,c', ['UNKNOWN_COLUMNS 1 3']],
    ['equal', 'b,a', []],
    ['equal', 'B,a', ['HEADER_MISMATCH 1 1']],
    ['subset', 'c,b,a', []],
    ['subset', 'a,c', ['MISSING_COLUMN 1']],
    ['superset', 'b', []],
    ['superset', 'b,c', ['UNKNOWN_COLUMNS 1 2']],
    ['partial', 'b,c', []],
    ['partial', 'c', ['MISSING_COLUMN 1']],
  ])('fieldsMatch %s, header %s', async (fieldsMatch, header, expected) => {
    const profile = { fields: [{ name: 'a' }, { name: 'b' }], fieldsMatch };
    expect(brief(await validate(header, { profile }))).toEqual(expected);
  });

  test('a primary key is required and unique as a whole', async () => {
    const profile = { fields: [{ name: 'a' }, { name: 'b' }], primaryKey: ['a', 'b'] };
    const result = await validate('a,b\n1,1\n1,2\n1,1\n1,\n', { profile });
    expect(brief(result)).toEqual(['DUPLICATE_VALUE 4 1', 'EMPTY_VALUE 5 2']);
  });

  test('what is not supported is named', async () => {
    const fields = [
      { name: 'a', title: 'A', type: 'geojson', required: true },
      { name: 'b', type: 'date', format: '%j', constraints: { maxLenght: 3 } },
    ];
    const { findings } = await validate('a,b\n', { profile: { fields, foreignKeys: [] } });
    expect(
      findings.map(({ message }) => message.replace(' is not supported, and was not checked.', '')),
    ).toEqual([
      '"type": "geojson" in field "a"',
      '"required" in field "a"',
      '"format": "%j" in field "b"',
      '"maxLenght" in the constraints of field "b"',
      '"foreignKeys" in the profile',
    ]);
  });

  test.each<[any, RegExp]>([
    [null, /must be a JSON object/],
    [{}, /"fields" in the profile must list/],
    [{ fields: [{}] }, /"name" in field 1 is missing/],
    [{ fields: [{ name: 'a', type: 'int' }] }, /is "int", but must be one of/],
    [{ fields: [{ name: 'a', constraints: { pattern: 'a)|(b' } }] }, /not a regular expression/],
    [
      { fields: [{ name: 'a', type: 'date', constraints: { minimum: 'May' } }] },
      /"May", which is not a date/,
    ],
    [{ fields: [{ name: 'a' }], primaryKey: 'b' }, /"b", which is not a field/],
  ])('%j is refused', async (profile, message) => {
    await expect(validate('a\n', { profile })).rejects.toMatchObject({
      code: 'INVALID_PROFILE',
      message: expect.stringMatching(message),
    });
  });

  test('stored findings are capped, while counts and groups stay true', async () => {
    const profile = { fields: ['a', 'b'].map((name) => ({ name, type: 'integer' })) };
    const result = await validate(`a,b\n${'x,1\n'.repeat(5000)}1,y\n`, { profile });
    expect([result.errorCount, result.findings.length]).toEqual([5001, 1000]);
    expect(result.groups.map(({ count, examples }) => [count, examples.map(({ line }) => line)])).toEqual([
      [5000, [2, 3, 4]],
      [1, [5002]],
    ]);
  });
});

describe('a record type', () => {
  const type = defineRecord({ id: converters.int32, day: converters.date }, { delimiter: ';' });

  test('gives its errors without advice for programmers', async () => {
    const result = await validate('id;day\n1;2024-01-31\nNA;\n2\n', { type });
    expect(result).toMatchObject({ rowCount: 3, columnCount: 2, errorCount: 3 });
    expect(result.findings.map(({ message }) => message)).toEqual([
      '"NA" is not an integer.',
      'This cell needs a value.',
      'This row has 1 cell, but should have 2. Add the missing ones, even if they are empty.',
    ]);
  });

  test('stops at a header that it cannot read', async () => {
    expect(await validate('id\n1\n', { type })).toMatchObject({
      valid: false,
      complete: false,
      findings: [{ message: 'The header lacks "day". Expected "id", "day"; found "id".' }],
    });
  });
});

test('a failing source and a misplaced option throw', async () => {
  async function* broken() {
    yield 'a\n';
    throw new Error('lost');
  }
  await expect(validate(broken())).rejects.toThrow('lost');
  await expect(validate('a', { onError() {} } as any)).rejects.toMatchObject({ code: 'INVALID_OPTION' });
});

test('a bare comma in a table of one column is a cell too many, unless the delimiter is named', async () => {
  const text = 'name\nSmith, John\nDoe\n"Poe, Edgar"\n';
  expect(brief(await validate(text))).toEqual(['LONG_ROW 2 2']);
  expect((await validate(text, { header: false })).valid).toBe(false);
  expect((await validate(text, { delimiter: ';' })).valid).toBe(true);
  expect((await validate(`sep=;\n${text}`)).valid).toBe(true);
});

test('a large number is one value however it is spelled', async () => {
  const profile = { fields: [{ name: 'a', type: 'number', constraints: { unique: true, enum: [1e20] } }] };
  const result = await validate('a\n1e20\n100000000000000000000\n', { profile });
  expect(brief(result)).toEqual(['DUPLICATE_VALUE 3 1']);
});
