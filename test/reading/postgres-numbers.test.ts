import { converters, defineRecord, dialects, tryParse } from 'tabulon';

const Parcel = defineRecord({ weight: converters.decimal });

test.each([
  [dialects.postgresCsv, 'ids,weight\n"{1,5}",1.234\n'],
  [{ ...dialects.postgresText, header: true }, 'place\tweight\n(1,5)\t1.234\n'],
])('the point of a number from COPY is in no doubt beside an unread comma', (options, text) => {
  const { records, errors, warnings } = tryParse(Parcel, text, options);
  expect(errors).toEqual([]);
  expect(records).toEqual([{ weight: '1.234' }]);
  expect(warnings.map(({ code }) => code)).toEqual(['UNKNOWN_COLUMNS']);
});
