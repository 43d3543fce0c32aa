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
  'undeclared-member': [
    'declare const Stamped: new () => { at: Date; by?: string; touch(): void };',
    'class Full { id!: number; name!: string }',
    "declare const Picked: new () => Pick<Full, 'id'>;",
    '@TabularRecord export class A extends Stamped { a!: string }',
    '@TabularRecord export class B extends Picked { a!: string }',
    '@TabularRecord export class C extends Missing { a!: string }',
    '@TabularRecord({ members: { by: Ignore() } }) export class D extends Stamped { declare at: Date; declare by?: string }',
    '@TabularRecord export class E extends Error { a!: string; #b = 1; [Symbol.toStringTag] = "E" }',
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
