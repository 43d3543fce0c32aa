import {
  Converter,
  converters,
  FieldName,
  FieldOrder,
  Ignore,
  parse,
  stringify,
  TabularRecord,
  TabularRegistry,
} from 'tabulon';
import { generatedHandler, registerGenerated, string } from 'tabulon/generated';

/** What the generator writes for a class with the one field `a: string`. */
function handlerFor(type: new () => unknown, changes: object = {}) {
  const members = () => [{ key: 'a', converter: string }];
  return generatedHandler({ abi: 1, name: 'A', type: () => type, members, ...changes });
}

@TabularRecord
class Same {
  a!: string;
}

describe('a handler that no longer matches its class', () => {
  class Renamed {
    @FieldName('b') a!: string;
  }
  class Ordered {
    @FieldOrder(0) a!: string;
  }
  class Ignored {
    @Ignore() a!: string;
  }
  class Grown {
    a!: string;
    @FieldName('B') b!: string;
  }
  class Initialized {
    a = 'x';
  }
  @TabularRecord({ naming: 'PascalCase' })
  class Respelled {
    a!: string;
  }

  test.each([
    ['a new name', handlerFor(Renamed), '"a"'],
    ['a new order', handlerFor(Ordered), '"a"'],
    ['a new @Ignore', handlerFor(Ignored), '"a"'],
    ['a lost @Ignore', handlerFor(Same, { ignored: ['b'] }), '"b"'],
    ['a new member', handlerFor(Grown), '"b"'],
    ['a lost converter', handlerFor(Same, { members: () => [{ key: 'a' }] }), '"a"'],
    ['an initializer that it would skip', handlerFor(Initialized, { standIn: function () {} }), '"a"'],
    ['a new convention', handlerFor(Respelled), '@TabularRecord'],
  ])('says so for %s', (_, handler, what) => {
    const message = `the handler of A is out of date: ${what} has changed. Run "npx tabulon generate"`;
    expect(() => parse(handler, 'a\n1')).toThrow(expect.objectContaining({ code: 'STALE_HANDLER', message }));
  });
});

test('converters and format options come from the class as it is now', () => {
  @TabularRecord({ header: false })
  class Changed {
    @Converter(converters.uuid) a!: string;
  }
  expect(() => parse(handlerFor(Changed), 'nonsense')).toThrow(
    expect.objectContaining({ line: 1, value: 'nonsense' }),
  );
});

test('the module of another release runs on the interpreter', () => {
  const refuse = (): never => {
    throw new Error('the fast path was called');
  };
  const handler = handlerFor(Same, { abi: 0, read: refuse, write: refuse });
  expect(stringify(handler, parse(handler, 'a\nx'))).toBe('a\nx\n');
});

test('a handler that the user registered is kept', () => {
  const own = handlerFor(Same);
  TabularRegistry.register(Same, own);
  registerGenerated([handlerFor(Same)]);
  expect(TabularRegistry.has(class {})).toBe(false);
  expect(TabularRegistry.get(Same)).toBe(own);
});
