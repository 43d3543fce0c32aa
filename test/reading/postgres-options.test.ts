import { converters, defineRecord, dialects, parse, stringify } from 'tabulon';

const { date, float64, postgresArray } = converters;
const day = new Date('2024-02-01');

describe("a locale does not change PostgreSQL's spelling", () => {
  test('of the items of an array', () => {
    const Series = defineRecord({
      total: float64,
      values: postgresArray(float64),
      days: postgresArray(date),
    });
    const options = { locale: 'de-DE', delimiter: ';', header: false };
    const records = [{ total: 1.5, values: [1.234, 2.125], days: [day] }];
    const text = '1,5;{1.234,2.125};{2024-02-01T00:00:00.000Z}\n';
    expect(parse(Series, text, options)).toEqual(records);
    expect(stringify(Series, records, options)).toBe(text);
  });

  test('of a date', () => {
    const options = { ...dialects.postgresText, locale: 'en-GB' };
    expect(stringify(defineRecord({ day: date }), [{ day }], options)).toBe('2024-02-01T00:00:00.000Z\n');
  });

  test("of a number, where it is the record type's", () => {
    const Sale = defineRecord({ total: float64 }, { locale: 'de-DE' });
    expect(parse(Sale, '1.234\n', dialects.postgresText)).toEqual([{ total: 1.234 }]);
    expect(stringify(Sale, [{ total: 1.5 }], dialects.postgresText)).toBe('1.5\n');
    expect(parse(Sale, '1.234\n', { ...dialects.postgresText, locale: 'de-DE' })).toEqual([{ total: 1234 }]);
  });
});

test('an escape beside quotes is refused, as COPY leaves it alone in an unquoted cell', () => {
  const Folder = defineRecord({ path: converters.string });
  const options = { ...dialects.postgresCsv, escape: '\\' };
  expect(() => parse(Folder, 'path\nC:\\\nD:\n', options)).toThrow('postgres and escape contradict');
  expect(parse(Folder, 'path\nC:\\\n', { ...options, escape: '"' })).toEqual([{ path: 'C:\\' }]);
});
