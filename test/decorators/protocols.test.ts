import { readMetadata } from '@tabulon/decorators';
import { FieldName, Ignore, TabularRecord } from 'tabulon';

// test/install/next.test.ts has the protocol of 2018 from a real compiler.
const call = (decorator: any, ...values: unknown[]) => decorator(...values);
const context = (kind: string) => ({ kind, name: 'a', metadata: {} });

class Book {}

test.each<[string, unknown[]]>([
  ['nothing', []],
  ['an unknown descriptor', [{ kind: 'class', members: [] }]],
  ['an element of 2018', [{ kind: 'field', key: 'a', placement: 'own' }]],
  ['a field', [undefined, context('field')]],
  ['a method', [() => {}, context('method')]],
  ['a field under experimentalDecorators', [Book.prototype, 'a']],
  ['a static field under experimentalDecorators', [Book, 'a']],
])('@TabularRecord refuses %s', (_, values) => {
  const message = 'a Tabulon decorator for a class was called in an unknown form';
  expect(() => call(TabularRecord(), ...values)).toThrow(message);
  if (values.length) expect(() => call(TabularRecord, ...values)).toThrow(message);
});

test.each<[string, unknown[]]>([
  ['an unknown descriptor', [{ kind: 'field', name: 'a' }]],
  ['an unknown context', [Book.prototype, { name: 'a' }]],
  ['a context without metadata', [undefined, { kind: 'field', name: 'a' }]],
  ['a prototype alone', [Book.prototype]],
  ['a class', [Book, context('class')]],
  ['a class under experimentalDecorators', [Book]],
  ['a class of 2018', [{ kind: 'class', elements: [] }]],
])("a member's decorator refuses %s", (_, values) => {
  const message = 'a Tabulon decorator for a member was called in an unknown form';
  expect(() => call(FieldName('A'), ...values)).toThrow(message);
  expect(() => call(Ignore, ...values)).toThrow(message);
});

test('decorators may be applied by hand', () => {
  class Plain {}
  FieldName('A')(Plain.prototype, 'a');
  [Plain].forEach(TabularRecord({ locale: 'de-DE' }) as (type: object) => void);
  const { options, members } = readMetadata(Plain, () => undefined);
  expect([options, members.get('a')?.names]).toEqual([{ locale: 'de-DE' }, ['A']]);
});
