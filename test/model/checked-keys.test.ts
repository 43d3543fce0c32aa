import { model, ScratchProject } from '../codegen/scratch-project.js';

const MODELS = model(`
@TabularRecord() export class Point { lat!: number }
@TabularRecord() export class Address { city!: string; point?: Point; describe(): string { return this.city; } }
@TabularRecord() export class Person { name!: string; born!: Date; home!: Address | null; 2024?: number }
@TabularRecord() export class Employee extends Person { grade!: number }
/** @tabularRecord */ export interface Order { id: number; shipTo: Address }
`);

const PRELUDE = `
import * as t from 'tabulon';
import { converters, defineRecord, parse, stringify } from 'tabulon';
import { parseColumns, readColumns } from 'tabulon/columns';
import { importRecords } from 'tabulon/import';
import { withSchema, type StandardSchema } from 'tabulon/schema';
import { split } from 'tabulon/split';
import { validate } from 'tabulon/validate';
import { Employee, orderHandler, Person } from './generated/tabulon/index.js';
const { string, int32 } = converters;
const Place = defineRecord({ zip: string });
export const Item = defineRecord({ sku: string, from: Place, to: { record: Place, prefix: 'to_' }, owner: Person });
declare const sink: t.TabularSink;
`;

const MISTAKES = [
  "parse(Person, '', { columns: { nmae: 'N' } })",
  "parse(Person, '', { columns: { name: 'N', 'home.ctiy': false } })",
  "class Trip { to!: { point: { lat: number } } } parse(Trip, '', { columns: { 'to.point.lta': false } })",
  ...['nam', 'namee', 'nane', 'Name', 'na_me', 'hmoe.city', 'home.City'].map(
    (key) => `parse(Person, '', { columns: { '${key}': 'N' } })`,
  ),
  "class Row { firstName = '' } parse(Row, '', { columns: { first_name: 'F' } })",
  "abstract class Entity { label = '' } (type: typeof Entity) => parse(type, '', { columns: { lable: 'L' } })",
  "(type: typeof Person | typeof Employee) => parse(type, '', { columns: { garde: 'G' } })",
  "parse(Person, '', { columns: { name: true } })",
  "class Deep { id = 0; a!: { b: { c: { d: string } } } } parse(Deep, '', { columns: { di: 'I' } })",
  "class Deep { id = 0; a!: { b: { c: { d: string } } } } parse(Deep, '', { columns: { id: true } })",
  "class Deep { a!: { b: { c: { d: { name: string } } } } } parse(Deep, '', { columns: { 'a.b.c.d.nmae': 'N' } })",
  "parse(Person, '', { colums: {} })",
  "parse(orderHandler, '', { columns: { di: 'No' } })",
  "parse(orderHandler, '', { columns: { 'shipTo.ctiy': 'No' } })",
  "parse(Item, '', { columns: { suk: 'No' } })",
  "parse(Item, '', { columns: { 'to.zpi': 'No' } })",
  "parse(Item, '', { columns: { 'owner.nmae': 'No' } })",
  "const shared = { columns: { di: 'No' } }; parse(orderHandler, '', shared)",
  "t.tryParse(Person, '', { columns: { nmae: 'N' } })",
  "t.readRecords(Person, '', { columns: { nmae: 'N' } })",
  "t.parseStream(Person, { columns: { nmae: 'N' } })",
  "stringify(Person, [], { columns: { nmae: 'N' } })",
  "t.createWriter(Person, sink, { columns: { nmae: 'N' } })",
  "t.writeRecords(Person, sink, [], { columns: { nmae: 'N' } })",
  "t.stringifyStream(Person, { columns: { nmae: 'N' } })",
  "t.toStream(Person, [], { columns: { nmae: 'N' } })",
  "parseColumns(Person, '', { columns: { nmae: 'N' } })",
  "readColumns(Person, '', { columns: { nmae: 'N' } })",
  "importRecords(Person, '', { write() {} }, { columns: { nmae: 'N' } })",
  "split(Person, '', { columns: { nmae: 'N' } })",
  "validate('', { type: Person, columns: { nmae: 'N' } })",
  'defineRecord({ a: { converter: string, nulable: true } })',
  'defineRecord({ a: { converter: string, defualt: () => 1 } })',
  "defineRecord({ a: { convertor: string, name: 'A' } })",
  "defineRecord({ a: { converter: string, prefix: 'a' } })",
  "defineRecord({ a: { record: Place, aliases: ['b'] } })",
  "defineRecord({ a: { extra: true, name: 'A' } })",
  'const shared = { converter: string, optinal: true }; defineRecord({ a: shared })',
];

