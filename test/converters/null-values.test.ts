import { converters, defineRecord, handlers, parse, stringify, tryParse } from 'tabulon';
import { Table } from 'tabulon/table';
import { failure } from './outcome.js';

const { decimal, float32, float64, string, uint8 } = converters;
const nullable = (converter) => ({ converter, nullable: true as const });

describe.each(['simd', 'scalar'] as const)('the %s scanner', (scanner) => {
  /** The records of a reader, which a table must also give. */
  function read(type, text: string, options) {
    const records = parse(type, text, { ...options, scanner });
    expect([...Table.parse(text, { ...options, scanner }).getRecords(type)]).toEqual(records);
    return records.map((record: any) => Object.values(record));
  }

  test('quotedNulls takes quotes for no protection', () => {
    const Row = defineRecord({ a: nullable(string), b: nullable(float64), c: string });
    const text = '"a","b","c"\n"NA","NA","NA"\n"","",""\n';
    expect(read(Row, text, { nullValues: ['NA'], quotedNulls: true })).toEqual([
      [null, null, 'NA'],
      [null, null, ''],
    ]);
    expect(read(Row, text, { nullValues: ['NA'] })).toEqual([
      ['NA', null, 'NA'],
      ['', null, ''],
    ]);
  });

  test('a null value that is a number matches its other spellings, among numbers', () => {
    const Row = defineRecord({
      a: nullable(float64),
      b: nullable(uint8),
      c: nullable(float32),
      d: nullable(decimal),
    });
    const text = `a,b,c,d\n${'1.5,1,1.5,1.5\n'.repeat(9000)}-9999.0,-9999.00,-99.90,-9999.0\n-9.999e3,-9999,-99.9,-9999\n-9999.5,0,0,0\n`;
    expect(read(Row, text, { nullValues: ['-9999', '-99.9'] }).slice(9000)).toEqual([
      [null, null, null, '-9999.0'],
      [null, null, null, null],
      [-9999.5, 0, 0, '0'],
    ]);
  });

  test('a null number follows the decimal sign of its column', () => {
    const Row = defineRecord({ id: uint8, a: nullable(float64) });
    expect(read(Row, 'id;a\n1;7,25\n2;-9,0\n3;-9.000\n', { nullValues: ['-9'] })).toEqual([
      [1, 7.25],
      [2, null],
      [3, -9000],
    ]);
  });

  test('escapeFormulas reads the text within ="…"', () => {
    const Row = defineRecord({ zip: string, n: float64 });
    const text = 'zip,="n"\n="00501",="7"\n"=""00501""",8\n\'=1,9\n="a"&"b",10\n';
    expect(read(Row, text, { escapeFormulas: true })).toEqual([
      ['00501', 7],
      ['00501', 8],
      ['=1', 9],
      ['="a"&"b"', 10],
    ]);
    const warnings: unknown[] = [];
    parse(Row, 'zip,n\n="00501",1\n', {
      escapeFormulas: true,
      scanner,
      onWarning: (warning) => warnings.push(warning),
    });
    expect(warnings).toEqual([]);
    expect(tryParse(Row, 'zip,n\n1,="7"\n', { scanner }).errors[0].message).toContain('`escapeFormulas`');
  });
});

test('text that quotedNulls would lose is not written', () => {
  const Row = defineRecord({ a: nullable(string), b: string });
  const options = { nullValues: ['NA'], quotedNulls: true, quoting: 'always' as const };
  for (const a of ['NA', ''])
    expect(failure(() => stringify(Row, [{ a, b: 'x' }], options))).toMatch(/^UNWRITABLE_VALUE/);
  expect(failure(() => stringify(Row, [{ a: '', b: 'x' }], { quotedNulls: true }))).toMatch(
    /^UNWRITABLE_VALUE/,
  );
  const rows = [
    { a: null, b: 'NA' },
    { a: 'x', b: '' },
  ];
  expect(parse(Row, stringify(Row, rows, options), options)).toEqual(rows);
});

test('a number that was written as a value is read as one', () => {
  const Row = defineRecord({ a: nullable(float64), b: nullable(float64) });
  const options = { nullValues: ['-9999.0'] };
  expect(parse(Row, stringify(Row, [{ a: -9999, b: null }], options), options)).toEqual([
    { a: -9999, b: null },
  ]);
});

test('text that looks like ="…" reads back', () => {
  const rows = [['="00501"', '\'="1"']];
  const options = { escapeFormulas: true };
  expect(parse(handlers.array(), stringify(handlers.array(), rows, options), options)).toEqual(rows);
});
