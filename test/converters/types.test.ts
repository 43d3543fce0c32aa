import { converters, type TabularConverter } from 'tabulon';
import type { Temporal as Types } from 'temporal-polyfill';
import { Temporal } from './temporal-polyfill.js';

enum Level {
  Low,
  High,
}

// The annotations are the point: the type check fails where a converter's type is not the member's.
test('factories give converters of the exact type', () => {
  const level: TabularConverter<Level> = converters.enumOf(Level);
  const size: TabularConverter<1 | 2> = converters.enumOf({ small: 1, large: 2 });
  const states: TabularConverter<('on' | 'off')[]> = converters.list(converters.oneOf(['on', 'off']));
  const link: URL = converters.url.parse('https://example.com');
  const day: Types.PlainDate = converters.temporal(Temporal).plainDate.parse('2024-01-31');
  expect([level.parse('low'), size.parse('LARGE'), states.parse('On'), link.host, day.day]).toEqual([
    0,
    2,
    ['on'],
    'example.com',
    31,
  ]);
  // @ts-expect-error A name is not a value.
  expect(() => converters.enumOf(Level).format('Low')).toThrow('is not one of 0, 1');
});
