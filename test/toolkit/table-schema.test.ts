import { handlers, stringify } from 'tabulon';
import { validate } from 'tabulon/validate';

/** The findings for each cell of one column, as their codes. */
async function codesOf(field: object, cells: readonly string[]): Promise<string[]> {
  const text = stringify(handlers.array(), [['n', 'a'], ...cells.map((cell, at) => [`${at}`, cell])]);
  const { findings } = await validate(text, {
    profile: { fields: [{ name: 'n' }, { name: 'a', ...field }] },
  });
  expect(findings.filter(({ record }) => !record)).toEqual([]);
  return cells.map((_, at) => findings.flatMap(({ record, code }) => (record === at + 1 ? code : [])).join());
}

async function expectVerdicts(field: object, good: string[], bad: string[], code: string): Promise<void> {
  expect(await codesOf(field, [...good, ...bad])).toEqual([...good.map(() => ''), ...bad.map(() => code)]);
}

describe("patterns are XML Schema's", () => {
  test.each([
    ['\\w+', ['Müller', '東京', 'e\u0301', '1+€'], ['a b', 'a-b', 'a_b']],
    ['[\\w-.]+', ['ü-1.x'], ['a,b']],
    ['[^\\w]\\W', ['- '], ['ü ', ' ü']],
    ['\\d\\D', ['٣x', '1-'], ['1٣', '²x']],
    ['a\\sb', ['a b', 'a\tb', 'a\nb'], ['a\xa0b', 'a\fb']],
    ['[\\S]+', ['a\xa0b', '😀'], ['a b']],
    ['a.b', ['a\u2028b', 'a😀b'], ['a\nb', 'a\rb']],
    ['\\i\\c*', ['_a-1.b', 'é:x'], ['1a', '-a', 'a b']],
    ['\\I[\\C]', ['1 '], ['a ', '11']],
    ['[a-z-[aeiou]]+', ['xyz'], ['xaz', 'X']],
    ['[a-z-[b-y-[m]]]{2}', ['am', 'zz'], ['ab']],
    ['[^0-9-[x]]', ['a'], ['x', '1']],
    ['[\\w-[\\d]]+', ['aü'], ['a1']],
    ['[+-]\\[[a\\-c]\\]', ['+[-]', '-[c]'], ['+[b]']],
    ['\\p{IsBasicLatin}\\P{IsBasicLatin}[\\p{IsGreek}\\p{Lu}]', ['aéβ', '1üA'], ['aaβ', 'éüA', 'aéb']],
    ['US$\\d+^2', ['US$5^2'], ['US52']],
    ['($|€)\\d', ['$5', '€5'], ['5']],
    ['^a.*$|^b$', ['apple', 'b'], ['^apple', 'b$']],
    ['(^a$)|(?:b)(?!x)c\\u0041', ['a', 'bcA'], ['bxA']],
    ['\\\\w', ['\\w'], ['\\a']],
  ])('%s', (pattern, good, bad) =>
    expectVerdicts({ constraints: { pattern } }, good, bad, 'PATTERN_MISMATCH'),
  );

  test('a block that is not known is a warning, and an open class an error', async () => {
    const run = (pattern: string) =>
      validate('a\nx\n', { profile: { fields: [{ name: 'a', constraints: { pattern } }] } });
    expect((await run('\\p{IsOgham}')).findings).toMatchObject([{ code: 'UNSUPPORTED_PROFILE' }]);
    await expect(run('[a-')).rejects.toMatchObject({ code: 'INVALID_PROFILE' });
  });
});

describe('JSON values in a profile', () => {
  test('a year is bounded by any integer', async () => {
    const field = { type: 'year', constraints: { minimum: 0, exclusiveMaximum: 999 } };
    await expectVerdicts(field, ['0000', '0998'], ['-0001', '0999'], 'OUT_OF_RANGE');
    await expectVerdicts({ type: 'year', constraints: { maximum: 10000 } }, ['9999'], [], '');
  });

  test.each([
    [{ type: 'year' }, [800, '2024'], ['0800', '2024'], ['0801']],
    [{ type: 'list' }, [['a', 'b'], ['c,d'], 'e,f'], ['a,b', 'e,f'], ['b,a', 'c,d', 'a']],
    [{ type: 'list', itemType: 'number', delimiter: ';' }, [[1, '2.5']], ['1.0; 2.50'], ['1;2']],
    [{ type: 'list', itemType: 'boolean' }, [[true, false]], ['1,FALSE'], ['0,0']],
    [{ type: 'list', itemType: 'date' }, [['2024-01-31']], ['2024-01-31'], ['2024-01-30']],
    [{ type: 'boolean', trueValues: ['y'], falseValues: ['n'] }, [true], ['y'], ['n']],
    [{ type: 'geopoint' }, [[10, 59.5], { lon: 1, lat: 2 }], ['10.0, 59.5', '1,2'], ['2,1']],
    [{ type: 'array' }, [[1, 'a']], ['[1.0, "a"]'], ['["1", "a"]']],
    [{ type: 'number' }, [0.1, 1e30], ['0.10', `1${'0'.repeat(30)}`], ['0.10000000000000000001']],
  ])('%j with the enum %j', (field, values, good, bad) =>
    expectVerdicts({ ...field, constraints: { enum: values } }, good, bad, 'NOT_ALLOWED'),
  );

  test.each([[['x']], [[null]], [[[1]]]])('%j is no list of integers', async (value) => {
    const fields = [{ name: 'a', type: 'list', itemType: 'integer', constraints: { enum: [value] } }];
    await expect(validate('a\n', { profile: { fields } })).rejects.toMatchObject({ code: 'INVALID_PROFILE' });
  });
});

