import fc from 'fast-check';
import { converters, defineRecord, dialects, handlers, parse, stringify } from 'tabulon';
import { Table } from 'tabulon/table';

const Row = defineRecord({ id: converters.int32, text: converters.string });
const options = { ...dialects.excel, bom: false };
const fileOf = (cell: string): string => `id,text\r\n1,${cell}\r\n`;

describe.each(['simd', 'scalar'] as const)('the %s scanner', (scanner) => {
  test.each([
    ['\n=1', '"\'\n=1"'],
    ...[...'＝＋－＠'].map((sign) => [`${sign}1`, `"'${sign}1"`]),
    ["'＝1", '"\'\'＝1"'],
    ['x;=1+1', '"x;=1+1"'],
    ['x; ＠a', '"x; ＠a"'],
    ['x\t-1', '"x\t-1"'],
    ['x;y', 'x;y'],
    ['a＝1', 'a＝1'],
  ])('%j is written as %j', (text, cell) => {
    expect(stringify(Row, [{ id: 1, text }], options)).toBe(fileOf(cell));
    expect(parse(Row, fileOf(cell), { ...options, scanner })).toEqual([{ id: 1, text }]);
  });

  test.each([
    ['＝1', '＝1'],
    ["'＝1", "'＝1"],
    ["''＠a", "''＠a"],
    ['"\n=1"', '\n=1'],
    ['x;=1+1', 'x;=1+1'],
  ])('%j, as release 0.1.0 writes it, is %j', (cell, text) => {
    expect(parse(Row, fileOf(cell), { ...options, scanner })).toEqual([{ id: 1, text }]);
  });

  test('any text reads back, with quotes and without', () => {
    const text = fc
      .array(fc.constantFrom(..."'＝=\n;,a"), { minLength: 1, maxLength: 4 })
      .map((parts) => parts.join(''));
    const format = fc.constantFrom(
      options,
      { ...options, delimiter: ';' },
      { ...dialects.linearTsv, escapeFormulas: true },
    );
    fc.assert(
      fc.property(text, text, format, (name, value, given) => {
        const records = [{ id: '1', [`${name}n`]: value }];
        const written = stringify(handlers.object(), records, given);
        const reading = { delimiter: ',', ...given, scanner };
        expect(parse(handlers.object(), written, reading)).toEqual(records);
        expect(parse(handlers.object(), Table.parse(written, reading).toString(), reading)).toEqual(records);
      }),
      { seed: 20240131, numRuns: 300 },
    );
  });
});

test('a comma before a formula is quoted where the delimiter is a semicolon', () => {
  expect(stringify(handlers.array(), [['a', 'x,=1']], { ...options, delimiter: ';' })).toBe('a;"x,=1"\r\n');
});

test('a number that was written as text, and so has a mark, reads back', () => {
  const Entry = defineRecord({ amount: converters.money(), rate: converters.float64 });
  const table = Table.parse('amount;rate\n-496,68 €;-5%\n', options);
  expect(parse(Entry, table.toString(), options)).toEqual([{ amount: '-496.68', rate: -0.05 }]);
});
