import Big from 'big.js';
import fc from 'fast-check';
import { converters, defineRecord, parse, stringify, TabularReader, tryParse } from 'tabulon';
import { Table } from 'tabulon/table';
import { chunksOf, outcomeOf } from '../support/io.js';
import { failure, inLocale, readColumn, SEEDED } from './outcome.js';

const { money, float64, int32 } = converters;
const Payment = defineRecord({ id: int32, amount: money() });

test.each([
  ['$1,234.50', '1234.50'],
  ['-$5', '-5'],
  ['$-5', '-5'],
  ['+$.50', '0.50'],
  ['(45.00)', '-45.00'],
  ['($45.00)', '-45.00'],
  [' $ (45.00) ', '-45.00'],
  ['(12,50 €)', '-12.50'],
  ['50.00-', '-50.00'],
  ['50,00- EUR', '-50.00'],
  ['−1\u202f234,50\u00a0€', '-1234.50'],
  ['–7 zł', '-7'],
  ["CHF 1'200", '1200'],
  ['Fr. 12.–', '12.00'],
  ['1.200,- €', '1200.00'],
  ['R$ 1.234,56', '1234.56'],
  ['Rs.500', '500'],
  ['S/.50', '50'],
  ['S/. 1,200.50', '1200.50'],
  ['S/ .50', '0.50'],
  ['MX$5', '5'],
  ['5 $CA', '5'],
  ['₹12,34,567.5', '1234567.5'],
  ['￥５００', '500'],
  ['$5 USD', '5'],
  ['$ -', '0'],
  ['$12345678901234567890.01', '12345678901234567890.01'],
])('%s is %s', (text, value) => expect(money().parse(text)).toBe(value));

test.each([
  '(-5)',
  '-5-',
  '(5',
  '$',
  '-',
  '5 kg',
  '5 CR',
  '$5k',
  '5 K€',
  '1,5 M€',
  'T€ 5',
  '5 M$',
  '5 $MM',
  '£M 5',
  '5%',
  '$5 EUR',
  '12.-',
  'USD.50',
  '5-6',
  '$1,23,4',
  'NaN',
])('%s is no amount', (text) => expect(failure(() => money(float64).parse(text))).toMatch(/^INVALID_VALUE/));

test('it goes around any number converter, with the conventions of its column', () => {
  expect(money(converters.decimalOf(Big)).parse('($1.10)').toFixed(2)).toBe('-1.10');
  expect(money(converters.bigint).parse('¥1,000,000')).toBe(1000000n);
  expect(readColumn(money(float64), ['1.234 €', '7,25 €'])).toEqual([1234, 7.25]);
  expect(readColumn(money(float64), ['$1,234', '$7.25'])).toEqual([1234, 7.25]);
  expect(readColumn(money(), ['$1,234'])).toEqual(['AMBIGUOUS_VALUE']);
});

test('a multiple of a currency is read where it is the `currency`', () => {
  expect(readColumn(money({ currency: 'M€' }), ['5 M€', '5 €'])).toEqual(['5', 'INCONSISTENT_COLUMN']);
});

test('a column has one currency', () => {
  expect(readColumn(money(), ['5', '€1', '2 EUR', '$3', '4 €'])).toEqual([
    '5',
    '1',
    '2',
    'INCONSISTENT_COLUMN',
    '4',
  ]);
  const dollars = money(undefined, { currency: 'USD' });
  expect(readColumn(dollars, ['€1', '$2', 'USD 3', 'CA$4'])).toEqual([
    'INCONSISTENT_COLUMN',
    '2',
    '3',
    'INCONSISTENT_COLUMN',
  ]);
  expect(money({ currency: 'BTC' }).parse('0.5 BTC')).toBe('0.5');
  expect(failure(() => money({ currency: '5' }))).toMatch(/^INVALID_OPTION/);
});