test.each([
  ['%b %d %Y', ['Jan  5 2024', 'Jan 5\t2024', 'Jan 05   2024'], ['Jan5 2024']],
  ['%Y-%m-%d   %H:%M', ['2024-01-31 8:00', '2024-01- 1  8:00'], ['2024-01-318:00']],
  ['%e %B %Y %H:%M%z', ['5 May 1890 12:00+00:53:28', '5 May 1890 12:00z'], ['5 May 1890 12:00+00:53:60']],
])('strptime %j', (format, good, bad) =>
  expectVerdicts({ type: 'datetime', format }, good, bad, 'INVALID_VALUE'),
);

describe('every digit counts', () => {
  test.each([
    [
      { type: 'number' },
      ['0.1', '0.10000000000000000001', '0.10000000000000000002'],
      ['1.00000000000000000010e-1'],
    ],
    [
      { type: 'number' },
      ['9007199254740993', '9007199254740992', '9007199254740992.5'],
      ['9007199254740993.0'],
    ],
    [{ type: 'number' }, ['1e400', '2e400', 'INF', '1e-400', '0', '1e30'], ['-0.0e5', `1${'0'.repeat(30)}`]],
    [{ type: 'number', decimalChar: ',' }, ['1,00000000000000001', '1'], ['+01,000000000000000010']],
    [{ type: 'list', itemType: 'number' }, ['1,0.1', '1,0.10000000000000000001'], ['1.0,.1']],
    [{ type: 'array' }, ['[9007199254740993]', '[9007199254740992]'], ['[ 9007199254740993.0 ]']],
    [
      { type: 'datetime' },
      ['2024-01-31T00:00:00.000000001Z', '2024-01-31T00:00:00.000000002Z', '2024-01-31T00:00:00Z'],
      ['2024-01-31T01:00:00.0000000010+01:00', '2024-01-31T00:00:00.000000Z'],
    ],
    [{ type: 'time', format: 'any' }, ['8:00:00.0001', '8:00:00.0002'], ['08:00:00.00010']],
  ])('unique %j %j', (field, distinct, repeats) =>
    expectVerdicts({ ...field, constraints: { unique: true } }, distinct, repeats, 'DUPLICATE_VALUE'),
  );

  test.each([
    [{ maximum: 1 }, ['1', '0.99999999999999999999', '-1e400', '-INF'], ['1.00000000000000000001', 'NaN']],
    [{ exclusiveMinimum: 0 }, ['1e-400'], ['0', '-1e-400']],
    [
      { minimum: '-0.30000000000000000002' },
      ['-0.3', '-0.30000000000000000002'],
      ['-0.300000000000000000021'],
    ],
    [{ maximum: '1e400' }, ['9e399'], ['1.1e400', 'INF']],
    [{ minimum: -(2 ** 63) }, ['-9223372036854775808'], ['-9223372036854775809']],
  ])('%j', (constraints, good, bad) =>
    expectVerdicts({ type: 'number', constraints }, good, bad, 'OUT_OF_RANGE'),
  );

  test('before 1970 too', () => {
    const field = { type: 'datetime', constraints: { minimum: '1969-12-31T23:59:59.9990005Z' } };
    return expectVerdicts(
      field,
      ['1969-12-31T23:59:59.9990006Z'],
      ['1969-12-31T23:59:59.9990004Z'],
      'OUT_OF_RANGE',
    );
  });
});

test('numbers within JSON that no double holds are told apart', async () => {
  const field = { type: 'array', constraints: { unique: true } };
  await expectVerdicts(
    field,
    ['[1e400]', '[1e401]', '[null]', '[1E-400]', '[0]'],
    ['[10e399]'],
    'DUPLICATE_VALUE',
  );
});
