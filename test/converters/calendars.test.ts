import { converters, defineRecord, tryParse } from 'tabulon';
import { parseColumns } from 'tabulon/columns';

const { date, dateOnly, datePattern } = converters;

function read(converter, cell, locale) {
  const type = defineRecord({ id: converters.int32, day: converter });
  const text = `id,day\n1,${cell}\n2,${cell}\n`;
  const { records, warnings } = tryParse<any>(type, text, { locale });
  const ofColumns: unknown[] = [];
  parseColumns(type, text, { locale, onWarning: (warning) => void ofColumns.push(warning) });
  expect(ofColumns).toEqual(warnings);
  return { year: records[0].day.getUTCFullYear(), codes: warnings.map(({ code }) => code) };
}

test.each([
  [date, '1/3/2567', 'th', 2567],
  [date, '15/3/2567 08:00', 'th-TH', 2567],
  [dateOnly, '1403/05/12', 'fa-IR', 1403],
  [datePattern('yyyyMMdd'), '25670301', 'th', 2567],
])("a year of the locale's own calendar warns once: %#", (converter, cell, locale, year) => {
  expect(read(converter, cell, locale)).toEqual({ year, codes: ['ASSUMED_CONVENTION'] });
});

test.each([
  [date, '1/3/2024', 'th', 2024],
  [date, '1/3/2567', 'th-u-ca-gregory', 2567],
  [date, '1/3/2567', 'en-GB', 2567],
  [date, '1/3/1969', 'en-GB', 1969],
  [date, '2567-03-01', 'th', 2567],
  [dateOnly, '2567-03-01', 'th', 2567],
  [date, '2024/05/12', 'fa', 2024],
  [date, '2024/05/12', 'zh-u-ca-chinese', 2024],
])('a Gregorian year does not: %#', (converter, cell, locale, year) => {
  expect(read(converter, cell, locale)).toEqual({ year, codes: [] });
});
