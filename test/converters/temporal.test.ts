import { converters } from 'tabulon';
import { failure, inLocale, readColumn } from './outcome.js';
import { Temporal } from './temporal-polyfill.js';

const temporal = converters.temporal(Temporal);

test.each([
  ['plainDate', '31 Jan 2024', '2024-01-31'],
  ['plainDate', '-000001-01-31', '-000001-01-31'],
  ['plainTime', '8:05 PM', '20:05:00'],
  ['plainTime', '08:05:01.1234567899', '08:05:01.123456789'],
  ['plainDateTime', '2024/01/31 08:00', '2024-01-31T08:00:00'],
  ['plainDateTime', '2024-01-31', '2024-01-31T00:00:00'],
  ['instant', '2024-01-31 08:00', '2024-01-31T08:00:00Z'],
  ['instant', '2024-01-31T08:00:00.000000001-00:30', '2024-01-31T08:30:00.000000001Z'],
  ['zonedDateTime', '2024-01-31 08:00+0530', '2024-01-31T08:00:00+05:30'],
  ['zonedDateTime', '2024-01-31 08:00', '2024-01-31T08:00:00Z'],
  ['zonedDateTime', '2024-07-31T08:00[Europe/Paris]', '2024-07-31T08:00:00+02:00[Europe/Paris]'],
  ['zonedDateTime', '2024-10-27T02:30+01:00[Europe/Paris]', '2024-10-27T02:30:00+01:00[Europe/Paris]'],
  ['duration', 'P1Y2M3DT4H5M6.5S', 'P1Y2M3DT4H5M6.5S'],
  ['duration', '-36:05:00', '-PT36H5M'],
])('%s reads %s and round-trips it', (name, text, written) => {
  const converter = temporal[name];
  const value = converter.parse(text);
  expect(converter.format(value)).toBe(written);
  for (const context of [undefined, inLocale('de-DE'), inLocale('en-US')]) {
    expect(String(converter.parse(converter.format(value, context), context))).toBe(String(value));
  }
});

test.each([
  ['plainDate', '2024-01-31T08:00'],
  ['plainDate', '2023-02-29'],
  ['plainTime', '23:59:60'],
  ['plainTime', '08:00Z'],
  ['plainDateTime', '2024-01-31T08:00+01:00'],
  ['plainDateTime', '2024-01-31T08:00[Europe/Paris]'],
  ['zonedDateTime', '2024-01-31T08:00+05:00[Europe/Paris]'],
  ['zonedDateTime', '2024-03-31T02:30[Europe/Paris]'],
  ['zonedDateTime', '2024-10-27T02:30[Europe/Paris]'],
  ['instant', '2024-01-31T08:00[Nowhere/City]'],
  ['duration', '1:30'],
  ['duration', 'P1H'],
])('%s refuses %s', (name, text) =>
  expect(failure(() => temporal[name].parse(text))).toMatch(/^INVALID_VALUE/),
);

test('follows the order of day and month in its column', () => {
  expect(readColumn(temporal.plainDate, ['01/02/2024', '31/01/2024']).map(String)).toEqual([
    '2024-02-01',
    '2024-01-31',
  ]);
});

test('refuses to write another type', () => {
  expect(failure(() => temporal.instant.format(Temporal.PlainDate.from('2024-01-31') as any))).toBe(
    'UNWRITABLE_VALUE a value of type Temporal.PlainDate is not a Temporal.Instant',
  );
});

test('looks for the global when a cell is read', () => {
  const global = globalThis as { Temporal?: unknown };
  const original = global.Temporal;
  try {
    global.Temporal = undefined;
    expect(failure(() => converters.plainDate.parse('2024-01-31'))).toMatch(
      /no global Temporal.*converters\.temporal/,
    );
    global.Temporal = Temporal;
    expect(converters.plainDate.parse('2024-01-31')).toBeInstanceOf(Temporal.PlainDate);
  } finally {
    global.Temporal = original;
  }
});
