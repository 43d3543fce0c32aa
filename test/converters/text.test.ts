import fc from 'fast-check';
import { converters } from 'tabulon';
import { failure, inLocale, readColumn, SEEDED } from './outcome.js';

const {
  base16,
  base64,
  boolean,
  booleanOf,
  char,
  codePoint,
  enumOf,
  float64,
  int32,
  json,
  list,
  oneOf,
  string,
  url,
  uuid,
} = converters;
const ID = '123e4567-e89b-12d3-a456-426614174000';
const german = booleanOf({ true: ['ja', 'x'], false: ['nein'] });
enum Level {
  Low = 1,
  High = 2,
}
enum Swapped {
  A = 'B',
  B = 'A',
}

test.each<[any, string, unknown, string]>([
  [string, ' a ', ' a ', ' a '],
  [char, ' ', ' ', ' '],
  [codePoint, '😀', 0x1f600, '😀'],
  [boolean, ' YES', true, 'true'],
  [boolean, '0', false, 'false'],
  [german, 'X', true, 'ja'],
  [uuid, `{${ID.toUpperCase()}}`, ID, ID],
  [uuid, ID.replaceAll('-', ''), ID, ID],
  [url, 'HTTPS://example.com', new URL('https://example.com/'), 'https://example.com/'],
  [base16, '0x00FF', Uint8Array.of(0, 255), '00ff'],
  [base64, '-_8', Uint8Array.of(251, 255), '+/8='],
  [
    json(),
    '{"a": ["9007199254740993\\"", 1.5]}',
    { a: ['9007199254740993"', 1.5] },
    '{"a":["9007199254740993\\"",1.5]}',
  ],
  [enumOf(Level), 'high', Level.High, '2'],
  [enumOf(Level), '1.0', Level.Low, '1'],
  [enumOf(Swapped), 'a', Swapped.B, 'A'],
  [oneOf(['m', 'M']), 'M', 'M', 'M'],
  [oneOf(['open', 3n, false]), 'FALSE', false, 'false'],
  [oneOf([0, 1]), '0', 0, '0'],
  [list(int32), '1; 2 ;3', [1, 2, 3], '1;2;3'],
  [list(string), 'a;;"b;c" ;3" nail', ['a', '', 'b;c', '3" nail'], 'a;"";"b;c";3" nail'],
  [list(string), '', [], ''],
  [list(float64), '1.234;7,25', [1234, 7.25], '1234;7.25'],
])('case %# is read and written', (converter, text, value, written) => {
  expect(converter.parse(text)).toEqual(value);
  expect(converter.format(value)).toBe(written);
});

test.each<[any, string, string]>([
  [char, 'ab', 'INVALID_VALUE "ab" is not one character'],
  [char, '😀', 'INVALID_VALUE "😀" is not one UTF-16 unit; use converters.codePoint or a string'],
  [
    boolean,
    'ja',
    'INVALID_VALUE "ja" is not true/false, yes/no or 1/0; for other words use converters.booleanOf',
  ],
  [german, 'true', 'INVALID_VALUE "true" is not one of "ja", "x", "nein"'],
  [uuid, '123e4567', 'INVALID_VALUE "123e4567" is not a UUID'],
  [url, 'example.com', 'INVALID_VALUE "example.com" is not a URL; it needs a scheme, such as https://'],
  [url, 'https://a/\nb', 'INVALID_VALUE "https://a/\\nb" is not a URL; it holds a tab or a line break'],
  [base16, 'ab0', 'INVALID_VALUE "ab0" is not base16; each byte is two of the digits 0-9 and a-f'],
  ...['A', 'QR==', 'QQ=', 'Q Q==', '+_8=', '===='].map((text): [any, string, string] => [
    base64,
    text,
    `INVALID_VALUE "${text}" is not base64`,
  ]),
  [json(), '{a}', 'INVALID_VALUE "{a}" is not JSON'],
  [
    json(),
    '[9007199254740993]',
    'OUT_OF_RANGE "[9007199254740993]" holds "9007199254740993", which a number cannot hold; put it in quotes',
  ],
  [enumOf(Level), '3', 'INVALID_VALUE "3" is not one of "1", "2", "Low", "High"'],
  [oneOf(['mb', 'MB']), 'Mb', 'AMBIGUOUS_VALUE "Mb" may be any of "mb", "MB"; write it in the exact case'],
  [list(int32), '1;x', 'INVALID_VALUE item 2 of the list: "x" is not an integer'],
  [list(int32), '1;;2', 'INVALID_VALUE "1;;2" has nothing as item 2'],
  [
    list(string),
    '"a;b',
    'INVALID_VALUE ""a;b" is not a list; an item in quotes must end with its closing quote',
  ],
])('bad cell %# is explained', (converter, text, message) =>
  expect(failure(() => converter.parse(text))).toBe(message),
);

