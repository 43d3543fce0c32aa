import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { GeneratorError, watch, type GenerateOptions, type GenerateResult } from '@tabulon/codegen';
import { parse } from 'tabulon';
import { model, ScratchProject } from './scratch-project.js';

const BUNDLER = { module: 'esnext', moduleResolution: 'bundler' };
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
    ['node:fs', BUNDLER, { type: 'module' }, '../../book'],
    ['node:fs', { ...BUNDLER, allowImportingTsExtensions: true }, {}, '../../book'],
    ['./other.js', BUNDLER, {}, '../../book.js'],
    ['./other.ts', BUNDLER, {}, '../../book.ts'],
    ['./other.ts', { rewriteRelativeImportExtensions: true }, { type: 'module' }, '../../book.ts'],
  ])('follows an import of %s under %j and %j', (habit, options, manifest, expected) => {
    const project = new ScratchProject({ 'src/book.ts': `import '${habit}';\n${BOOK}` }, options, manifest);
    project.generate();
    expect(project.read(`${OUT}/index.ts`)).toContain(`export { Book } from '${expected}';`);
  });
});

describe('the extension of imports', () => {
  const indexOf = (project: ScratchProject, options: GenerateOptions = {}): string => {
    project.generate(options);
    return project.read(`${OUT}/index.ts`);
  };

  test('is not that of build output, nor that of a file of JavaScript', () => {
    const built = "import '../src/book.js';";
    const project = new ScratchProject({
      'tsconfig.json': JSON.stringify({
        compilerOptions: { ...BUNDLER, types: [], outDir: 'lib' },
        include: ['**/*.ts', '.next/*.ts'],
        exclude: [],
      }),
      '.gitignore': '/made\n',
      'src/book.ts': `import './script.js';\n${BOOK}`,
      'src/script.js': '',
      'src/routes.ts': `// This file is generated automatically.\n${built}`,
      ...Object.fromEntries(['.next', 'dist', 'lib', 'made'].map((folder) => [`${folder}/a.ts`, built])),
    });
    expect(indexOf(project)).toContain("from '../../book';");
  });

  test('can be chosen', () => {
    const project = new ScratchProject({ 'src/book.ts': `import './other.js';\n${BOOK}` });
    expect(indexOf(project, { importExtension: 'none' })).toContain("from './book.handler';");
    expect(indexOf(project, { importExtension: 'ts' })).toContain("from '../../book.ts';");
    expect(() => project.generate({ importExtension: '.js' as never })).toThrow('one of none, js, ts');
  });
});

describe('the project', () => {
  test("may have a deno.json in place of a tsconfig, with Deno's imports", () => {
    const project = new ScratchProject({
      'deno.jsonc': '{ "imports": { "@/": "./lib/", "csv": "npm:tabulon@0" }, "exclude": ["old"] } // Deno.',
      'lib/types.ts': 'export type Count = number | null;',
      'old/broken.ts': model('@TabularRecord() class Hidden {}'),
      'item.ts': `import { TabularRecord } from 'csv';
        import 'npm:tabulon@0';
        import type { Count } from '@/types.ts';
        @TabularRecord() export class Item { count!: Count; link!: URL }`,
    });
    rmSync(project.path('tsconfig.json'));
    expect(project.diagnostics()).toEqual([]);
    const handler = project.read(`${OUT}/item.handler.ts`);
    expect(handler).toContain("{ key: 'count', converter: float64, nullable: true }");
    expect(handler).toContain("from 'npm:tabulon@0/generated';\nimport { Item } from '../../../item.ts';");
  });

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
