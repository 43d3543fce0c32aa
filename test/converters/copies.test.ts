import { converters, defineRecord, parse, stringify } from 'tabulon';
import { expectAsRecords } from '../columns/oracle';

const CASES: [name: string, cell: string, value: unknown][] = [
  ['string', 'a', 'a'],
  ['boolean', 'true', true],
  ['int32', '7', 7],
  ['float64', '7', 7],
  ['date', '2024-01-31', new Date('2024-01-31')],
  ['dateTime', '2024-01-31T00:00:00.000Z', new Date('2024-01-31')],
];

describe.each(CASES)('a copy of converters.%s', (name, cell, value) => {
  const typeWith = (method: object) =>
    defineRecord({ id: converters.int32, value: { ...converters[name], ...method } });

  test('reads each cell with the parse that it was given', () => {
    const type = typeWith({ parse: (text) => `<${text}>` });
    // Rows between blank lines are read as records, and the others in runs.
    const run = `1,${cell}\n`.repeat(8);
    const text = `id,value\n${run}\n2,${cell}\n\n3,${cell}\n\n${run}`;
    for (const scanner of ['simd', 'scalar'] as const)
      expect(parse(type, text, { scanner }).map((record) => record.value)).toEqual(
        Array(18).fill(`<${cell}>`),
      );
    expectAsRecords(type, () => text);
  });

  test('writes each value with the format that it was given', () => {
    const type = typeWith({ format: () => 'own' });
    expect(stringify(type, Array(3).fill({ id: 1, value }))).toBe(`id,value\n${'1,own\n'.repeat(3)}`);
  });
});
