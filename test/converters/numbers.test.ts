import Big from 'big.js';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { converters } from 'tabulon';
import { failure, inLocale, readColumn, SEEDED } from './outcome.js';

const { bigint, decimal, decimalOf, float16, float32, float64, int32 } = converters;
const LOCALES = ['en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN', 'sv-SE', 'ar-EG', 'fa-IR', 'ja-JP'];
const anyLocale = fc.constantFrom(undefined, ...LOCALES.map(inLocale));

describe('float64', () => {
  test.each<[string, number]>([
    ['-0', -0],
    [' +12 ', 12],
    ['007', 7],
    ['.5', 0.5],
    ['5.', 5],
    ['1.2505E+03', 1250.5],
    ['1,5e3', 1500],
    ['7,25', 7.25],
    ['1.234,56', 1234.56],
    ['1,234.56', 1234.56],
    ['1 234,5', 1234.5],
    ['1\u202f234\u00a0567', 1234567],
    ['1’234.5', 1234.5],
    ['1,234,567', 1234567],
    ['1.234.567', 1234567],
    ['12,34,567.5', 1234567.5],
    ['1.234', 1.234],
    ['0,234', 0.234],
    ['1234,567', 1234.567],
    ['−3', -3],
    ['１２５０．５', 1250.5],
    ['1.1%', 0.011],
    ['12,5 %', 0.125],
    ['7‰', 0.007],
    ['nan', NaN],
    ['INF', Infinity],
    ['-Infinity', -Infinity],
    ['9007199254740992', 2 ** 53],
    ['1000000000000000000000', 1e21],
    ['1e-999', 0],
    [`0e${'9'.repeat(400)}`, 0],
  ])('reads %s', (text, value) => expect(float64.parse(text)).toBe(value));

  test.each([
    '12 kg',
    '0x1F',
    '1_000',
    '$5',
    '1e',
    'e5',
    '.',
    '-',
    '--1',
    '- 1',
    '1 2',
    '1,23,4',
    '1.2.3',
    '1.23.456',
    '5,',
    '12 34 567',
    '1,234 567',
    '0,123,456',
    '1,234.5e3',
    '1 e5',
    '10²',
    '1\n234',
    '(5)',
    '5-',
    '1%%',
    '',
  ])('refuses %j', (text) =>
    expect(failure(() => float64.parse(text))).toMatch(/^INVALID_VALUE .* is not a number/),
  );

  test.each([
    ['12 kg', 'INVALID_VALUE "12 kg" is not a number'],
    ['n/a', 'INVALID_VALUE "n/a" is not a number; if it means no value, list it in `nullValues`'],
    [
      '#DIV/0!',
      'INVALID_VALUE "#DIV/0!" is a spreadsheet\'s error value, not a number; mend the formula, or list it in `nullValues`',
    ],
    ['#####', 'INVALID_VALUE "#####" is a spreadsheet\'s mark for a narrow column, not a number'],
    ['1e999', 'OUT_OF_RANGE "1e999" is too large for a 64-bit float'],
    [
      '9007199254740993',
      'OUT_OF_RANGE "9007199254740993" has more digits than a number can hold; use a bigint or a string',
    ],
    [
      '1,234',
      "AMBIGUOUS_VALUE \"1,234\" may have a decimal sign or a thousands sign, and its column does not show which; set `locale`, such as 'en-US' or 'de-DE'",
    ],
  ])('explains %s', (text, message) => expect(failure(() => float64.parse(text))).toBe(message));

  test.each<[string, string, number]>([
    ['en-US', '1,234', 1234],
    ['de-DE', '1,234', 1.234],
    ['de-DE', '1.234', 1234],
    ['fr-FR', '1 234,5', 1234.5],
    ['de-CH', "1'234.5", 1234.5],
    ['en-IN', '1,23,456', 123456],
  ])('in %s reads %s', (locale, text, value) => expect(float64.parse(text, inLocale(locale))).toBe(value));

  test.each([
    ['de-DE', '1.5'],
    ['en-US', '7,25'],
    ['fr-FR', '1.234'],
  ])('in %s refuses %s', (locale, text) => {
    expect(failure(() => float64.parse(text, inLocale(locale)))).toBe(
      `INVALID_VALUE "${text}" is not a number in the \`locale\` ${locale}`,
    );
  });

  test('round-trips every double in every locale', () => {
    fc.assert(
      fc.property(fc.double(), anyLocale, (value, context) => {
        expect(float64.parse(float64.format(value, context), context)).toBe(value);
      }),
      SEEDED,
    );
  });

  test('equals Number to the bit', () => {
    fc.assert(
      fc.property(fc.stringMatching(/^-?\d{1,30}\.\d{1,30}(e-?\d{1,2})?$/), (text) => {
        expect([float64.parse(text), float64.parse(` ${text}`)]).toEqual([Number(text), Number(text)]);
      }),
      SEEDED,
    );
  });
});

