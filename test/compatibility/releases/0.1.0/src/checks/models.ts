import { deepStrictEqual as same, ok } from 'node:assert';
import {
  Converter,
  converters,
  defineRecord,
  parse,
  reflectHandler,
  stringify,
  TabularRegistry,
  type RecordHandler,
  type RecordOf,
} from 'tabulon';
import { file } from 'tabulon/node';
import { check } from '../check.js';
import { Invoice, Member, Point, Price } from '../generated/tabulon/index.js';
import { priceHandler } from '../generated/tabulon/models.handler.js';

await check('inheritance, naming, initializers and extra fields', () => {
  const [member] = parse(Member, 'id;first_name;level;home_page;hobby\n7;Al;;https://example.com/;chess\n');
  ok(member instanceof Member);
  same(
    [member.id, member.firstName, member.level, member.homePage?.href, member.other.hobby, member.selected],
    [7, 'Al', 1, 'https://example.com/', 'chess', false],
  );
  same(
    stringify(Member, [member]),
    'id;first_name;level;home_page;hobby\n7;Al;1;https://example.com/;chess\n',
  );
});

await check('field order with a gap', () => {
  const points = parse(Point, '1.5,gap,2\n');
  same({ ...points[0] }, { x: 1.5, y: 2 });
  same(stringify(Point, points), '1.5,,2\n');
});

await check('a constructor and a getter, through the handler', () => {
  const handler: RecordHandler<Price> = priceHandler;
  const prices = parse(handler, 'amount,Currency code\n2.5,\n');
  same(prices, [new Price(2.5)]);
  same(stringify(Price, prices), 'amount,Currency code,Label\n2.5,EUR,2.5 EUR\n');
  same(TabularRegistry.get(Price), handler);
});

await check('an inferred class', () => {
  same(
    parse(Invoice, file('invoices.csv')).map((invoice) => ({ ...invoice })),
    [
      { invoiceNo: 1, zip: '00501', paidOn: new Date('2024-01-31'), total: 7.25, settled: true },
      { invoiceNo: 2, zip: '10001', paidOn: null, total: 1200, settled: false },
    ],
  );
});

await check('defineRecord', () => {
  const Place = defineRecord({ city: converters.string });
  const Parcel = defineRecord(
    {
      id: { converter: converters.int32, name: 'Parcel no', aliases: ['No'] },
      quantity: { converter: converters.int32, default: 1 },
      weight: { converter: converters.float64, optional: true },
      shipTo: { record: Place, nullable: true },
    },
    { name: 'Parcel', naming: 'snake_case' },
  );
  const parcels: RecordOf<typeof Parcel>[] = parse(
    Parcel,
    'No,quantity,weight,ship_to.city\n7,,2.5,Bath\n8,2,1,\n',
  );
  same(parcels, [
    { id: 7, quantity: 1, weight: 2.5, shipTo: { city: 'Bath' } },
    { id: 8, quantity: 2, weight: 1, shipTo: null },
  ]);
  same(stringify(Parcel, parcels), 'Parcel no,quantity,weight,ship_to.city\n7,1,2.5,Bath\n8,2,1,\n');
});

await check('reflectHandler and the registry', () => {
  class Reading {
    @Converter(converters.date) at!: Date | null;
    value = 0;
  }
  same(TabularRegistry.has(Reading), false);
  TabularRegistry.register(Reading, reflectHandler(Reading, { nullable: ['at'] }));
  same({ ...parse(Reading, 'at,value\n,1.5')[0] }, { at: null, value: 1.5 });
});
