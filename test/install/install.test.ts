import { existsSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { tarballs, temporary } from './project';
import { run, writeFiles } from './shell';

// The fresh start and the git install use a clone of HEAD, so changes count there once they are committed.
const repository = join(__dirname, '../..');
const clone = join(temporary, 'clone');
const tools = join(temporary, 'tools');

const fixture = (name) => readFileSync(join(__dirname, 'fixtures', name), 'utf8');
const tool = (name) => join(repository, 'node_modules', name);

const COMPILERS = {
  '5.2': join(tools, 'node_modules/typescript-5.2/bin/tsc'),
  '5': join(tools, 'node_modules/typescript-5/bin/tsc'),
  '6': tool('typescript/bin/tsc'),
  '7': tool('typescript-7/bin/tsc'),
};

const EXPECTED = {
  books: [
    { title: 'Emma, a novel', pages: 474, published: '1815-12-23T00:00:00.000Z' },
    { title: 'Kim', pages: null, published: '1901-10-01T00:00:00.000Z' },
  ],
  scanner: 'simd',
  areInstances: true,
  header: 'Title,pages,published\n',
};

/** No `skipLibCheck` and no `@types`: the published declarations must compile on their own. */
const BASE = { target: 'es2022', module: 'nodenext', strict: true, types: [], rootDir: 'src', outDir: 'out' };
const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };

beforeAll(() => {
  run(temporary, 'git', 'clone', '--quiet', repository, clone);
  // The tools stand beside the installs, not above them, where they could hide a missing dependency.
  writeFiles(tools, { 'package.json': {} });
  run(tools, 'npm', 'install', ...['5.2', '5'].map((v) => `typescript-${v}@npm:typescript@${v}`));
});

test('npm start is all that a fresh clone needs, and changes no tracked file', () => {
  expect(run(clone, 'npm', 'start')).toContain('read the same 10000 records back');
  expect(existsSync(join(clone, 'tools/node_modules'))).toBe(false);
  expect(run(clone, 'git', 'status', '--porcelain')).toBe('');
});

test('npm start mends what a plain npm install then prunes', () => {
  run(clone, 'npm', 'install');
  expect(run(clone, 'npm', 'start')).toContain('read the same 10000 records back');
  expect(run(join(clone, 'examples'), 'npm', 'ls', '--all')).toContain('tsx@');
  expect(run(clone, 'git', 'status', '--porcelain')).toBe('');
});

describe.each(Object.entries(tarballs))('the tarball of %s', (_name, tarball) => {
  test('has a licence and a README, and no sources', () => {
    const paths = run(temporary, 'tar', '-tzf', tarball).split('\n');
    expect(paths.filter((path) => !/^package\/(dist|bin)\//.test(path)).sort()).toEqual([
      'package/LICENSE',
      'package/README.md',
      'package/package.json',
    ]);
  });

  test('is clean for publint', () => {
    const script = `import { readFileSync } from 'node:fs';
      import { publint } from 'publint';
      const pack = { tarball: new Uint8Array(readFileSync(process.argv[1])).buffer };
      console.log(JSON.stringify((await publint({ pack, strict: true, level: 'warning' })).messages));`;
    const messages = JSON.parse(run(repository, 'node', '--input-type=module', '--eval', script, tarball));
    // It takes `imports` in dist/esm/package.json for ignored, but Node and bundlers read the nearest package.json.
    const isMistaken = ({ code, args }) => code.startsWith('NESTED_PACKAGE_JSON') && args.field === 'imports';
    expect(messages.filter((message) => !isMistaken(message))).toEqual([]);
  });

  test('is clean for arethetypeswrong', () => {
    expect(run(temporary, tool('.bin/attw'), tarball)).toContain('No problems found');
  });
});

