// Programs that use the calls as values or name their types, and that compile against release 0.1.0.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { repository, ScratchProject } from '../codegen/scratch-project.js';

const PRELUDE = `
import * as t from 'tabulon';
import { converters, defineRecord, handlers, parse, stringify, tryParse } from 'tabulon';
import { importRecords } from 'tabulon/import';
import { validate } from 'tabulon/validate';
export class Person { name = '' }
const Item = defineRecord({ kind: converters.oneOf(['new', 'used']) });
declare function timed<Values extends unknown[], Result>(call: (...values: Values) => Result): (...values: Values) => Result;
`;

const PROGRAMS = [
  // What sees only one overload.
  "const values: Parameters<typeof parse> = [Person, '', { take: 1 }]; parse(...values)",
  "const options: Parameters<typeof stringify>[2] = { delimiter: ';' }",
  'const people: ReturnType<typeof parse> = [new Person()]',
  "parse.bind(null, Person)(''); stringify.call(null, Person, []); timed(stringify)(Person, [])",
  // Arguments that the overloads without a type must leave alone.
  '(type: any, text: any): Person[] => parse(type, text)',
  "stringify(Item, [1].map(() => ({ kind: 'new' })))",
  // Wrappers.
  'const wrapper: typeof parse = <T>(type: t.RecordType<T>, input: t.TabularSyncSource, options?: t.ReadOptions) => parse(type, input, options)',
  'const wrapper: typeof stringify = <T>(type: t.RecordType<T>, rows: Iterable<T>, options?: t.WriteOptions) => stringify(type, rows, options)',
  'const wrapper: typeof t.createWriter = <T>(type: t.RecordType<T>, sink: t.TabularSink) => t.createWriter(type, sink)',
  "(read: typeof parse | typeof t.readRecords) => [...read(Person, '')][0].name",
  '<T>(type: t.RecordType<T>, sink: t.TabularSink) => { const writer = t.createWriter(type, sink); return (record: Parameters<typeof writer.write>[0]): T => record; }',
  // Handlers that stand for each other.
  'let handler = handlers.object(); handler = t.defineHandler<Record<string, string>>({}); handler = Item',
  'let handler = handlers.array(); handler = handlers.array(converters.string)',
  "const load = <T>(type: t.RecordType<T>) => parse(type, ''); (type: typeof Person | typeof Item) => load(type)",
  "(isKnown: boolean) => parse(isKnown ? Person : handlers.object(), '')",
  // A result that a program makes itself.
  'const result: t.ParseResult<Person> = { records: [], errors: [], errorCount: 0 }',
  // Declarations that the compiler has to write.
  'export const parsePeople = parse<Person>, writePeople = stringify<Person>',
  "export const read = tryParse.bind(null, Person), check = validate.bind(null, '')",
  'export const calls = [timed(tryParse), timed(t.writeRecords), timed(importRecords), timed(validate)] as const',
  'export const define = timed(defineRecord)',
  'export const nest = <Type extends new () => object>(record: Type) => defineRecord({ inner: { record } })',
];

let errors: string[];

beforeAll(() => {
  const files = Object.fromEntries(PROGRAMS.map((line, index) => [`src/${index}.ts`, PRELUDE + line]));
  const lib = ['es2022', 'dom', 'esnext.disposable'];
  const project = new ScratchProject(files, { lib, declaration: true, rootDir: 'src', outDir: 'dist' });
  // Through a link, the compiler could name any file of the package by a relative path.
  for (const part of ['package.json', 'dist/cjs']) {
    cpSync(join(repository, 'packages/core', part), project.path(`node_modules/tabulon/${part}`), {
      recursive: true,
    });
  }
  errors = project
    .compile()
    .split('\n')
    .filter((line) => /^\S/.test(line));
  expect(errors.filter((error) => !error.startsWith('src/'))).toEqual([]);
});

test.each(PROGRAMS)('the compiler takes %s', (line) => {
  expect(errors.filter((error) => error.startsWith(`src/${PROGRAMS.indexOf(line)}.ts`))).toEqual([]);
});
