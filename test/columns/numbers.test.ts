import fc from 'fast-check';
import { converters, defineRecord } from 'tabulon';
import { useShortStacks } from '../support/stacks';
import { expectAsRecords } from './oracle';

useShortStacks();

const { float64, int8, int32, uint32 } = converters;

const digits = fc.string({ unit: fc.constantFrom(...'0001234567899'), maxLength: 10 });
const cell = fc
  .tuple(
    fc.constantFrom('', '', '', '-', '-', '+', '.'),
    digits,
    fc.constantFrom('', '', '.', '.', '.', ',', '-', '/', ':', '\0', '..', '""'),
    digits,
  )
  .map((pieces) => `"${pieces.join('')}"`);

test('a number of any form and length is in its column what it is in its record', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(float64, float64, int8, int32, uint32),
      fc.boolean(),
      fc.constantFrom(undefined, 'en-US', 'de-DE'),
      fc.array(cell, { minLength: 60, maxLength: 90 }),
      (converter, nullable, locale, cells) => {
        const type = defineRecord({ id: int32, value: { converter, nullable } });
        // A bad cell ends its run, so each is followed by good ones.
        const text = `id,value\n${cells.map((each) => `1,${each}\n2,7\n3,-12\n`).join('')}`;
        expectAsRecords(type, () => text, { delimiter: ',', locale });
      },
    ),
    { seed: 12, numRuns: 100 },
  );
});

test('a window holds more numbers than are packed at once', () => {
  const type = defineRecord({ value: int8 });
  const text = `value\n${Array.from({ length: 50_000 }, (_, row) => `${row % 9}\n`).join('')}`;
  expect(expectAsRecords(type, () => text)).toBe(50_000);
});
