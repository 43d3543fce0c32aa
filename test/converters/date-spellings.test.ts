import fc from 'fast-check';
import { converters } from 'tabulon';
import { failure, inLocale, SEEDED } from './outcome.js';

const { date, datePattern, spreadsheetDate, unixMilliseconds, unixSeconds } = converters;
const LOCALES =
  'fr-FR de-DE de-AT es-ES pt-BR it-IT nl-NL pl-PL cs-CZ ru-RU uk-UA sv-SE fi-FI hu-HU tr-TR el-GR ca-ES ja-JP ko-KR en-GB'.split(
    ' ',
  );

test.each([
  ['fr-FR', '3 mars 2024', '2024-03-03'],
  ['fr-FR', '1er FEVRIER 2024 à 10:30', '2024-02-01T10:30Z'],
  ['fr-FR', 'mar. 4 juin 2024', '2024-06-04'],
  ['de-DE', '9. Okt. 2024', '2024-10-09'],
  ['de-DE', '09-Mrz-2024 08:00', '2024-03-09T08:00Z'],
  ['de-DE', '9 Oct 2024', '2024-10-09'],
  ['es-ES', 'mar, 5 mar 2024', '2024-03-05'],
  ['fi-FI', '5 Mar 2024', '2024-03-05'],
  [undefined, 'Mar  1 2024 10:00AM', '2024-03-01T10:00Z'],
  [undefined, 'Mar 11 2024  9:05:07:123PM', '2024-03-11T21:05:07.123Z'],
])('%s reads %s', (locale, text, iso) => expect(date.parse(text, { locale })).toEqual(new Date(iso)));

test.each(LOCALES)('%s reads the dates that Intl writes, and those of its patterns', (locale) => {
  for (let month = 0; month < 12; month++) {
    const day = new Date(Date.UTC(2024, month, 17));
    for (const dateStyle of ['long', 'full'] as const)
      expect(date.parse(day.toLocaleDateString(locale, { dateStyle, timeZone: 'UTC' }), { locale })).toEqual(
        day,
      );
    for (const pattern of [datePattern('d MMM yyyy'), datePattern('d MMMM yyyy')]) {
      expect(pattern.parse(pattern.format(day, { locale }), { locale })).toEqual(day);
      expect(pattern.parse(pattern.format(day), { locale })).toEqual(day);
    }
  }
});

test('a pattern reads the months of its locale, and writes the English ones', () => {
  const day = new Date('2024-10-03');
  expect(datePattern('d MMMM yyyy').parse('3 października 2024', inLocale('pl-PL'))).toEqual(day);
  expect(datePattern('d MMMM yyyy').format(day, inLocale('pl-PL'))).toBe('3 October 2024');
  expect(datePattern('dd-MMM-yyyy').format(day, inLocale('de-DE'))).toBe('03-Oct-2024');
});

test.each([
  ['3 mars 2024', '`locale`'],
  ['3 février 2024', '`locale`'],
  ['1700000000', 'converters.unixSeconds'],
  ['1700000000000', 'converters.unixMilliseconds'],
  ['45322', 'converters.spreadsheetDate'],
])('the error for %s names %s', (text, remedy) => {
  for (const converter of [date, datePattern('d MMMM yyyy')])
    expect(failure(() => converter.parse(text))).toContain(remedy);
});

test.each(['3 jui 2024', '3 mars avril 2024', 'vers 3 mars 2024', '30 février 2024', '3 mars 24'])(
  '%s is no date',
  (text) => {
    expect(failure(() => date.parse(text, inLocale('fr-FR')))).toMatch(/^INVALID_VALUE/);
  },
);

describe('counted dates', () => {
  test.each([
    [unixSeconds, '1700000000', '2023-11-14T22:13:20Z'],
    [unixSeconds, '1700000000.9999999', '2023-11-14T22:13:20.999Z'],
    [unixSeconds, '-1.5', '1969-12-31T23:59:58.500Z'],
    [unixMilliseconds, '1700000000123', '2023-11-14T22:13:20.123Z'],
    [spreadsheetDate, '45322', '2024-01-31'],
    [spreadsheetDate, '45322,75', '2024-01-31T18:00Z'],
    [spreadsheetDate, '45322.3333333333', '2024-01-31T08:00Z'],
    [spreadsheetDate, '59', '1900-02-28'],
    [spreadsheetDate, '61', '1900-03-01'],
  ])('%#: a count is read', (converter, text, iso) => expect(converter.parse(text)).toEqual(new Date(iso)));

  test('a count that can be no date is refused', () => {
    expect(failure(() => unixSeconds.parse('1700000000000'))).toMatch(/^OUT_OF_RANGE.*unixMilliseconds/);
    expect(failure(() => unixSeconds.parse('1e999999'))).toMatch(/^OUT_OF_RANGE/);
    for (const text of ['60', '0.5', '-1', '20240131', '50%'])
      expect(() => spreadsheetDate.parse(text)).toThrow(text);
  });

  test('what is written reads back', () => {
    const dates = fc.date({
      min: new Date('1900-01-01'),
      max: new Date('9999-12-31T23:59:59.999Z'),
      noInvalidDate: true,
    });
    fc.assert(
      fc.property(dates, fc.constantFrom(undefined, 'de-DE'), (value, locale) => {
        for (const converter of [unixSeconds, unixMilliseconds, spreadsheetDate])
          expect(converter.parse(converter.format(value, { locale }), { locale })).toEqual(value);
      }),
      SEEDED,
    );
  });
});
