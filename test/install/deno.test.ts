import { rmSync } from 'node:fs';
import { Project } from './project';

const SALE = `import { FieldName, TabularRecord } from 'tabulon';
import type { Amount } from './amount.ts';

@TabularRecord({ locale: 'de-DE', delimiter: ';' })
export class Sale {
  @FieldName('Betrag') amount!: Amount;
  unit = 'EUR';
}

/** @tabularRecord */
export interface Note { text: string; link?: URL }`;

const MAIN = `import { parse } from 'tabulon';
import { noteHandler, Sale } from './src/generated/tabulon/index.ts';
console.log(JSON.stringify([parse(Sale, 'Betrag;unit\\n1.234;\\n;CHF'), parse(noteHandler, 'text\\nhi')]));`;

const EXPECTED = [
  [
    { amount: 1234, unit: 'EUR' },
    { amount: null, unit: 'CHF' },
  ],
  [{ text: 'hi' }],
];

let project: Project;

/** Deno keeps its cache in the project, and asks no server for anything. */
const deno = (...args: string[]) =>
  project.run(
    'env',
    `DENO_DIR=${project.path('.deno')}`,
    'DENO_NO_UPDATE_CHECK=1',
    'npx',
    '--no',
    '--',
    'deno',
    ...args,
  );

beforeAll(() => {
  project = new Project({
    'package.json': { type: 'module', allowScripts: { deno: true } },
    'amount.ts': 'export type Amount = number | null;',
    'sale.ts': SALE,
    'main.ts': MAIN,
  }).install('deno@2');
});

beforeEach(() => rmSync(project.path('src'), { recursive: true, force: true }));

test('with no configuration, the output passes the checker and runs', () => {
  project.run('npx', '--no', 'tabulon', 'generate');
  expect(JSON.parse(deno('run', '--check', 'main.ts'))).toEqual(EXPECTED);
});

test('Deno runs the generator itself, which follows the imports of deno.json', () => {
  project.write({
    'deno.json': { imports: { '@/': './' }, tasks: { generate: 'tabulon generate' } },
    'sale.ts': SALE.replace('./amount.ts', '@/amount.ts'),
  });
  expect(deno('task', 'generate')).toContain('2 handlers');
  expect(JSON.parse(deno('run', '--check', 'main.ts'))).toEqual(EXPECTED);
});