describe('the decimal sign of a column', () => {
  test.each<[string[], unknown[]]>([
    [
      ['1,234', '7,25'],
      [1.234, 7.25],
    ],
    [
      ['1,234', '19.99'],
      [1234, 19.99],
    ],
    [
      ['1.234', '7,25'],
      [1234, 7.25],
    ],
    [
      ['1.234.567', '-1,234%'],
      [1234567, -0.01234],
    ],
    [
      ['1.234', '12'],
      [1.234, 12],
    ],
    [
      ['1,234', '12', '1.234'],
      ['AMBIGUOUS_VALUE', 12, 1.234],
    ],
    [
      ['19.99', '7,25'],
      [19.99, 'INCONSISTENT_COLUMN'],
    ],
    [
      ['7,25', '19.99'],
      [7.25, 'INCONSISTENT_COLUMN'],
    ],
  ])('%j', (cells, values) => expect(readColumn(float64, cells)).toEqual(values));

  test('holds for integers and decimals', () => {
    expect(readColumn(int32, ['1,500', '1,000,000'])).toEqual([1500, 1e6]);
    expect(readColumn(bigint, ['1.500', '3,0'])).toEqual([1500n, 3n]);
    expect(readColumn(decimal, ['1.500', '0,50'])).toEqual(['1500', '0.50']);
  });

  test('a cell shows the sign that it holds, and only one shape asks', () => {
    fc.assert(
      fc.property(fc.stringMatching(/^-?[019]{0,4}([., ][019]{0,4}){0,2}(e1)?%?$/), (text) => {
        const context = { locale: undefined, show: jest.fn(() => true), settle: jest.fn(() => '.') };
        try {
          float64.parse(text, context);
        } catch {
          // A refused cell must not have shown anything either.
        }
        const shown = context.show.mock.calls.map((call: any[]) => call[1]);
        if (/^-?\d+[.,](\d\d?|\d{4})$/.test(text)) expect(shown).toEqual([text.match(/[.,]/)![0]]);
        if (!/[.,]/.test(text) || context.settle.mock.calls.length) expect(shown).toEqual([]);
        expect(context.settle.mock.calls.length > 0).toBe(
          /^-?[1-9]\d{0,2}[.,]\d{3}( ?%)?$/.test(text.trim()),
        );
      }),
      { ...SEEDED, numRuns: 3000 },
    );
  });
});

describe('integers', () => {
  test.each([
    ['int8', -128n, 127n],
    ['int16', -32768n, 32767n],
    ['int32', -(2n ** 31n), 2n ** 31n - 1n],
    ['uint8', 0n, 255n],
    ['uint16', 0n, 65535n],
    ['uint32', 0n, 2n ** 32n - 1n],
    ['int64', -(2n ** 63n), 2n ** 63n - 1n],
    ['uint64', 0n, 2n ** 64n - 1n],
    ['int128', -(2n ** 127n), 2n ** 127n - 1n],
    ['uint128', 0n, 2n ** 128n - 1n],
  ])('%s has its exact range', (name, min, max) => {
    const converter = converters[name];
    const cast = max < 2n ** 32n ? Number : BigInt;
    for (const edge of [min, max]) {
      expect([converter.parse(`${edge}`), converter.parse(`${edge}.0`)]).toEqual([cast(edge), cast(edge)]);
      expect(converter.format(cast(edge))).toBe(`${edge}`);
    }
    for (const text of [`${min - 1n}`, `${max + 1n}`, '1e999999999']) {
      expect(failure(() => converter.parse(text))).toBe(
        `OUT_OF_RANGE "${text}" is outside the range ${min} to ${max}`,
      );
    }
    expect(failure(() => converter.format(cast(max + 1n)))).toMatch(/^UNWRITABLE_VALUE/);
  });

  test.each<[string, number]>([
    ['12.0', 12],
    ['1.2e1', 12],
    ['1200%', 12],
    ['-0', 0],
    ['-0.0', 0],
    ['1 500', 1500],
  ])('reads %s', (text, value) => expect(int32.parse(text)).toBe(value));

  test.each([
    ['6.7', 'INVALID_VALUE "6.7" is not an integer'],
    ['1.00000000000000000001', 'INVALID_VALUE "1.00000000000000000001" is not an integer'],
    ['NaN', 'INVALID_VALUE "NaN" is not an integer'],
    ['1.500', 'INVALID_VALUE "1.500" is not an integer; if it has a thousands sign, set `locale`'],
  ])('refuses %s', (text, message) => expect(failure(() => int32.parse(text))).toBe(message));

  test('refuses to write a fraction or another type', () => {
    expect(failure(() => converters.uint8.format(6.7))).toBe(
      'UNWRITABLE_VALUE the number 6.7 is not an integer from 0 to 255',
    );
    expect(failure(() => bigint.format(1 as any))).toBe('UNWRITABLE_VALUE the number 1 is not a bigint');
    expect(failure(() => float64.format('1' as any))).toBe('UNWRITABLE_VALUE the string "1" is not a number');
  });

  test('bounds the digits of a bigint', () => {
    expect(bigint.parse('1e4095')).toBe(10n ** 4095n);
    expect(failure(() => bigint.parse('1e4096'))).toBe(
      'LIMIT_EXCEEDED "1e4096" has more than 4096 digits; raise `limits.bigintDigits`',
    );
    expect(failure(() => bigint.format(10n ** 4096n))).toMatch(/^LIMIT_EXCEEDED/);
    expect(failure(() => bigint.parse('1234', { locale: undefined, maxDigits: 3 } as any))).toMatch(
      /than 3 digits/,
    );
  });
});

