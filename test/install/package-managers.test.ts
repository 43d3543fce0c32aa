import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Project, tarballs } from './project';
import { env } from './shell';

const repository = join(__dirname, '../..');
const fixture = (name) => readFileSync(join(__dirname, 'fixtures', name), 'utf8');

let variables: string[];

beforeAll(() => {
  const managers = Project.copyOf(join(__dirname, 'package-managers'));
  managers.run('npm', 'ci');
  variables = [
    `PATH=${managers.path('node_modules/.bin')}${delimiter}${env.PATH}`,
    // Their stores would keep each run's tarballs for good.
    `XDG_DATA_HOME=${managers.path('data')}`,
    `BUN_INSTALL_CACHE_DIR=${managers.path('cache')}`,
  ];
});

const type = (project: Project, command: string, ...args: string[]) =>
  project.run('env', ...variables, ...command.split(' '), ...args);

/** Compiles with no `skipLibCheck`, so the declarations must find all that they import. */
function compile(project: Project, options = {}): void {
  const base = {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    types: [],
    rootDir: 'src',
    outDir: 'out',
  };
  project.write({ 'tsconfig.json': { compilerOptions: { ...base, ...options }, include: ['src'] } });
  project.run('node', join(repository, 'node_modules/typescript-7/bin/tsc'), '-p', '.');
}

function expectToGenerateAndRead(project: Project, command: string): void {
  project.write({
    'tsconfig.json': { compilerOptions: { module: 'nodenext', strict: true } },
    ...Object.fromEntries(['book.ts', 'job.ts', 'main.ts'].map((name) => [`src/${name}`, fixture(name)])),
  });
  type(project, command, 'generate');
  compile(project);
  expect(JSON.parse(project.run('node', 'out/main.js'))).toMatchObject({
    books: [{ title: 'Emma, a novel', pages: 474 }, { pages: null }],
    scanner: 'simd',
    areInstances: true,
  });
}

const price = (from: string) => `import { FieldName, TabularRecord } from '${from}';
  @TabularRecord({ locale: 'de-DE', delimiter: ';' })
  export class Price { @FieldName('Betrag') amount!: number; }`;

const READ_PRICE = `import { parse, reflectHandler } from 'tabulon';
  import { Price } from './price.js';
  console.log(JSON.stringify(parse(reflectHandler(Price), 'Betrag\\n1.234')));`;
const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };

describe.each([
  { manager: 'npm', add: 'npm install', dev: '--save-dev', command: 'npx --no tabulon' },
  { manager: 'pnpm', add: 'pnpm add', dev: '--save-dev', command: 'pnpm tabulon' },
  { manager: 'Bun', add: 'bun add', dev: '--dev', command: 'bun run tabulon' },
])('with $manager', ({ add, dev, command }) => {
  test('the runtime installs alone, and the generator beside it', () => {
    const project = new Project({ 'src/price.ts': price('tabulon'), 'src/read.ts': READ_PRICE });
    type(project, add, tarballs.tabulon);
    compile(project, LEGACY);
    expect(project.run('node', 'out/read.js')).toBe('[{"amount":1234}]');

    type(project, add, dev, tarballs.codegen);
    expectToGenerateAndRead(project, command);
  });

  test('the decorators install alone, and a runtime that comes later reads their metadata', () => {
    const project = new Project({ 'src/price.ts': price('@tabulon/decorators') });
    type(project, add, tarballs.decorators);
    compile(project, LEGACY);
    expect(project.run('node', '--print', "require('./out/price.js').Price.name")).toBe('Price');

    type(project, add, tarballs.tabulon);
    project.write({ 'src/read.ts': READ_PRICE });
    compile(project, LEGACY);
    expect(project.run('node', 'out/read.js')).toBe('[{"amount":1234}]');
  });
});

test('pnpm installs the git URL once it is allowed to build it', () => {
  const clone = new Project().path('clone');
  const url = `git+${pathToFileURL(clone)}`;
  const project = new Project();
  project.run('git', 'clone', '--quiet', repository, clone);
  type(project, 'pnpm add', `--allow-build=tabulon@${url}`, url);
  expectToGenerateAndRead(project, 'pnpm tabulon');
});