const SOUND = [
  "const people: Person[] = parse(Person, '', { columns: { name: 'N', home: 'h_', 'home.point.lat': false, 2024: 'Y' } })",
  "parse(Employee, '', { columns: { name: 'N', grade: false } })",
  "parse(orderHandler, '', { columns: { id: 'No', 'shipTo.point.lat': false } })[0].id.toFixed()",
  "parse(Item, '', { columns: { sku: 'No', from: false, 'to.zip': 'Z', 'owner.home.city': 'C' } })[0].sku.trim()",
  "validate('', { type: Person, columns: { name: 'N' } }); validate('', { columns: { a: 'A' } }); validate('')",
  // Options that are shared, widened or computed.
  "const options: t.ReadOptions = { columns: { name: 'N' } }; parse(Person, '', options); parse(Person, '', { ...options, take: 1 })",
  "const options: t.ReadOptions & t.WriteOptions = {}; stringify(Person, parse(Person, '', options), options)",
  "const columns: Record<string, string | false> = {}; parse(Person, '', { columns })",
  "const options = { columns: { name: 'N' } }; parse(Person, '', options); parse(Employee, '', options)",
  "const key = String(1); parse(Person, '', { columns: { [key]: 'N' } }); parse(Person, '', { columns: { [key]: 'N', name: false } })",
  "parse(Person, '', { columns: Object.fromEntries([['name', 'N']]) }); parse(Person, '', { columns: {} })",
  "parse(Person, '', { columns: Object.fromEntries(['name'].map((key) => [key, false])) })",
  "parse(Person, '', { columns: { [String(1)]: false, ...(Math.random() ? { name: false } : {}) } })",
  "parse(Item, '', { columns: Object.freeze({ sku: false }) })",
  "parse(Person, '', { columns: Math.random() ? { name: false } : { born: 'B' } })",
  "const hidden: Partial<Record<'name' | 'grade', false>> = {}; parse(Person, '', { columns: hidden })",
  "const options: Parameters<typeof t.tryParse>[2] = { columns: { any: 'A' } }; const plain: t.ReadOptions | undefined = options",
  // Types that may have more members than they show.
  "const type: typeof Person = Employee; parse(type, '', { columns: { grade: 'G' } })",
  "(isStaff: boolean) => parse(isStaff ? Employee : Person, '', { columns: isStaff ? { grade: 'G' } : {} })",
  "class Flat { x = 0; line1 = ''; 2024 = 0 } (type: typeof Flat) => parse(type, '', { columns: { z: 'Z', line: 'L', line2: 'L', line12: 'L', 2042: 'Y' } })",
  "const type: typeof Place = defineRecord({ zip: string, city: string }); parse(type, '', { columns: { city: 'C' } })",
  "(type: typeof Person | typeof Item) => parse(type, '', { columns: type === Item ? { sku: 'S' } : { name: 'N' } })",
  "parse(withSchema(Person, {} as StandardSchema<{ Name: string }>), '', { columns: { name: 'N' } })",
  "parse<Person>(Employee, '', { columns: { grade: 'G' } })",
  "const type: t.RecordType<Person> = Employee as t.RecordType<Person>; parse(type, '', { columns: { grade: 'G' } })",
  "const type: new () => Person = Employee; parse(type, '', { columns: { grade: 'G' } })",
  "const type: t.RecordHandler<{ sku: string }> = Item; parse(type, '', { columns: { from: false } })",
  "parse(withSchema(Person, {} as StandardSchema<{ label: string }>), '', { columns: { name: 'N' } })",
  "class Secretive { private secret = ''; id = 0 } parse(Secretive, '', { columns: { secret: false } })",
  "parse(Math.random() ? Person : Employee, '', { columns: { name: 'N' } }); parse(Person as any, '', { columns: { a: 'A' } })",
  "const people: Person[] = []; stringify(Person, people as Employee[], { columns: { name: 'N' } })",
  "class Page { @t.Ignore() element!: HTMLElement; next?: Page; id!: number } parse(Page, '', { columns: { 'next.next.next.next.id': 'I' } })",
  "abstract class Entity { id = 0 } (type: typeof Entity) => parse(type, '', { columns: { grade: 'G' } })",
  "const types = { Person, Employee }; (key: keyof typeof types) => parse(types[key], '', { columns: key === 'Employee' ? { grade: 'G' } : {} })",
  "class Tag { label = '' } (type: typeof Person | typeof Tag, rows: any[]) => stringify(type, rows, { columns: type === Tag ? { label: 'L' } : { name: 'N' } })",
  "(type: typeof Person | typeof Item) => parse(type, '')",
  "(type: typeof Person | typeof Employee) => validate('', { type, columns: type === Employee ? { grade: 'G' } : {} })",
  "const shared: { name?: string; names?: string } = { name: 'N' }; parse(Person, '', { columns: shared })",
  "class One { name = '' } class Many extends One { names = '' } (many: boolean) => parse(many ? Many : One, '', { columns: many ? { names: 'N' } : { name: 'N' } })",
  "(mixed: typeof Person & (new (...values: any[]) => { names: string })) => parse(mixed, '', { columns: { names: 'N' } })",
  "parse(defineRecord({ 'user.home': Place, users: string }), '', { columns: { 'user.home.zip': 'Z' } })",
  // Members whose types are inferred from the call.
  'class Row { id = 0; get text() { return stringify(Row, [this], { header: false }); } }',
  "class Row { id = 0; get text() { return stringify(Row, [this], { columns: { id: 'No' } }); } }",
  "class Row { id = 0; others = parse(Row, '', { columns: { id: 'No' } }) }",
  "class Row { id = 0; get text() { return stringify(Outer, [], { columns: { 'row.id': 'No' } }); } } const Outer = defineRecord({ row: Row })",
  // Generic code.
  "<T>(type: t.RecordType<T>, columns: Record<keyof T, string>) => parse(type, '', { columns })",
  '<T>(type: t.RecordType<T>, columns: { [Key in keyof T]: string }) => stringify(type, [], { columns })',
  'const wrapper: typeof t.tryParse = <T>(type: t.RecordType<T>, input: t.TabularSyncSource, options?: t.ReadOptions) => t.tryParse(type, input, options)',
  'const wrapper: typeof t.createWriter = (type, to, options) => { const plain: t.WriteOptions | undefined = options; return t.createWriter(type, to, plain); }',
  "<T>(type: t.RecordType<T>) => parse(type, '', { columns: { id: 'No' } })",
  "<T extends object>(type: new () => T, rows: T[]) => stringify(type, rows, { columns: { id: 'No' } })",
  "<T, Type extends t.RecordType<T>>(type: Type) => parse(type, '', { columns: { id: 'No' } })",
  "<Type extends typeof Person>(type: Type) => parse(type, '', { columns: { name: 'N' } })",
  "<Options extends t.ReadOptions>(options: Options) => parse(Person, '', options)",
  "<Key extends string>(columns: Record<Key, string>) => parse(Person, '', { columns })",
  "<Columns extends Record<string, string>>(columns: Columns) => parse(Person, '', { columns })",
  "<Key extends keyof Person & string>(key: Key) => parse(Person, '', { columns: { [key]: false } })",
  "<V>(converter: t.TabularConverter<V>) => parse(defineRecord({ a: converter, b: { converter } }), '', { columns: { a: 'A' } })",
  "<V>(record: t.RecordType<V>) => parse(defineRecord({ a: { record } }), '', { columns: { 'a.b': 'A' } })",
  "<R extends t.RecordHandler<object>>(record: R) => parse(defineRecord({ a: { record }, c: string }), '', { columns: { c: 'C' } })",
  "<C extends t.TabularConverter<unknown>>(converter: C) => parse(defineRecord({ a: { converter } }), '', { columns: { a: 'A' } })",
  "<V>(value: V) => { class Row { id = 0; value = value } return parse(Row, '', { columns: { id: 'No' } }); }",
  "<V>(value: V, options: t.ReadOptions) => { class Row { value = value } return parse(Row, '', options); }",
  "<T>(type: t.RecordClass<T> & { prototype: T }) => parse(type, '', { columns: { id: 'No' } })",
  "<V>(record: new () => V) => parse(defineRecord({ a: { record } }), '', { columns: { 'a.b': 'A' } })",
  "const wrapper: typeof t.tryParse = (type, input, options) => (options?.columns?.['id'], t.tryParse(type, input, options))",
  // Handlers and members.
  'let type = Place; type = defineRecord({ zip: string, city: string }); type = Place as t.RecordHandler<{ zip: string }>',
  "const members: Record<string, t.MemberDefinition> = {}; parse(defineRecord(members), '', { columns: { a: 'A', 'b.c': false } })",
  "defineRecord({ a: { parse: Number, format: String, unit: 'kg' }, b: { ...Place }, c: orderHandler })",
  'defineRecord({ a: { ...t.reflectHandler(Person), note: 1 } })',
  'const member: { converter: typeof string; label?: string } = { converter: string }; defineRecord({ member })',
  "class Column { converter = string; describe() { return ''; } } defineRecord({ a: new Column() })",
  'defineRecord({ a: Math.random() ? { converter: int32, aliases: [] } : { record: Place, prefix: "" } })',
];

