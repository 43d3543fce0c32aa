import { cpSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { model, ScratchProject } from './scratch-project.js';

const OPTIONS = { lib: ['es2022', 'dom', 'esnext.disposable'], rootDir: 'src', outDir: 'dist' };

const MODELS = {
  'src/index.ts':
    "export * from './entity.js'; export { Address as Place, Point } from './geo/address.js'; export * from './stamp.js';",
  'src/level.ts': 'export enum Level { Low, High }',
  'src/entity.ts': model(`import type { Level } from '@/level.js';
    @TabularRecord({ naming: 'snake_case', delimiter: ';' })
    export class Entity {
      @FieldName('No') @Converter(converters.uint8) id!: number;
      editCount = 5;
      level?: Level;
      @Ignore() cache = new Map<string, string>();
    }`),
  'src/geo/address.ts': model(`
    @TabularRecord() export class Point { constructor(readonly lat: number, readonly lon = 9) {} }
    @TabularRecord({ naming: 'PascalCase' }) export class Address { @FieldName('Town') city!: string; point!: Point }`),
  'src/stamp.ts': `import { converters } from 'tabulon';
    export const day = converters.datePattern('dd.MM.yyyy');
    /** @tabularRecord */ export interface Stamp { /** @converter day */ on: Date }`,
};

const APP = {
  'src/customer.ts': model(`import { Entity, Place, type Stamp } from '@acme/models';
    @TabularRecord() export class Customer extends Entity { homeAddress!: Place; seen!: Stamp }`),
  'src/main.ts': `import { Place } from '@acme/models';
    import { stringify, tryParse } from 'tabulon';
    import { Customer } from './generated/tabulon/index.js';
    const header = 'No;edit_count;home_address.Town;home_address.Point.lat;seen.on';
    const { records, errors } = tryParse(Customer, header + '\\n1;;Bath;51;29.02.2024\\n256;;Bath;51;29.02.2024');
    console.log(stringify(Customer, records, { header: false }), records[0].homeAddress instanceof Place, errors[0].field);`,
};
const EXPECTED = '1;5;;Bath;51;9;29.02.2024\n true No\n';

/** An app whose node_modules leads to a built package beside it. */
function workspace(options: object = {}, manifest: object = {}) {
  const models = new ScratchProject(
    MODELS,
    { ...OPTIONS, declaration: true, paths: { '@/*': ['./src/*'] }, ...options },
    { name: '@acme/models', main: 'dist/index.js', ...manifest },
  );
  // A relative import is what the declarations can keep.
  models.write({ 'src/entity.ts': MODELS['src/entity.ts'].replace('@/', './') });
  expect(models.compile()).toBe('');
  const app = new ScratchProject(APP, OPTIONS);
  mkdirSync(app.path('node_modules/@acme'), { recursive: true });
  symlinkSync(models.root, app.path('node_modules/@acme/models'), 'junction');
  return { models, app };
}

function outputOf(app: ScratchProject): string {
  expect(app.diagnostics()).toEqual([]);
  expect(app.compile()).toBe('');
  const { stdout, stderr } = app.node(['dist/main.js']);
  return stdout + stderr;
}

describe('a package of the workspace', () => {
  let models: ScratchProject;
  let app: ScratchProject;
  beforeAll(() => void ({ models, app } = workspace()));
  afterEach(() => models.write(MODELS));

  test('has records that can be extended and nested, with all that their decorators say', () => {
    expect(outputOf(app)).toBe(EXPECTED);
    expect(app.read('src/generated/tabulon/index.ts')).toContain(
      "export { Point, Place } from '@acme/models';",
    );
  });

  test('is read under its own paths, and watched', () => {
    const { diagnostics, written, inputs } = app.generate();
    expect([...diagnostics, ...written]).toEqual([]);
    expect(inputs.files).toContain(models.path('src/level.ts'));
  });

  test('must export a record that is nested', () => {
    models.write({ 'src/index.ts': MODELS['src/index.ts'].replace(', Point', '') });
    expect(app.diagnostics()).toEqual([
      expect.stringMatching(
        /UNEXPORTED_CLASS: Point is in no module of its package that this project imports/,
      ),
    ]);
  });

  test('must be built again after a change', () => {
    models.write({ 'src/entity.ts': MODELS['src/entity.ts'].replace("'No'", "'Number'") });
    expect(outputOf(app)).toContain('Build the package of Entity again, too');
  });
});

describe('an installed package', () => {
  let app: ScratchProject;
  const installed = 'node_modules/@acme/models';

  beforeAll(() => {
    const built = workspace({ declarationMap: true }, { dependencies: { tabulon: '*' } });
    app = built.app;
    rmSync(app.path(installed));
    cpSync(built.models.root, app.path(installed), { recursive: true });
    rmSync(app.path(join(installed, 'tsconfig.json')));
  });

  test('is read through its declaration maps', () => {
    expect(outputOf(app)).toBe(EXPECTED);
  });

  test('without its sources, gets advice that works', () => {
    rmSync(app.path(join(installed, 'src')), { recursive: true });
    expect(app.diagnostics().join()).toContain(
      'Or nest a @TabularRecord subclass of yours that repeats its decorators',
    );

    const write = (options: string) =>
      app.write({
        'src/customer.ts': model(`import { Point, Entity } from '@acme/models';
          @TabularRecord() export class Spot extends Point {}
          @TabularRecord({ ${options} }) export class Customer extends Entity { spot!: Spot }`),
        'src/main.ts': `import { stringify } from 'tabulon'; import { Customer } from './generated/tabulon/index.js';
          console.log(stringify(Customer, []));`,
      });
    write('members: { cache: Ignore() }');
    expect(outputOf(app)).toContain('the generator cannot see the decorators of Entity');
    write("naming: 'snake_case', members: { cache: Ignore(), id: FieldName('No') }");
    expect(outputOf(app)).toBe('No;edit_count;level;spot.lat;spot.lon\n\n');
  });
});