test.each([undefined, 'en-US'])('no route changes the currency, under the locale %s', (locale) => {
  const text = 'id,amount\n1,$1.50\n2,€2.50\n3,$3.50\n';
  for (const scanner of ['simd', 'scalar'] as const) {
    const { records, errors } = tryParse(Payment, text, { locale, scanner, skip: 1 });
    expect([records, errors.map(({ code, line }) => [code, line])]).toEqual([
      [{ id: 3, amount: '3.50' }],
      [['INCONSISTENT_COLUMN', 3]],
    ]);
  }
  expect(outcomeOf(Payment, chunksOf(text, [1]), { locale })).toEqual(outcomeOf(Payment, text, { locale }));
  for (const skip of [0, 1]) {
    const table = Table.parse(text, { locale, skip });
    expect(failure(() => table.getRecord(Payment, 1 - skip))).toMatch(/^INCONSISTENT_COLUMN/);
    expect(table.getRecord(Payment, 2 - skip).amount).toBe('3.50');
  }
});

test('a table takes another currency once every cell has it', () => {
  const table = Table.parse('id,amount\n1,$1\n');
  expect(table.getRecord(Payment, 0).amount).toBe('1');
  table.setCell(0, 'amount', '€2');
  expect(table.getRecord(Payment, 0).amount).toBe('2');
});

test('a column keeps its currency at field level', () => {
  const reader = new TabularReader('$1\n€2\n');
  reader.nextRecord();
  expect(reader.read(money())).toBe('1');
  reader.nextRecord();
  expect(failure(() => reader.read(money()))).toMatch(/^INCONSISTENT_COLUMN/);
});

test('the currency is written where the locale has it', () => {
  expect(money().format('-5.00')).toBe('-5.00');
  expect(money({ currency: '$' }).format('-5.00')).toBe('-$5.00');
  expect(money({ currency: 'CHF' }).format('-5.00')).toBe('CHF -5.00');
  expect(money({ currency: '€' }).format('12.50', inLocale('de-DE'))).toBe('12,50 €');
  expect(failure(() => money(float64).format(NaN))).toMatch(/^UNWRITABLE_VALUE/);
});

test('what is written reads back', () => {
  const amounts = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { maxLength: 4 });
  const currencies = fc.constantFrom(undefined, '$', '€', 'EUR', 'R$', 'kr.', 'zł', 'S/');
  const locales = fc.constantFrom(undefined, 'de-DE', 'fr-FR', 'de-CH', 'en-US');
  fc.assert(
    fc.property(amounts, currencies, locales, fc.boolean(), (values, currency, locale, escapeFormulas) => {
      const Row = defineRecord({ id: int32, amount: money(float64, { currency }) });
      const rows = values.map((amount, id) => ({ id, amount }));
      const options = { locale, escapeFormulas };
      expect(parse(Row, stringify(Row, rows, options), options)).toEqual(rows);
    }),
    SEEDED,
  );
});

test.each(['$5', '(45.00)', '50.00-', 'CHF 12', '12 kr'])('the error for %s names money', (text) => {
  for (const converter of [float64, int32, converters.decimal])
    expect(failure(() => converter.parse(text))).toContain('converters.money()');
});

test('a point that is only assumed warns between commas too', () => {
  const warningsOf = (rows: string, options = {}) =>
    tryParse(Payment, `id,amount\n${rows}`, options).warnings.map(({ code, line }) => `${code} ${line}`);
  expect(warningsOf('1,278 €\n2,3.043 €\n3,4.095 €\n')).toEqual(['ASSUMED_CONVENTION 3']);
  expect(warningsOf('1,3.043 €\n2,4.50 €\n')).toEqual([]);
  expect(warningsOf('1,3.043 €\n', { locale: 'en-IE' })).toEqual([]);
});

test('a locale brings the point that it has only in amounts', () => {
  expect(money().parse('-€ 1.234,50', { locale: 'de-AT' })).toBe('-1234.50');
  expect(money().parse('1234.50 CHF', { locale: 'fr-CH' })).toBe('1234.50');
  expect(() => money().parse('12.50 €', { locale: 'de-AT' })).toThrow('is not a');
  expect(() => money().parse('1.234,50 €', { locale: 'fr-FR' })).toThrow('is not a');
});