let refused: (line: string) => string[];

beforeAll(() => {
  const lines = [...MISTAKES, ...SOUND];
  const main = PRELUDE + lines.map((line) => `{ ${line}; }\n`).join('');
  const options = {
    lib: ['es2022', 'dom', 'esnext.disposable'],
    declaration: true,
    rootDir: 'src',
    outDir: 'dist',
  };
  const project = new ScratchProject({ 'src/models.ts': MODELS, 'src/main.ts': main }, options);
  expect(project.diagnostics()).toEqual([]);
  const errors = project
    .compile()
    .split('\n')
    .filter((line) => /^\S/.test(line));
  const placeOf = (line: string) => `src/main.ts(${PRELUDE.split('\n').length + lines.indexOf(line)},`;
  refused = (line) => errors.filter((error) => error.startsWith(placeOf(line)));
  expect(errors.filter((error) => !lines.some((line) => error.startsWith(placeOf(line))))).toEqual([]);
});

test.each(MISTAKES)('the compiler refuses %s', (line) => {
  expect(refused(line)).toEqual([expect.stringMatching(/error TS(2322|2345|2353|2559|2561|2769)/)]);
});

test('the compiler names the member that was meant', () => {
  expect(refused(MISTAKES[0])[0]).toContain('DidYouMean<"name">');
});

test('the compiler names the option that a member does not have', () => {
  expect(refused(MISTAKES.find((line) => line.includes('nulable'))!)[0]).toMatch(
    /unknown option.: "nulable"/,
  );
});

test.each(SOUND)('the compiler takes %s', (line) => {
  expect(refused(line)).toEqual([]);
});
