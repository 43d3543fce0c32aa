import { rmSync } from 'node:fs';
import { Project } from './project';

const compilerOptions = { target: 'es2022', module: 'preserve', strict: true };

let project: Project;
const vitest = () => project.run('npx', '--no', 'vitest', 'run');

beforeAll(() => {
  project = new Project({
    'package.json': { type: 'module' },
    'src/sale.ts': `import { FieldName, TabularRecord } from 'tabulon';
      @TabularRecord({ locale: 'de-DE', delimiter: ';' })
      export class Sale { @FieldName('Betrag') amount!: number }`,
    'src/sale.test.ts': `import { parse } from 'tabulon';
      import { expect, test } from 'vitest';
      import { Sale } from './generated/tabulon';
      test('reads', () => expect(parse(Sale, 'Betrag\\n1.234')).toEqual([{ amount: 1234 }]));`,
  }).install('vitest@4');
});

beforeEach(() => {
  for (const name of ['src/generated', 'vitest.config.ts'])
    rmSync(project.path(name), { recursive: true, force: true });
  project.write({ 'tsconfig.json': { compilerOptions } });
});

test('the plugin is all that Vitest needs', () => {
  project.write({
    'vitest.config.ts': `import { tabulon } from '@tabulon/codegen/plugin';
      import { defineConfig } from 'vitest/config';
      export default defineConfig({ plugins: [tabulon.vite()] });`,
  });
  expect(vitest()).toMatch(/Tests +1 passed/);
});

test('without it, standard decorators give the error that the manual names, and experimental ones run', () => {
  project.run('npx', '--no', 'tabulon', 'generate');
  expect(vitest).toThrow('SyntaxError: Invalid or unexpected token');
  project.write({
    'tsconfig.json': { compilerOptions: { ...compilerOptions, experimentalDecorators: true } },
  });
  expect(vitest()).toMatch(/Tests +1 passed/);
});
