import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { GeneratorError, watch, type GenerateResult } from '@tabulon/codegen';
import { parse } from 'tabulon';
import { model, ScratchProject } from './scratch-project.js';

const OUT = 'src/generated/tabulon';
const BOOK = model('@TabularRecord() export class Book { title!: string; pages!: number | null }');

describe('the output', () => {
  test('reads as if written by hand', () => {
    const project = new ScratchProject({}, { lib: ['es2022', 'dom'] }).addFixtures();
    project.generate();
    for (const name of ['book.handler', 'person.handler', 'index']) {
      expect(project.read(`${OUT}/${name}.ts`)).toMatchSnapshot(name);
    }
  });

  test('is not rewritten when nothing changed, even if it has CRLF', () => {
    const project = new ScratchProject({ 'src/book.ts': BOOK });
    expect(project.generate().written).toHaveLength(2);
    project.write({ [`${OUT}/index.ts`]: project.read(`${OUT}/index.ts`).replaceAll('\n', '\r\n') });
    const { ino } = statSync(project.path(`${OUT}/book.handler.ts`));
    expect(project.generate()).toMatchObject({ written: [], removed: [], records: ['Book'] });
    expect(statSync(project.path(`${OUT}/book.handler.ts`)).ino).toBe(ino);
  });

  test('loses the files that the generator wrote, and no other', () => {
    const project = new ScratchProject({ 'src/a/book.ts': BOOK, [`${OUT}/mine.handler.ts`]: 'export {};' });
    project.generate();
    project.generate({ out: `${OUT}/other` });
    rmSync(project.path('src/a'), { recursive: true });
    expect(project.generate().removed).toEqual([project.path(`${OUT}/a/book.handler.ts`)]);
    expect(readdirSync(project.path(OUT)).sort()).toEqual(['index.ts', 'mine.handler.ts', 'other']);
    expect(existsSync(project.path(`${OUT}/other/a/book.handler.ts`))).toBe(true);
  });

  test("never replaces a user's file", () => {
    const project = new ScratchProject({
      'src/book.ts': BOOK,
      [`${OUT}/index.ts`]: 'export const mine = 1;',
    });
    expect(project.diagnostics()).toEqual([
      `${OUT}/index.ts:1:1 - error OUTPUT_CONFLICT: this file is in the place of a generated one, and the generator did not write it. Move it, or choose another folder with --out.`,
    ]);
    expect(readdirSync(project.path(OUT))).toEqual(['index.ts']);
  });

  test.each([
    ['./other', {}, {}, '../../book'],
    ['./other.js', {}, {}, '../../book.js'],
    ['./other', {}, { type: 'module' }, '../../book.js'],
    ['./other', { module: 'preserve' }, { type: 'module' }, '../../book'],
    ['./other.ts', { rewriteRelativeImportExtensions: true }, { type: 'module' }, '../../book.ts'],
  ])('follows an import of %s under %j and %j', (habit, options, manifest, expected) => {
    const project = new ScratchProject({ 'src/book.ts': `import '${habit}';\n${BOOK}` }, options, manifest);
    project.generate();
    expect(project.read(`${OUT}/index.ts`)).toContain(`export { Book } from '${expected}';`);
  });
});

describe('the project', () => {
  test('may lack strictNullChecks, and use paths, renamed decorators and constants', () => {
    const project = new ScratchProject(
      {
        'lib/types.ts': "export type Count = number | null; export const NAMES = ['N', 'No'] as const;",
        'src/item.ts': `import * as csv from 'tabulon';
          import { FieldName as Name } from 'tabulon';
          import type { Count } from '@lib/types';
          import { NAMES } from '../lib/types';
          const shared = { naming: 'kebab-case' } as const;
          const Small = csv.Converter(csv.converters.uint8);
          @csv.TabularRecord({ ...shared, trim: true })
          export class Item { @Name(...NAMES) count: Count; @Small shoeSize: number }`,
      },
      { strict: false, paths: { '@lib/*': ['./lib/*'] } },
    );
    expect(project.diagnostics()).toEqual([]);
    const { Item } = project.load(`${OUT}/index.ts`);
    expect(parse(Item, 'No,shoe-size\n,9')).toEqual([{ count: null, shoeSize: 9 }]);
    expect(() => parse(Item, 'No,shoe-size\n,300')).toThrow(expect.objectContaining({ field: 'shoe-size' }));
  });

  test('may be a tsconfig that only refers to others', () => {
    const project = new ScratchProject({ 'src/book.ts': BOOK });
    project.write({
      'tsconfig.app.json': project.read('tsconfig.json'),
      'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] } // A solution.',
    });
    expect(project.generate().records).toEqual(['Book']);
  });

  test('may import the output from the module that declares the class', () => {
    const main = `import './generated/tabulon';\nimport { parse } from 'tabulon';\n${BOOK}
      export const books = parse(Book, 'title,pages\\nEmma,');`;
    const project = new ScratchProject({ 'src/main.ts': main });
    expect(project.diagnostics()).toEqual([]);
    expect(project.load('src/main.ts').books).toEqual([{ title: 'Emma', pages: null }]);
  });

  test('is refused where its folder is a file', () => {
    expect(() => new ScratchProject({ [OUT]: 'mine' }).generate()).toThrow(
      `cannot write to ${OUT}: it is a file, not a folder`,
    );
  });

  test.each(['{ "compilerOptions": ', '{ "extends": "./missing.json" }'])(
    'is refused with the tsconfig %s',
    (text) => {
      expect(() => new ScratchProject({ 'tsconfig.json': text }).generate()).toThrow(GeneratorError);
    },
  );
});

test('watch follows imported types, new files and mistakes', async () => {
  const project = new ScratchProject({
    'lib/id.ts': 'export type Id = string;',
    'src/item.ts': model(
      "import type { Id } from '../lib/id';\n@TabularRecord export class Item { id!: Id }",
    ),
  });
  let listener = (result: GenerateResult): void => expect(result.diagnostics).toEqual([]);
  const watcher = watch({
    cwd: project.root,
    onResult: (result) => listener(result),
    onError: console.error,
  });
  const change = (files: Record<string, string>): Promise<GenerateResult> =>
    new Promise((resolve) => {
      listener = (result) => void (result.written.length + result.diagnostics.length > 0 && resolve(result));
      project.write(files);
    });

  try {
    await change({ 'lib/id.ts': 'export type Id = bigint;' });
    expect(project.read(`${OUT}/item.handler.ts`)).toContain('converter: bigint');
    const { written } = await change({ 'src/new/book.ts': BOOK });
    expect(written.map((path) => relative(project.path(OUT), path))).toEqual([
      join('new', 'book.handler.ts'),
      'index.ts',
    ]);
    const { diagnostics } = await change({ 'lib/id.ts': 'export type Id = symbol;' });
    expect(diagnostics).toMatchObject([{ code: 'UNSUPPORTED_TYPE' }]);
  } finally {
    watcher.close();
  }
});