describe('narrow floats', () => {
  const half = (bits: number): number =>
    bits < 1024 ? bits * 2 ** -24 : (1024 + (bits & 1023)) * 2 ** ((bits >> 10) - 25);
  const single = (bits: number): number => new Float32Array(Uint32Array.of(bits).buffer)[0];
  const Exact = Decimal.clone({ precision: 400 });
  const exactly = (value: number): Decimal =>
    new Exact(BigInt(value * 2 ** 150).toString()).div(new Exact(2).pow(150));

  test.each([
    ['float16', float16, half, 0x7bfe],
    ['float32', float32, single, 0x7f7ffffe],
  ] as const)('%s rounds once, with ties to even', (_, converter, fromBits, max) => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max }), (bits) => {
        const [low, high] = [fromBits(bits), fromBits(bits + 1)];
        const middle = exactly((low + high) / 2);
        expect(converter.parse(middle.toExponential())).toBe(bits % 2 ? high : low);
        expect(converter.parse(middle.plus('1e-300').toExponential())).toBe(high);
        expect(converter.parse(middle.minus('1e-300').neg().toExponential())).toBe(-low);
        expect(converter.parse(converter.format(high))).toBe(high);
      }),
      SEEDED,
    );
  });

  test('write their shortest form', () => {
    expect([Math.fround(0.1), 0.1, -0, NaN, -Infinity].map((value) => float32.format(value))).toEqual([
      '0.1',
      '0.1',
      '-0',
      'NaN',
      '-Infinity',
    ]);
  });

  test('refuse what would overflow', () => {
    expect(float16.parse('65519.99999999999999999')).toBe(65504);
    expect(failure(() => float16.parse('65520'))).toBe(
      'OUT_OF_RANGE "65520" is too large for a 16-bit float',
    );
    expect(failure(() => float32.format(1e39))).toBe(
      'UNWRITABLE_VALUE the number 1e+39 is not within the range of a 32-bit float',
    );
  });
});

describe('decimals', () => {
  test.each([
    ['1.234,50', '1234.50'],
    ['+007.10', '7.10'],
    ['1.5e3', '1500'],
    ['15e-4', '0.0015'],
    ['-.5', '-0.5'],
    ['-0.0', '0.0'],
    ['12.5%', '0.125'],
    ['0e99999', '0'],
    ['0.1000000000000000000000000000001', '0.1000000000000000000000000000001'],
  ])('%s is %s', (text, value) => expect(decimal.parse(text)).toBe(value));

  test('refuse what is not exact, or would expand', () => {
    expect(failure(() => decimal.parse('1e-999999999'))).toMatch(/^LIMIT_EXCEEDED/);
    for (const value of [0.1, '1,5', 'NaN', ''])
      expect(failure(() => decimal.format(value as string))).toMatch(/^UNWRITABLE/);
    for (const value of [0.1, new Decimal(NaN)])
      expect(failure(() => decimalOf(Decimal).format(value as Decimal))).toMatch(/^UNWRITABLE/);
  });

  test.each([
    ['big.js', Big],
    ['decimal.js', Decimal],
  ])('round-trip through %s', (_, type: any) => {
    const converter = decimalOf<Big>(type);
    fc.assert(
      fc.property(fc.stringMatching(/^-?\d{1,40}\.\d{1,40}e-?\d{1,2}$/), anyLocale, (text, context) => {
        expect(converter.parse(converter.format(new type(text), context), context).eq(text)).toBe(true);
      }),
      SEEDED,
    );
  });
});
