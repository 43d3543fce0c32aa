import {
  Converter,
  converters,
  FieldName,
  FieldPrefix,
  Ignore,
  parse,
  reflectHandler,
  stringify,
  TabularRecord,
} from 'tabulon';

test('types come from converters and initializers', () => {
  @TabularRecord({ naming: 'snake_case', converters: { number: converters.uint8 } })
  class Item {
    @Converter(converters.string) itemName!: string;
    count = 1;
    @Converter(converters.date) sold!: Date | null;
    @Ignore() cache = new Map();

    @Converter(converters.int32) get twice(): number {
      return this.count * 2;
    }
  }
  const handler = reflectHandler(Item, { nullable: ['sold'] });
  const items = parse(handler, 'item_name,count,sold\npen,,');
  expect(items).toStrictEqual([Object.assign(new Item(), { itemName: 'pen', sold: null })]);
  expect(stringify(handler, items)).toBe('item_name,count,sold,twice\npen,1,,2\n');
  expect(() => parse(handler, 'item_name,count,sold\npen,256,')).toThrow(
    expect.objectContaining({ field: 'count' }),
  );
});

test('constructor parameters and nested records are named in the options', () => {
  @TabularRecord({ members: { x: [FieldName('X'), Converter(converters.int32)] } })
  class Point {
    constructor(readonly x: number) {}
  }
  class Shape {
    @FieldPrefix('at_') origin!: Point;
  }
  expect(() => reflectHandler(Point)).toThrow('the constructor of Point takes parameters');
  const handler = reflectHandler(Shape, { nested: { origin: reflectHandler(Point, { parameters: ['x'] }) } });
  expect(parse(handler, 'at_X\n4')[0].origin).toStrictEqual(new Point(4));
});

test('a member whose type cannot be known is refused', () => {
  class Book {
    @FieldName('Pages') pages!: number;
  }
  expect(() => reflectHandler(Book)).toThrow(
    'the type of Book.pages cannot be known at run time. Give it @Converter or @Ignore(), or use "npx tabulon generate"',
  );
});

test('a decorated static member is refused', () => {
  class Book {
    @FieldName('Count') static count = 0;
  }
  expect(() => reflectHandler(Book)).toThrow('Book has a decorator on "static count"');
});
