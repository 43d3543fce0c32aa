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

/** Declares the tests of a page's code. With `modules`, a further `node_modules`, that is the code that needs servers,
 * and `variables` is its environment. */
export function testCodeOf(page: string, modules?: string, variables = async () => ({})): void {
  const blocks = blocksOf(page, !!modules).map(({ language, code, line, path, promised }) => ({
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
    // Tabulon is a link, from where its declarations would not find this peer.
    const paths = modules && { bullmq: [`${modules}/bullmq/dist/esm/index.d.ts`] };
    project = new ScratchProject(files, { ...COMPILER_OPTIONS, paths }, { type: 'module' });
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