const cycle: unknown[] = [];
cycle.push(cycle);

test.each<[any, unknown]>([
  [string, 1],
  [char, 'ab'],
  [char, '\ud83d'],
  [codePoint, 0xd800],
  [boolean, 1],
  [german, 'ja'],
  [uuid, 'x'],
  [url, 'https://a/'],
  [base64, [1]],
  [enumOf(Level), 'Low'],
  [oneOf([1]), '1'],
  [list(string), 'a'],
  [list(string), [null]],
  [list(int32), [0.5]],
  ...[NaN, [undefined], { a: new Map() }, { a: () => 1 }, 1n, [new Date(NaN)], cycle].map(
    (value): [any, unknown] => [json(), value],
  ),
])('bad value %# is not written', (converter, value) => {
  expect(failure(() => converter.format(value))).toMatch(/^UNWRITABLE_VALUE/);
});

test.each<() => unknown>([
  () => booleanOf({ true: ['a'], false: ['A'] }),
  () => booleanOf({ true: [], false: ['n'] }),
  () => oneOf([]),
  () => oneOf([1, '1']),
  () => enumOf(['a'] as any),
  () => list(undefined as any),
  () => list(string, { separator: '' }),
  () => list(string, { delimiter: ',' } as any),
  () => converters.decimalOf(undefined as any),
  () => converters.temporal({} as any),
])('bad argument %# is refused', (make) => expect(failure(make)).toMatch(/^INVALID_OPTION converters\./));

test('base16 and base64 agree with Buffer', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      for (const [converter, encoding] of [
        [base16, 'hex'],
        [base64, 'base64'],
      ] as const) {
        const text = Buffer.from(bytes).toString(encoding);
        expect([converter.format(bytes), converter.parse(text)]).toEqual([text, bytes]);
      }
    }),
    SEEDED,
  );
});

describe('list', () => {
  test('round-trips any items under any separator, nested too', () => {
    const texts = fc.string({ unit: fc.constantFrom('a', ';', '"', ' ', '|', '\n'), maxLength: 4 });
    const separators = fc.constantFrom(';', ' ', '; ', ' ;', '||', 'a;a', '\n');
    fc.assert(
      fc.property(
        fc.array(fc.array(texts, { maxLength: 3 }), { maxLength: 3 }),
        separators,
        separators,
        (value, inner, outer) => {
          const converter = list(list(string, { separator: inner }), { separator: outer });
          expect(converter.parse(converter.format(value))).toEqual(value);
        },
      ),
      { ...SEEDED, numRuns: 3000 },
    );
  });

  test('quotes a decimal comma that is also the separator', () => {
    expect(list(float64, { separator: ',' }).format([1.5, 2], inLocale('de-DE'))).toBe('"1,5",2');
  });

  test('takes evidence from items, never from a whole cell', () => {
    expect(readColumn(list(float64, { separator: ',' }), ['1.234', '1,5'])).toEqual([[1.234], [1, 5]]);
    expect(readColumn(list(float64), ['1.234;2', '3;1,5'])).toEqual([
      [1234, 2],
      [3, 1.5],
    ]);
    expect(readColumn(list(float64), ['1.234;2', '3;1,5', '1.5'])).toEqual([
      'AMBIGUOUS_VALUE',
      [3, 1.5],
      'INCONSISTENT_COLUMN',
    ]);
    expect(failure(() => list(float64).parse('1.5;2,5'))).toMatch(/^INCONSISTENT_COLUMN item 2/);
  });
});

describe('a huge cell', () => {
  const all = [
    float64,
    converters.float32,
    int32,
    converters.bigint,
    converters.decimal,
    converters.date,
    boolean,
    uuid,
    base16,
    base64,
    json(),
  ];
  // A pattern that backtracks would not finish on these.
  test.each([
    ['', '1'],
    ['1', '0'],
    ['0.', '0'],
    ['1', ',000'],
    ['1', ',00'],
    ['1', ' '],
    ['1e', '9'],
    ['2024-01-31 08:00:00.', '1'],
    ['#', 'a'],
    ['', '#'],
    ['', '='],
  ])('of %j and many %j is refused with a short message', (start, unit) => {
    const text = `${start}${unit.repeat(1_000_000)}~`;
    for (const converter of all) expect(failure(() => converter.parse(text)).length).toBeLessThan(250);
  });

  test('of digits is read exactly', () => {
    expect(float64.parse(`0.${'0'.repeat(1_000_000)}1e1000001`)).toBe(1);
    expect(int32.parse(`1.${'0'.repeat(1_000_000)}`)).toBe(1);
  });
});
