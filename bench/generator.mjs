// Times `tabulon generate` on a project of 200 models, from the start of the process to its end.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const MODELS = 200;
const repository = fileURLToPath(new URL('..', import.meta.url));

/** Twelve members. Nine models in ten also nest the first of their ten. */
function modelSource(index) {
  const nested = index % 10 ? `Model${index - (index % 10)}` : undefined;
  return `import { Converter, converters, FieldName, TabularRecord } from 'tabulon';
import type { Code, Status } from './types.js';
${nested ? `import type { ${nested} } from './${nested}.js';` : ''}

@TabularRecord({ naming: 'snake_case' })
export class Model${index} {
  @Converter(converters.int32) id!: number;
  @FieldName('Name', 'Label') name!: string;
  code!: Code;
  status!: Status;
  size!: 'small' | 'medium' | 'large';
  unitPrice!: number | null;
  quantity = 1;
  total!: bigint;
  isActive!: boolean;
  createdAt!: Date;
  note?: string;
  tags!: string[];
  ${nested ? `parent!: ${nested} | null;` : ''}
}
`;
}

// Inside the repository, so that the project finds the built packages.
mkdirSync(join(repository, '.tmp'), { recursive: true });
const project = mkdtempSync(join(repository, '.tmp', 'bench-'));
try {
  const write = (name, text) => writeFileSync(join(project, name), text);
  mkdirSync(join(project, 'src'));
  write('package.json', '{}');
  write(
    'tsconfig.json',
    JSON.stringify({ compilerOptions: { strict: true, module: 'node20', types: ['node'] } }),
  );
  write(
    'src/types.ts',
    "export enum Status { Open, Closed }\nexport type Code = string & { brand: 'code' };\n",
  );
  for (let index = 0; index < MODELS; index++) write(`src/Model${index}.ts`, modelSource(index));

  const start = performance.now();
  const command = join(repository, 'packages/codegen/bin/tabulon.mjs');
  const output = execFileSync(process.execPath, [command, 'generate'], { cwd: project, encoding: 'utf8' });
  const seconds = (performance.now() - start) / 1000;
  if (!output.startsWith(`${MODELS} handlers`)) throw new Error(`The generator printed: ${output}`);
  console.log(`tabulon generate, ${MODELS} models: ${seconds.toFixed(2)} s`);
} finally {
  rmSync(project, { recursive: true, force: true });
}
