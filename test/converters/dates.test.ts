import fc from 'fast-check';
import { converters } from 'tabulon';
import { failure, inLocale, readColumn, SEEDED } from './outcome.js';

const { date, dateOnly, datePattern, dateTime } = converters;
const at = (iso: string): Date => new Date(iso);

describe('date', () => {
  test.each([
    '2024-01-31',
    '2024-1-31',
    '2024/01/31',
    '2024.01.31',
    '2024. 1. 31.',
    '31/01/2024',
    '1/31/2024',
    '31.01.2024',
    '31-01-2024',
    '31 Jan 2024',
    '31-JAN-2024',
    '31JAN2024',
    '31. January 2024',
    'Jan 31 2024',
    'Jan. 31, 2024',
    'January 31st, 2024',
    '2024-Jan-31',
    'Wed, 31 Jan 2024 00:00:00 GMT',
    ' 2024-01-31 ',
    '1/31/2024 12:00 AM',
  ])('reads %j', (text) => expect(date.parse(text)).toEqual(at('2024-01-31')));

  test.each([
    ['2024-01-31 08:00', '2024-01-31T08:00Z'],
    ['2001/01/01 00:47', '2001-01-01T00:47Z'],
    ['2024-01-31T08:00:01.9999999+05:30', '2024-01-31T02:30:01.999Z'],
    ['2024-01-31t08:00:01,5z', '2024-01-31T08:00:01.500Z'],
    ['2024-01-31 08:00:00 -0030', '2024-01-31T08:30Z'],
    ['2024-01-31 08:00:00+02', '2024-01-31T06:00Z'],
    ['1/31/2024, 12:05:00\u202fPM', '2024-01-31T12:05Z'],
    ['Jan 31, 2024 5 p.m.', '2024-01-31T17:00Z'],
    ['05/05/2024', '2024-05-05'],
    ['0000-02-29', '0000-02-29'],
    ['0099-12-31', '0099-12-31'],
    ['2000-02-29', '2000-02-29'],
  ])('reads %s', (text, iso) => expect(date.parse(text)).toEqual(at(iso)));

  test.each([
    [
      'the calendar has no such day',
      ['2023-02-29', '1900-02-29', '2024-04-31', '2024-13-01', '2024-00-10', '13/13/2024'],
    ],
    [
      'the year needs four digits, or a converters.datePattern that says its century',
      ['31/01/24', '24-01-31', '31-Jan-24'],
    ],
    [
      'a time is 00:00 to 23:59:59, and a zone is Z or like +01:00',
      [
        '2024-01-31 24:00',
        '2024-01-31T23:59:60Z',
        '2024-01-31 08:00 EST',
        '2024-01-31 13:00 PM',
        '2024-01-31 8',
        '2024-01-31T08:00+24:00',
        '2024-01-31T08:00Z+01',
      ],
    ],
    ["it looks like a spreadsheet's serial date, so use converters.spreadsheetDate", ['45366', '45366.5']],
    [
      'write it as 2024-01-31, or use converters.datePattern',
      ['20240131', '2024-01', '2024', '2024-01/31', 'Jan 2024', 'yesterday'],
    ],
  ])('says: %s', (advice, texts) => {
    for (const text of texts)
      expect(failure(() => date.parse(text))).toBe(`INVALID_VALUE "${text}" is not a date; ${advice}`);
  });

  test('refuses a moment beyond the range of Date', () => {
    expect(failure(() => date.parse('+275760-09-14'))).toBe(
      'OUT_OF_RANGE "+275760-09-14" is outside the range of a Date',
    );
  });

  test.each<[string[], unknown[]]>([
    [
      ['01/02/2024', '31/01/2024'],
      [at('2024-02-01'), at('2024-01-31')],
    ],
    [
      ['01.02.2024', '01.31.2024'],
      [at('2024-01-02'), at('2024-01-31')],
    ],
    [
      ['01/02/2024', '05/05/2024', '2024-01-31', '31/02/2024'],
      ['AMBIGUOUS_VALUE', at('2024-05-05'), at('2024-01-31'), 'INVALID_VALUE'],
    ],
    [
      ['31/01/2024', '01/31/2024'],
      [at('2024-01-31'), 'INCONSISTENT_COLUMN'],
    ],
  ])('follows its column in %j', (cells, values) => expect(readColumn(date, cells)).toEqual(values));

  test('follows the locale', () => {
    expect(date.parse('01/02/2024', inLocale('en-GB'))).toEqual(at('2024-02-01'));
    expect(date.parse('01/02/2024', inLocale('en-US'))).toEqual(at('2024-01-02'));
    expect(date.parse('2024-01-02', inLocale('de-DE'))).toEqual(at('2024-01-02'));
    expect(failure(() => date.parse('01/02/2024', inLocale('ja-JP')))).toMatch(/^AMBIGUOUS_VALUE .*`locale`/);
    expect(failure(() => date.parse('31/01/2024', inLocale('en-US')))).toBe(
      'INVALID_VALUE "31/01/2024" is not a date in the `locale` en-US, which has the month first',
    );
  });

  test.each([
    [date, undefined, '2024-01-31', '2024-01-31'],
    [date, undefined, '2024-01-31T08:00Z', '2024-01-31T08:00:00.000Z'],
    [dateTime, undefined, '2024-01-31', '2024-01-31T00:00:00.000Z'],
    [dateOnly, 'de-DE', '2024-01-31', '31.01.2024'],
    [dateTime, 'en-US', '2024-01-31', '01/31/2024 00:00:00'],
    [date, 'ja-JP', '2024-01-31T08:00:00.5Z', '2024/01/31 08:00:00.500'],
  ])('writes case %#', (converter, locale, iso, text) =>
    expect(converter.format(at(iso), { locale })).toBe(text),
  );

  test('round-trips every Date in every locale', () => {
    const dates = fc.oneof(
      fc.date({ noInvalidDate: true }),
      fc.date({ min: at('0000-01-01'), max: at('9999-12-31'), noInvalidDate: true }),
    );
    const locales = fc.constantFrom(undefined, 'en-US', 'de-DE', 'nl-NL', 'sv-SE', 'hu-HU', 'ar-EG');
    fc.assert(
      fc.property(dates, locales, fc.constantFrom(date, dateTime), (value, locale, converter) => {
        expect(converter.parse(converter.format(value, { locale }), { locale })).toEqual(value);
      }),
      SEEDED,
    );
  });

  test('refuses to write what is not a valid Date', () => {
    expect(failure(() => date.format(new Date(NaN)))).toBe(
      'UNWRITABLE_VALUE the Date NaN is not a valid Date',
    );
    expect(failure(() => date.format('2024-01-31' as any))).toBe(
      'UNWRITABLE_VALUE the string "2024-01-31" is not a valid Date',
    );
  });

  test('dateOnly refuses a time both ways', () => {
    expect(failure(() => dateOnly.parse('2024-01-31 08:00'))).toMatch(/^INVALID_VALUE .* without a time/);
    expect(failure(() => dateOnly.format(at('2024-01-31T08:00Z')))).toMatch(
      /^UNWRITABLE_VALUE .* midnight UTC/,
    );
  });
});

