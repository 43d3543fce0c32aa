import { parse, reflectHandler, TabularRegistry } from 'tabulon';

class Item {
  count = 0;
}

test('a class without a handler gets an error that names the command and the module', () => {
  class Book {}
  expect(() => parse(Book, '')).toThrow(
    expect.objectContaining({
      code: 'NO_HANDLER',
      message:
        'Book has no handler. Mark it with @TabularRecord(), run "npx tabulon generate", and import the module that it writes (by default src/generated/tabulon/index.ts)',
    }),
  );
});

test('text in the place of the type is refused', () => {
  expect(() => parse('a,b' as never, '')).toThrow('the first argument must be a record class or a handler');
});

test('it is keyed by constructor, so a subclass of the same name has no handler', () => {
  const handler = reflectHandler(Item);
  TabularRegistry.register(Item, handler);
  const namesake = Object.defineProperty(class extends Item {}, 'name', { value: 'Item' });
  expect(TabularRegistry.get(Item)).toBe(handler);
  expect(TabularRegistry.has(namesake)).toBe(false);
});

test('a second copy of the package finds the same handlers', async () => {
  TabularRegistry.register(Item, reflectHandler(Item));
  await jest.isolateModulesAsync(async () => {
    const copy = jest.requireActual<typeof import('tabulon')>('tabulon');
    expect(copy.TabularRegistry).not.toBe(TabularRegistry);
    expect(copy.parse(Item, 'count\n3')).toEqual([{ count: 3 }]);
  });
});
