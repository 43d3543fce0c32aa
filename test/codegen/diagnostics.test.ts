import { existsSync } from 'node:fs';
import { model, ScratchProject } from './scratch-project.js';

const record = (body: string, options = ''): string =>
  `@TabularRecord(${options}) export class A {\n${body}\n}`;

/** The body of a record starts on line 3. */
const CASES: Record<string, string> = {
  'unsupported-type':
    record(
      'a!: Map<string, number>;\nb!: string | number;\nc!: Missing;\nd!: B;\ne!: (string | null)[];\nf: any;',
    ) + '\nclass B {}',
  'duplicate-order': record('@FieldOrder(0) a!: string;\n@FieldOrder(0) b!: string;'),
  'invalid-order': record('@FieldOrder(-1) a!: string;\n@FieldOrder(0.5) b!: string;'),
  'missing-order': record('@FieldOrder(0) a!: string;\nb!: string;\n@Ignore c!: string;'),
  'duplicate-name':
    record("a!: string;\n@FieldName('x', 'a') b!: string;\n@FieldPrefix('') c!: B;") +
    '\n@TabularRecord export class B { x!: string }',
  'hidden-member': record(
    "a!: string;\n@FieldName('b') static b: string;\n@FieldName('c') private c!: string;\n@FieldName('d') #d!: string;\nprivate e!: symbol;",
  ),
  'unsupported-member': record(
    "@FieldName('a') a() {}\n@FieldName('b') set b(_: string) {}\n__proto__!: string;",
  ),
  'unexported-class':
    '@TabularRecord class A { a!: string }\nexport type { A };\nexport function f() { @TabularRecord class B { a!: string } }',
  'generic-class': '@TabularRecord export class A<T> { a!: T }',
  'unbound-parameter': record(
    'a!: string;\nconstructor(a: number, b: string, private c: string, d?: string) {}',
  ),
  'private-constructor': record('private constructor(readonly a: string) {}'),
  'converter-mismatch': record(
    "@Converter(converters.int32) a!: string;\n@Converter(converters.string) b!: 'x' | 'y';\n@Converter({}) c!: string;\n@Converter(converters.uuid) d!: (string & { id: true }) | null;",
  ),
  'nested-cycle': record('b!: B;') + '\n@TabularRecord export class B { a!: A | null }',
  'not-constant': record('@FieldName(String(1)) a!: string;', '{ naming: JSON.parse("") }'),
  'misplaced-decorator': record("@FieldPrefix('p') a!: string;\n@FieldName('b') @FieldName('c') b!: string;"),
  'extra-fields': record('@ExtraFields() a!: Record<string, string>;\n@ExtraFields() b!: number;'),
  'unknown-member': record('a!: string;', "{ members: { b: FieldName('B') } }"),
  'unresolved-base': [
    '@TabularRecord export class C extends Missing { a!: string }',
    '@TabularRecord export class E extends Error { a!: string; #b = 1; [Symbol.toStringTag] = "E" }',
  ].join('\n'),
  'lost-decorator': [
    'declare function Both<A, B>(a: new () => A, b: new () => B): new () => Pick<A & B, keyof (A & B)>;',
    "@TabularRecord({ locale: 'de' }) export class A { @FieldName('A') id!: number; a!: number }",
    "@TabularRecord() export class B { @FieldName('B') id!: number; b!: number }",
    '@TabularRecord export class C extends Both(A, B) {}',
    "@TabularRecord({ locale: 'de', members: { id: FieldName('No') } }) export class D extends Both(A, B) {}",
    "class Hidden { @FieldName('H') h!: string }",
    'interface Tagged { /** @fieldName T */ t: string }',
    'declare const Typed: new () => Tagged;',
    '@TabularRecord export class E extends Both(Hidden, Typed) {}',
  ].join('\n'),
  'tagged-type': [
    'interface Unexported { a: string }',
    'export interface Generic<T> { a: T }',
    'export type Union = { a: string } | { b: string };',
    'export type List = { a: string }[];',
    'export type Open = Record<string, string>;',
    "export type Broken = Omit<Missing, 'a'> & { b: string };",
    'export interface Orphan extends Missing { b: string }',
    'export interface Cycle { next?: Cycle }',
    "export type Unwritten = Record<'a' | 'b', symbol>;",
    "export type OfClass = Omit<Decorated, 'b'>;",
    'export const schema = {};',
  ]
    .map((line) => `/** @tabularRecord */ ${line}`)
    .concat(
      "export class Decorated { @FieldName('A') a!: string; b!: string }",
      '/** @tabularRecord { locale: language } */ export interface Computed { a: string }',
      "/** @tabularRecord { naming: 'snake' } */ export interface Misnamed { a: string }",
    )
    .join('\n'),
  'tagged-member': [
    'const local = converters.int32;',
    '/** @tabularRecord */ export interface A {',
    '/** @fieldName b */ a: string;',
    'b: string;',
    '/** @fieldName */ c: string;',
    '/** @converter local */ d: number;',
    '/** @converter converters.int32 */ e: string;',
    '/** @ignore */ f: string;',
    'g(): void;',
    'h: { city: string };',
    'i: string; /** @fieldName I */',
    'j: Map<string, string>;',
    '}',
    '/** @tabularRecord */ export interface B { /** @fieldOrder 0 */ a: string; b: string }',
  ].join('\n'),
  'no-columns': record('private a!: string;'),
  'syntax-error': record('a!: string;\nb: = ;'),
};

let project: ScratchProject;
let lines: string[];

beforeAll(() => {
  const files = Object.entries(CASES).map(([name, source]) => [`src/${name}.ts`, model(source)]);
  project = new ScratchProject({
    ...Object.fromEntries(files),
    'src/valid.ts': model(record('a!: string;')),
  });
  lines = project.diagnostics();
});

test.each(Object.keys(CASES))('%s', (name) => {
  const found = lines.filter((line) => line.startsWith(`src/${name}.ts:`));
  expect(found).not.toEqual([]);
  expect(found.join('\n')).toMatchSnapshot();
});

test('a valid class beside them gets no diagnostic, and no output', () => {
  expect(lines.filter((line) => line.startsWith('src/valid.ts'))).toEqual([]);
  expect(existsSync(project.path('src/generated'))).toBe(false);
});
