import { deepStrictEqual as same } from 'node:assert';
import Big from 'big.js';
import { converters, type TabularConverter } from 'tabulon';
import { Temporal } from 'temporal-polyfill';
import { check } from '../check.js';
import { Status } from '../models.js';

function converts<T>(converter: TabularConverter<T>, text: string, value: T, written: string = text): void {
  same(converter.parse(text), value);
  same(converter.format(value), written);
}

await check('text and booleans', () => {
  converts(converters.string, ' a ', ' a ');
  converts(converters.char, 'é', 'é');
  converts(converters.codePoint, 'A', 65);
  converts(converters.boolean, 'YES', true, 'true');
  converts(converters.booleanOf({ true: ['ja'], false: ['nein'] }), 'Nein', false, 'nein');
});

await check('numbers', () => {
  const { int8, int16, int32, uint8, uint16, uint32, int64, uint64, int128, uint128, bigint } = converters;
  for (const converter of [int8, int16, int32, uint8, uint16, uint32]) converts(converter, '1.2e1', 12, '12');
  for (const converter of [int64, uint64, int128, uint128, bigint]) converts(converter, '+12', 12n, '12');
  converts(converters.float64, '1,234.56', 1234.56, '1234.56');
  converts(converters.float64, '12.5%', 0.125, '0.125');
  converts(converters.float64, '-inf', -Infinity, '-Infinity');
  converts(converters.float32, '0.1', Math.fround(0.1));
  converts(converters.float16, '0.5', 0.5);
  converts(converters.decimal, '1.234,50', '1234.50', '1234.50');
  converts(converters.decimalOf(Big), '0.1', new Big('0.1'));
});

await check('dates', () => {
  const day = new Date('2024-01-31');
  converts(converters.date, '31 Jan 2024', day, '2024-01-31');
  converts(converters.dateOnly, '31.01.2024', day, '2024-01-31');
  converts(converters.dateTime, '2024-01-31 01:00+01', day, '2024-01-31T00:00:00.000Z');
  converts(
    converters.datePattern('M/d/yy h:mm a', { firstYear: 1950 }),
    '7/20/69 8:17 PM',
    new Date('1969-07-20T20:17Z'),
  );
});

await check('Temporal', () => {
  const made = converters.temporal(Temporal);
  const day: Temporal.PlainDate = made.plainDate.parse('31 Jan 2024');
  same(made.plainDate.format(day), '2024-01-31');
  Object.assign(globalThis, { Temporal });
  const texts = {
    plainDate: '2024-01-31',
    plainTime: '08:00:01.5',
    plainDateTime: '2024-01-31T08:00:00',
    instant: '2024-01-31T08:00:00.000000001Z',
    zonedDateTime: '2024-01-31T08:00:00+01:00[Europe/Paris]',
    duration: 'PT1H30M',
  };
  for (const [name, text] of Object.entries(texts)) {
    const converter = converters[name as keyof typeof texts] as TabularConverter<unknown>;
    same(converter.format(converter.parse(text)), text);
  }
});

await check('other values', () => {
  const id = '123e4567-e89b-12d3-a456-426614174000';
  converts(converters.uuid, `{${id.toUpperCase()}}`, id, id);
  same(converters.url.format(converters.url.parse('https://example.com')), 'https://example.com/');
  converts(converters.base64, 'AP8=', Uint8Array.of(0, 255));
  converts(converters.base16, '\\x00FF', Uint8Array.of(0, 255), '00ff');
  converts(converters.json<{ a: number[] }>(), '{"a":[1]}', { a: [1] });
  converts(converters.enumOf(Status), 'SHIPPED', Status.Shipped, 'shipped');
  converts(converters.oneOf(['S', 1]), 's', 'S', 'S');
  converts(converters.list(converters.string, { separator: '|' }), 'red|"a|b"|""', ['red', 'a|b', '']);
  converts(converters.list(converters.int32), '1;2', [1, 2]);
});