describe.each([
  { origin: 'tarballs', codegen: '@tabulon/codegen', specifiers: Object.values(tarballs) },
  { origin: 'git', codegen: 'tabulon/codegen', specifiers: [`git+${pathToFileURL(clone)}`] },
])('installed from $origin', ({ origin, codegen, specifiers }) => {
  const home = join(temporary, origin);

  beforeAll(() => {
    writeFiles(home, { 'package.json': {} });
    run(home, 'npm', 'install', ...specifiers);
  });

  /** Makes a project with the main job in it. All share the install above them. */
  function project(type, compilerOptions = {}, files = {}) {
    const folder = mkdtempSync(join(home, 'project-'));
    writeFiles(folder, {
      'package.json': { type },
      'tsconfig.json': { compilerOptions: { ...BASE, ...compilerOptions }, include: ['src'] },
      'src/book.ts': fixture('book.ts'),
      'src/job.ts': fixture('job.ts'),
      'src/main.ts': fixture('main.ts'),
      ...files,
    });
    return folder;
  }

  const generate = (folder) => run(folder, 'npx', '--no', 'tabulon', 'generate');
  const resultOf = (folder, ...args) => JSON.parse(run(folder, 'node', ...args));

  /** A module that imports each entry point of the runtime that needs no other package. */
  function entryPoints() {
    const { exports } = JSON.parse(readFileSync(join(repository, 'packages/core/package.json'), 'utf8'));
    const subpaths = Object.keys(exports).filter(
      (key) => !['./package.json', './postgres', './bullmq', './arrow'].includes(key),
    );
    return subpaths
      .map((key, index) => `export * as entry${index} from 'tabulon${key.slice(1)}';\n`)
      .join('');
  }

  test('npm finds the tree complete, without the optional peers', () => {
    expect(run(home, 'npm', 'ls', '--all')).toContain('tabulon@');
    expect(readdirSync(join(home, 'node_modules')).filter((name) => /^pg\b/.test(name))).toEqual([]);
  });

  test('tabulon/postgres compiles without its peers, and loads with them', () => {
    const script = `import { postgresTarget } from 'tabulon/postgres';
      console.log(JSON.stringify(typeof postgresTarget));`;
    const folder = project('module', {}, { 'src/job.ts': '', 'src/main.ts': script });
    run(folder, 'node', COMPILERS[7], '-p', '.');
    run(home, 'npm', 'install', 'pg', 'pg-copy-streams');
    expect(resultOf(folder, 'out/main.js')).toBe('function');
  });

  test.each([
    ['5.2', 'commonjs', 'experimental', { ...LEGACY, module: 'commonjs', moduleResolution: 'node10' }],
    ['5', 'module', 'standard', {}],
    ['6', 'commonjs', 'standard', { lib: ['es2022'], types: ['node'], typeRoots: [tool('@types')] }],
    ['6', 'module', 'experimental', LEGACY],
    ['7', 'module', 'standard', {}],
    ['7', 'commonjs', 'experimental', LEGACY],
  ])('TypeScript %s, type %s, %s decorators', (version, type, _mode, options) => {
    const folder = project(type, options, {
      'src/entry-points.ts': entryPoints(),
      'src/web-streams.ts': fixture('web-streams.ts'),
    });
    generate(folder);
    run(folder, 'node', COMPILERS[version], '-p', '.');
    expect(resultOf(folder, '--import', './out/entry-points.js', 'out/main.js')).toEqual(EXPECTED);
  });

  test('tsx, with a paths alias', () => {
    const book = fixture('book.ts').replace('published!: Date', 'published!: Day');
    const folder = project(
      'module',
      { paths: { '@lib/*': ['./src/lib/*'] } },
      {
        'src/lib/day.ts': 'export type Day = Date;',
        'src/book.ts': `import type { Day } from '@lib/day.js';\n${book}`,
        'src/main.ts': fixture('main.ts').replace('./job.js', '@lib/start.js'),
        'src/lib/start.ts': "export { job } from '../job.js';",
      },
    );
    generate(folder);
    expect(resultOf(folder, tool('.bin/tsx'), 'src/main.ts')).toEqual(EXPECTED);
  });

  test('ts-jest', () => {
    const folder = project(
      'commonjs',
      { module: 'commonjs', types: ['jest'], typeRoots: [tool('@types')] },
      {
        'jest.config.json': { transform: { '\\.ts$': tool('ts-jest') } },
        'src/main.ts': '',
        'src/job.ts': fixture('job.ts').replace('/index.js', ''),
        'src/job.test.ts': `import { job } from './job';
          test('job', async () => expect(JSON.parse(await job())).toEqual(${JSON.stringify(EXPECTED)}));`,
      },
    );
    generate(folder);
    expect(resultOf(folder, tool('.bin/jest'), '--json', '--no-cache')).toMatchObject({
      numPassedTests: 1,
    });
  });

  test('project references', () => {
    const compilerOptions = { ...BASE, composite: true };
    const folder = mkdtempSync(join(home, 'project-'));
    writeFiles(folder, {
      'package.json': { type: 'module' },
      'models/tsconfig.json': { compilerOptions, include: ['src'] },
      'models/src/book.ts': fixture('book.ts'),
      'app/tsconfig.json': { compilerOptions, include: ['src'], references: [{ path: '../models' }] },
      'app/src/job.ts': fixture('job.ts').replace('./generated', '../../models/out/generated'),
      'app/src/main.ts': fixture('main.ts'),
    });
    generate(join(folder, 'models'));
    run(folder, 'node', COMPILERS[7], '--build', 'app');
    expect(resultOf(folder, 'app/out/main.js')).toEqual(EXPECTED);
  });

  test('a minified esbuild bundle, made with the plugin from the ES modules', () => {
    const script = `import { build } from '${pathToFileURL(tool('esbuild/lib/main.js'))}';
      import { tabulon } from '${codegen}/plugin';
      const { metafile } = await build({
        entryPoints: ['src/main.ts'], outfile: '../../${origin}-bundle/main.mjs', platform: 'node', format: 'esm',
        bundle: true, minify: true, metafile: true, plugins: [tabulon.esbuild()],
      });
      const [{ inputs }] = Object.values(metafile.outputs);
      console.log(JSON.stringify(Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0)));`;
    const inputs = resultOf(project('module', {}, { 'build.mjs': script }), 'build.mjs');
    expect(resultOf(join(temporary, `${origin}-bundle`), 'main.mjs')).toEqual(EXPECTED);
    expect(inputs).toContainEqual(expect.stringContaining('dist/esm/read/read-records.js'));
    expect(inputs.filter((path) => /dist\/cjs|push-parser/.test(path))).toEqual([]);
  });

  test('the generator and the plugin have types, and the generator runs from a script', () => {
    const script = `import { generate } from '${codegen}';
      import { tabulon } from '${codegen}/plugin';
      console.log(JSON.stringify([generate().records, tabulon.vite().name]));`;
    const folder = project('module', {}, { 'src/job.ts': '', 'src/main.ts': script });
    run(folder, 'node', COMPILERS[7], '-p', '.');
    expect(resultOf(folder, 'out/main.js')).toEqual([['Book'], 'tabulon']);
  });

  test('Node has one copy for import and require', () => {
    const script = `import { createRequire } from 'node:module';
      import * as imported from 'tabulon';
      const required = createRequire(import.meta.url)('tabulon');
      const names = Object.keys(required);
      console.log(JSON.stringify({ names, different: names.filter((name) => imported[name] !== required[name]) }));`;
    expect(resultOf(home, '--input-type=module', '--eval', script)).toEqual({
      names: expect.arrayContaining(['parse', 'TabularRecord', 'converters']),
      different: [],
    });
  });
});
