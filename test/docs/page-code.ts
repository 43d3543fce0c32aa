import { symlinkSync } from 'node:fs';
import { posix } from 'node:path';
import { ScratchProject } from '../codegen/scratch-project';
import { blocksOf } from './pages';

const COMPILER_OPTIONS = {
  lib: ['es2023', 'esnext.disposable', 'dom', 'dom.iterable', 'dom.asynciterable'],
  types: ['node'],
};

/** Whether `lines` has all of `wanted`, in order. A block may print more than it shows. */
function includesInOrder(lines: string[], wanted: string[]): boolean {
  let next = 0;
  return wanted.every((line) => (next = lines.indexOf(line, next) + 1) > 0);
}

/** Declares the tests of a page's code. `modules` is a further `node_modules` for it, and `variables` its environment. */
export function testCodeOf(page: string, modules?: string, variables = async () => ({})): void {
  const blocks = blocksOf(page).map(({ language, code, line, path, promised }) => ({
    code,
    line,
    promised,
    file: path ?? `src/line-${line}.${language}`,
    isProgram: !path || posix.basename(path) === 'main.ts' || promised.length > 0,
  }));
  let project: ScratchProject;
  let compilerOutput: string;
  let env: NodeJS.ProcessEnv;

  beforeAll(async () => {
    env = { NODE_PATH: modules, ...(await variables()) };
    const files = Object.fromEntries(blocks.map(({ file, code }) => [file, code]));
    project = new ScratchProject(files, COMPILER_OPTIONS, { type: 'module' });
    if (modules) symlinkSync(modules, project.path('node_modules'), 'junction');
    if (blocks.some(({ code }) => code.includes('@TabularRecord'))) expect(project.diagnostics()).toEqual([]);
    compilerOutput = project.compile();
  });

  test('gives each file once', () => {
    const files = blocks.map(({ file }) => file);
    expect(files).toEqual([...new Set(files)]);
  });

  test('compiles', () => {
    expect(compilerOutput).toBe('');
  });

  for (const { promised, line, file } of blocks.filter(({ isProgram }) => isProgram)) {
    test(`the block at line ${line} runs and prints what it says`, () => {
      const { status, stdout, stderr } = project.node([file.replace(/\.ts$/, '.js')], env);
      expect(status === 0 ? '' : `exit status ${status}\n${stderr}`).toBe('');
      const printed = stdout.split(/\r?\n/);
      expect(includesInOrder(printed, promised) ? promised : printed).toEqual(promised);
    });
  }
}
