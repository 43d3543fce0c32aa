import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { model, repository, ScratchProject } from './scratch-project.js';

const COMMAND = join(repository, 'packages/codegen/bin/tabulon.mjs');

const book = (type: string): Record<string, string> => ({
  'src/book.ts': model(`@TabularRecord() export class Book { title!: ${type} }`),
});

test('generate writes, and --check fails only on stale output', () => {
  const project = new ScratchProject(book('string'));
  expect(project.node([COMMAND, 'generate', '--check'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('error: 2 files out of date. Run "npx tabulon generate"\n'),
  });
  expect(existsSync(project.path('src/generated'))).toBe(false);
  expect(project.node([COMMAND, 'generate'])).toMatchObject({
    status: 0,
    stdout: '1 handler in src/generated/tabulon: 2 files written.\n',
  });
  expect(project.node([COMMAND, 'generate', '--check']).status).toBe(0);
  expect(project.node([COMMAND, 'generate', '--import-extension', 'ts']).status).toBe(0);
  expect(project.read('src/generated/tabulon/index.ts')).toContain("from '../../book.ts'");
});

test('the help and an empty result name both kinds of record', () => {
  const project = new ScratchProject({ 'src/empty.ts': 'export {};' });
  for (const flags of [[], ['--help']]) {
    expect(project.node([COMMAND, 'generate', ...flags]).stdout).toMatch(/@TabularRecord[^]*@tabularRecord/);
  }
});

test('a diagnostic gives status 1, without colour under NO_COLOR', () => {
  const { status, stderr } = new ScratchProject(book('symbol')).node([COMMAND, 'generate'], {
    NO_COLOR: '1',
  });
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /^src\/book\.ts:2:38 - error UNSUPPORTED_TYPE: .*\n\nFound 1 error\. Nothing was written\.\n$/,
  );
});

test.each([
  [['generate', '--project', 'none.json'], 'error: none.json does not exist\n'],
  [['generate', '--chek'], "error: unknown option '--chek' (Did you mean --check?)\n"],
  [['generate', '--check', '--watch'], "error: option '-w, --watch' cannot be used with option '--check'\n"],
  [['generat'], "error: unknown command 'generat' (Did you mean generate?)\n"],
])('%j is misuse, told in one line', (args, stderr) => {
  expect(new ScratchProject({}).node([COMMAND, ...args])).toMatchObject({ status: 2, stdout: '', stderr });
});

test('--help has examples, and --version loads no compiler', () => {
  const project = new ScratchProject({
    'spy.cjs':
      "process.on('exit', () => console.log(Object.keys(require.cache).some((path) => /ts-morph/.test(path))));",
  });
  expect(project.node([COMMAND, 'generate', '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Examples:'),
  });
  expect(project.node(['-r', './spy.cjs', COMMAND, '--version']).stdout).toMatch(/^\d+\.\d+\.\d+\nfalse\n$/);
});

test('a closed pipe ends it quietly', async () => {
  const child = spawn(process.execPath, [COMMAND, '--help']);
  child.stdout.destroy();
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const [status] = await once(child, 'close');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});
