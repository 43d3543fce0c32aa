import { converters, defineRecord, handlers, parse, stringify } from 'tabulon';

const { string, int32 } = converters;

test('empty cells and missing columns follow nullable, optional and default', () => {
  const Item = defineRecord({
    name: { converter: string, name: 'Name', aliases: ['Label'] },
    count: { converter: int32, nullable: true },
    note: { converter: string, optional: true },
    tags: { converter: converters.list(string), default: () => [] },
    stock: { converter: int32, default: 5 },
  });
  const items = parse(Item, 'Label,count,stock\na,,\nb,2,0');
  expect(items).toEqual([
    { name: 'a', count: null, tags: [], stock: 5 },
    { name: 'b', count: 2, tags: [], stock: 0 },
  ]);
  expect(items[0].tags).not.toBe(items[1].tags);
});

test('nested records, extra columns, naming and format options round-trip', () => {
  const Address = defineRecord({ zipCode: string }, { naming: 'snake_case' });
  const Person = defineRecord(
    { rest: { extra: true }, homeAddress: Address, work: { record: Address, prefix: 'w_', nullable: true } },
    { naming: 'snake_case', delimiter: '|' },
  );
  const text = 'home_address.zip_code|w_zip_code|hobby\n00501||chess\n';
  const people = parse(Person, text);
  expect(people).toEqual([{ homeAddress: { zipCode: '00501' }, work: null, rest: { hobby: 'chess' } }]);
  expect(stringify(Person, people)).toBe(text);
});

test('orders may leave gaps', () => {
  const Pair = defineRecord(
    { b: { converter: int32, order: 2 }, a: { converter: int32, order: 0 } },
    { header: false },
  );
  expect(stringify(Pair, parse(Pair, '1,x,3'))).toBe('1,,3\n');
});

test.each<[any, string]>([
  [{ a: undefined }, 'record.a needs a converter, with the methods parse and format'],
  [{ a: { converter: string, nulable: true } }, 'record.a has the unknown option "nulable"'],
  [
    { a: { converter: string, order: 0 }, b: string },
    'record.b has no order, although other members have one',
  ],
  [{ a: { converter: string, order: 0.5 } }, 'record.a has the order 0.5'],
  [{ a: { extra: true }, b: { extra: true } }, 'record has two members that collect the unknown columns'],
  [{ a: defineRecord({ b: { extra: true } }) }, 'record.a nests a record that collects the unknown columns'],
  [{ a: { record: handlers.object() } }, 'record.a cannot nest a handler that does not describe its columns'],
  [{ ['__proto__']: string }, 'record.__proto__ cannot be a member'],
])('refuses mistake %#', (members, message) => {
  expect(() => defineRecord(members)).toThrow(
    expect.objectContaining({ code: 'INVALID_MODEL', message: expect.stringContaining(message) }),
  );
});
