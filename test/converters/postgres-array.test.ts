import fc from 'fast-check';
import { converters, type TabularConverter } from 'tabulon';
import { failure, readColumn, SEEDED } from './outcome.js';

const { postgresArray, string, int32, float64 } = converters;
const texts = postgresArray(string, { nullable: true });
const matrix = postgresArray(postgresArray(int32));

test.each<[TabularConverter<any>, string, unknown[]]>([
  [texts, '{}', []],
  [texts, '{a,"b,c"}', ['a', 'b,c']],
  [texts, '{"",NULL,"NULL","null"," a","{}","\\"\\\\"}', ['', null, 'NULL', 'null', ' a', '{}', '"\\']],
  [postgresArray(float64), '{1,234,NaN}', [1, 234, NaN]],
  [postgresArray(converters.base64), '{"\\\\x00ff"}', [Uint8Array.of(0, 255)]],
  [postgresArray(converters.date), '{2024-01-31T00:00:00.000Z}', [new Date('2024-01-31')]],
  [postgresArray(converters.json()), '{"{\\"a\\":1}"}', [{ a: 1 }]],
  [
    matrix,
    '{{1,2},{3,4}}',
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [matrix, '{}', []],
])('reads and writes %#: %s', (converter, text, values) => {
  expect(converter.parse(text)).toEqual(values);
  expect(converter.format(values)).toBe(text);
});

test.each([
  [' { a b , "c" ,null } ', ['a b', 'c', null]],
  ['{a\\,b,\\NULL,c\\ ,\xa0}', ['a,b', 'NULL', 'c ', '\xa0']],
  ['[0:1]={a,b}', ['a', 'b']],
])('also reads %j', (text, values) => {
  expect(texts.parse(text)).toEqual(values);
});

test.each([
  '',
  'a',
  '{',
  '{a',
  '{a,}',
  '{,a}',
  '{a}}',
  '{a}b',
  '{"a}',
  '{"a"b}',
  '{a"b"}',
  '{a\\}',
  '{'.repeat(1e5),
])('malformed text %#', (text) =>
  expect(failure(() => texts.parse(text))).toMatch(/^INVALID_VALUE .* is not a PostgreSQL array/),
);

test('an item that does not fit is named', () => {
  expect(failure(() => postgresArray(int32).parse('{1,x}'))).toMatch(
    /^INVALID_VALUE item 2 of the array: "x"/,
  );
  expect(failure(() => postgresArray(string).parse('{NULL}'))).toMatch(
    /^EMPTY_VALUE item 1 .*nullable: true/,
  );
  expect(failure(() => texts.parse('{{a}}'))).toMatch('more dimensions');
  expect(failure(() => matrix.parse('{1}'))).toMatch('fewer dimensions');
  expect(readColumn(postgresArray(int32), ['{1}', '{1e10}', ''])).toEqual([
    [1],
    'OUT_OF_RANGE',
    'EMPTY_VALUE',
  ]);
});

test.each<[TabularConverter<any>, unknown]>([
  [postgresArray(string), [null]],
  [texts, 'a'],
  [texts, [1]],
  [matrix, [[1], [2, 3]]],
  [matrix, [[]]],
  [postgresArray(matrix), [[[1]], [[2, 3]]]],
])('a value that PostgreSQL cannot hold is refused: %#', (converter, value) => {
  expect(failure(() => converter.format(value))).toMatch(/^UNWRITABLE_VALUE/);
});

test('bad arguments', () => {
  expect(failure(() => postgresArray(1 as any))).toMatch(/^INVALID_OPTION/);
  expect(failure(() => postgresArray(matrix, { nullable: true }))).toMatch('innermost');
});

test('any texts read back', () => {
  const text = fc
    .array(fc.constantFrom(...'{},"\\ \n\xa0a', 'NULL'), { maxLength: 4 })
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(fc.array(fc.option(text)), (values) => {
      expect(texts.parse(texts.format(values))).toEqual(values);
    }),
    SEEDED,
  );
});
