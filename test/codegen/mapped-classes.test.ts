import { parse, stringify } from 'tabulon';
import { model, ScratchProject } from './scratch-project.js';

const FILES = {
  'src/mappers.ts': model(`
    type Class<T = object> = new (...values: any[]) => T;
    export const Bare = <T, K extends keyof T>(_: Class<T>, __: K[]) => class {} as Class<Pick<T, K>>;
    export const Narrowed = <T, K extends keyof T>(base: Class<T>, _: K[]) => class extends (base as Class) {} as Class<Pick<T, K>>;
    export const Both = <A, B>(_: Class<A>, __: Class<B>) => class {} as Class<A & B>;
    export interface Stamp { at: number; by: string }
    export function Stamped<T extends Class>(base: T): T & Class<Stamp> {
      class WithStamp extends base {
        @FieldName('When') @Converter(converters.uint8) at!: number;
        by = 'nobody';
      }
      return WithStamp;
    }`),
  'src/user.ts': model(`
    @TabularRecord({ naming: 'snake_case', delimiter: ';', members: { email: FieldName('E-mail') } })
    export class User {
      @FieldName('No') @Converter(converters.uint8) id!: number;
      email!: string;
      loginCount = 5;
      @FieldName('Secret') password!: string;
      @Ignore() selected = false;
      get label(): string { return this.email; }
    }`),
  'src/records.ts': model(`
    import { Bare, Both, Narrowed, Stamped } from './mappers.js';
    import { User } from './user.js';
    @TabularRecord() export class Copy extends Bare(User, ['loginCount', 'label', 'selected', 'email', 'id']) { ownField!: string }
    @TabularRecord() export class Narrow extends Narrowed(User, ['loginCount', 'id']) {}
    @TabularRecord({ delimiter: '|' }) export class Again extends Bare(Copy, ['id', 'email']) { @FieldName('Id') override id: number = 0 }
    class Note { text!: string }
    @TabularRecord() export class StampedNote extends Stamped(Note) {}
    export class Paging { @FieldName('Page') page = 1 }
    @TabularRecord() export class Query extends Both(Again, Paging) {}
    @TabularRecord() export class Restated extends Bare(User, ['id', 'email']) { note!: string; declare email: string; declare id: number }
    const Paged = <T>(base: new () => T) => class extends Both(base as new () => object, Paging) {} as unknown as new () => T & Paging;
    @TabularRecord() export class PagedNote extends Paged(Note) {}
    export interface Merged { late?: number }
    @TabularRecord() export class Merged { early!: string }`),
};

describe.each([{}, { experimentalDecorators: true }])('under %j', (options) => {
  let project: ScratchProject;
  const run = (code: string): string => {
    const prelude = `const { parse, stringify } = require('tabulon'); const index = require('./dist/generated/tabulon');`;
    const { stdout, stderr } = project.node([
      '-p',
      `${prelude} try { ${code} } catch (error) { error.message }`,
    ]);
    return (stdout + stderr).trim();
  };
  const read = (name: string, text: string): string =>
    run(`JSON.stringify(parse(index.${name}, ${JSON.stringify(text)}))`);

  beforeAll(() => {
    const lib = ['es2022', 'dom', 'esnext.disposable'];
    project = new ScratchProject(FILES, { ...options, lib, rootDir: 'src', outDir: 'dist' });
    expect(project.diagnostics()).toEqual([]);
    expect(project.compile()).toBe('');
  });

  test('a mapped class has the decorators and options of its source', () => {
    expect(run('stringify(index.Copy, [])')).toBe('No;E-mail;login_count;own_field');
    expect(JSON.parse(read('Copy', 'No;E-mail;login_count;own_field\n1;a;2;b'))).toEqual([
      { id: 1, email: 'a', loginCount: 2, ownField: 'b' },
    ]);
    expect(read('Copy', 'No;E-mail;login_count;own_field\n256;a;2;b')).toContain('255');
  });

  test('an initializer counts only where the mapper runs it', () => {
    expect(JSON.parse(read('Narrow', 'No;login_count\n1;'))).toMatchObject([{ id: 1, loginCount: 5 }]);
    expect(read('Copy', 'No;E-mail;login_count;own_field\n1;a;;b')).toMatch(/login_count.*empty/);
  });

  test('decorators pass through two mappers, and are overridden one at a time', () => {
    expect(run('stringify(index.Again, [])')).toBe('Id|E-mail');
    expect(read('Again', 'Id|E-mail\n256|a')).toContain('255');
  });

  test('an intersection of classes has the decorators of each, though it extends none', () => {
    expect(run('stringify(index.Query, [])')).toBe('Id|E-mail|Page');
    expect(read('Query', 'Id|E-mail|Page\n1|a|')).toMatch(/Page.*empty/);
  });

  test('a class that declares every mapped member again sets their order', () => {
    expect(run('stringify(index.Restated, [])')).toBe('note;E-mail;No');
  });

  test('a function may wrap a mapper', () => {
    expect(JSON.parse(read('PagedNote', 'text,Page\na,2'))).toEqual([{ text: 'a', page: 2 }]);
  });

  test('a mixin that is typed by an interface keeps what its body says', () => {
    expect(JSON.parse(read('StampedNote', 'text,When\na,1'))).toEqual([{ text: 'a', at: 1, by: 'nobody' }]);
    expect(read('StampedNote', 'text,When\na,256')).toContain('255');
  });

  test("an interface of the class's name gives it members", () => {
    expect(JSON.parse(read('Merged', 'early,late\na,1'))).toEqual([{ early: 'a', late: 1 }]);
  });
});

test("a change to the source's decorators makes the handler stale", () => {
  const project = new ScratchProject(FILES);
  expect(project.diagnostics()).toEqual([]);
  project.write({ 'src/user.ts': FILES['src/user.ts'].replace("'No'", "'Number'") });
  const { Copy } = project.load('src/generated/tabulon/index.ts');
  expect(() => parse(Copy, '')).toThrow(/Copy is out of date: "id"/);
  expect(() => stringify(Copy, [])).toThrow(/out of date/);
});
