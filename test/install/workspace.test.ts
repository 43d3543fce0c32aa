import { Project } from './project';

const compilerOptions = {
  target: 'es2022',
  module: 'nodenext',
  strict: true,
  types: [],
  declaration: true,
  rootDir: 'src',
  outDir: 'dist',
};

test('a record of a compiled package in an npm workspace is extended and nested', () => {
  const project = new Project({
    'package.json': { private: true, workspaces: ['models', 'app'] },
    'models/package.json': {
      name: '@acme/models',
      version: '1.0.0',
      type: 'module',
      exports: './dist/index.js',
    },
    'models/tsconfig.json': { compilerOptions, include: ['src'] },
    'models/src/index.ts': "export * from './generated/tabulon/index.js';",
    'models/src/models.ts': `import { FieldName, Ignore, TabularRecord } from 'tabulon';
      @TabularRecord() export class Address { @FieldName('Ort') city!: string }
      @TabularRecord({ locale: 'de-DE', delimiter: ';' })
      export class Sale { @FieldName('Betrag') amount!: number; unit = 'EUR'; @Ignore() seen = new Set<string>() }`,
    'app/package.json': { name: 'app', type: 'module', dependencies: { '@acme/models': '1.0.0' } },
    'app/tsconfig.json': { compilerOptions, include: ['src'] },
    'app/src/delivery.ts': `import { Address, Sale } from '@acme/models';
      import { TabularRecord } from 'tabulon';
      @TabularRecord() export class Delivery extends Sale { to!: Address }`,
    'app/src/main.ts': `import { Address, Sale } from '@acme/models';
      import { parse, stringify } from 'tabulon';
      import { Delivery } from './generated/tabulon/index.js';
      const deliveries = parse(Delivery, 'Betrag;unit;to.Ort\\n1.234;;Bonn');
      console.log(deliveries[0].to instanceof Address, stringify(Delivery, deliveries) + stringify(Sale, deliveries));`,
  }).install('typescript@5');

  for (const name of ['models', 'app']) {
    project.run('npx', '--no', '--', 'tabulon', 'generate', '--project', name);
    project.run('npx', '--no', '--', 'tsc', '--project', name);
  }
  expect(project.run('node', 'app/dist/main.js')).toBe(
    'true Betrag;unit;to.Ort\n1234;EUR;Bonn\nBetrag;unit\n1234;EUR',
  );
});