describe('datePattern', () => {
  test.each([
    ['yyyyMMdd', '00240131', '0024-01-31'],
    ['yyyy-MM', '2024-02', '2024-02-01'],
    ['MMMM d, yyyy', 'May 1, 2024', '2024-05-01'],
    ["d MMM yyyy 'at' h 'o''clock' a", "1 Feb 2024 at 12 o'clock AM", '2024-02-01'],
    ['Mddyyyy', '1312024', '2024-01-31'],
    ['yyyy-MM-ddTHH:mm:ss.SSSSSSXXX', '2024-01-31T08:01:02.345000Z', '2024-01-31T08:01:02.345Z'],
  ])('%s', (pattern, text, iso) => {
    expect(datePattern(pattern).parse(text)).toEqual(at(iso));
    expect(datePattern(pattern).format(at(iso))).toBe(text);
  });

  test('reads an offset', () => {
    expect(datePattern('yyyyMMddHHmmX').parse('202401310800+0130')).toEqual(at('2024-01-31T06:30Z'));
  });

  test('puts two-digit years in the hundred years that it is given', () => {
    const converter = datePattern('M/d/yy', { firstYear: 1950 });
    expect(['1/2/50', '1/2/49'].map((text) => converter.parse(text))).toEqual([
      at('1950-01-02'),
      at('2049-01-02'),
    ]);
    expect(failure(() => converter.format(at('2050-01-02')))).toMatch(/^UNWRITABLE_VALUE/);
  });

  test('refuses what does not fit', () => {
    const converter = datePattern('yyyy.MM.dd');
    expect(failure(() => converter.parse('2024-01-31'))).toBe(
      'INVALID_VALUE "2024-01-31" is not a date in the pattern "yyyy.MM.dd"',
    );
    expect(failure(() => converter.parse('2023.02.29'))).toMatch(/no such day/);
    expect(failure(() => converter.format(at('2024-01-31T08:00Z')))).toMatch(
      /^UNWRITABLE_VALUE .* round it first/,
    );
  });

  test.each([
    ['YYYY-MM-DD', 'unknown letters "YYYY"'],
    ['yyyy-mm-dd', 'has the day but no month'],
    ['yyyy-MM-dd HH:MM', 'month twice'],
    ['MM-dd', 'no year'],
    ['yyyyMd', 'variable width'],
    ['yyyy-MM-dd hh:mm', '`h` and `a`'],
    ["yyyy 'x", 'not closed'],
    ['yyMMdd', 'needs `firstYear`'],
  ])('refuses the pattern %s', (pattern, problem) => {
    expect(failure(() => datePattern(pattern))).toMatch(new RegExp(`^INVALID_OPTION .*${problem}`));
  });
});
