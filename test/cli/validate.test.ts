import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { withProgressBar } from '../../packages/codegen/src/cli/progress-bar.js';
import { ScratchProject } from '../codegen/scratch-project.js';
import { bin, tabulon } from './run-command.js';

const project = new ScratchProject({
  'good.csv': 'name,age\nAda,36\n',
  'bad.csv': 'name,age\n東京,old\nBo,x\nCy,y\nDi,z\nEd\n',
  'profile.json': JSON.stringify({ fields: [{ name: 'name' }, { name: 'age', type: 'integer' }] }),
  'broken.json': '{\n"fields": x}',
  'empty.json': '{}',
  'loaded.cjs': "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));",
});
const run = (args, options = {}) => tabulon(['validate', ...args], { cwd: project.root, ...options });

test('the report marks the cell and groups repeats', () => {
  const { status, stdout } = run(['good.csv', 'bad.csv', '--profile', 'profile.json']);
  expect(stdout.replace(/ \(\d+ ms\)/g, '').split('\n')).toEqual([
    'good.csv is valid: 1 row, 2 columns, 0 errors, 0 warnings',
    'error: bad.csv line 2, column 2 "age": "old" is not a whole number.',
    '  2 | 東京,old',
    '    |      ^^^',
    '  3 more like this, on lines 3, 4, …',
    '',
    'error: bad.csv line 6, column 2 "age": This row has 1 cell, but should have 2. Add the missing ones, even if they are empty.',
    '  6 | Ed',
    '    |   ^',
    '',
    'bad.csv is invalid: 5 rows, 2 columns, 5 errors, 0 warnings',
    '',
  ]);
  expect(status).toBe(1);
});

test('standard input, dialect flags and --json', () => {
  const flags = ['-d', 'tab', '--no-header', '--no-quote', '--comment', '#', '--skip-lines', '1', '--json'];
  const { status, stdout } = run(['-', ...flags], { input: 'title\n#note\n"a\tb\n' });
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    [{ file: '-', valid: true, rowCount: 1, columnCount: 2 }],
  ]);
});

test.each([
  [[], "missing required argument 'files'"],
  [['none.csv'], 'cannot read none.csv: there is no such file'],
  [['.'], 'cannot read .: it is a folder'],
  [['-', '-'], 'standard input can be read only once'],
  [['good.csv', '-p', 'broken.json'], 'broken.json is not JSON'],
  [['good.csv', '-p', 'empty.json'], 'empty.json: "fields" in the profile must list'],
  [['good.csv', '--encoding', 'klingon'], '--encoding must be a WHATWG label'],
  [['good.csv', '-d', '"'], '--delimiter and --quote contradict each other'],
])('misuse gets one line: %j', (args, message) => {
  const { status, stderr } = run(args);
  expect([status, stderr.split('\n').length]).toEqual([2, 2]);
  expect(stderr).toContain(`error: ${message}`);
});

test.each([[[]], [['--json']]])('control characters never reach the terminal: %j', (flags) => {
  const { stdout } = run(['-', ...flags], { input: 'a,\x1b[2J\x9b\u202e\n1,x"\x1b]0;t\x07\x7f\n' });
  expect(stdout).toContain('\\u001b');
  expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
});

test('NO_COLOR turns colour off', () => {
  expect(run(['bad.csv'], { env: { FORCE_COLOR: '1' } }).stdout).toContain('\x1b[31m');
  expect(run(['bad.csv'], { env: { FORCE_COLOR: '1', NO_COLOR: '1' } }).stdout).not.toContain('\x1b');
});

test('a closed pipe ends it quietly, with the verdict', async () => {
  const child = spawn(process.execPath, [bin, 'validate', '-']);
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  child.stdout.destroy();
  child.stdin.end('a,b\n1\n');
  expect([(await once(child, 'close'))[0], stderr]).toEqual([1, '']);
});

test.each(['validate', 'infer'])('%s has examples, and does not load the compiler', (command) => {
  expect(tabulon([command, '--help']).stdout).toContain(`Examples:\n  tabulon ${command}`);
  const { stderr } = project.node(['-r', './loaded.cjs', bin, command, 'good.csv']);
  expect(stderr).toContain('commander');
  expect(stderr).not.toContain('ts-morph');
});

test('only long work on a terminal gets a progress bar, which is then erased', async () => {
  const drawn = async (isTTY, milliseconds) => {
    const writes: string[] = [];
    const work = async (onProgress) => {
      jest.advanceTimersByTime(milliseconds);
      onProgress?.({ bytes: 1e6, records: 1200 });
    };
    await withProgressBar(2e6, work, { isTTY, write: (text) => writes.push(text) });
    return writes;
  };
  jest.useFakeTimers();
  jest.replaceProperty(process, 'env', { TERM: 'xterm' });
  try {
    expect(await drawn(true, 1000)).toEqual([
      '\r\x1b[K[############------------]  50%  1.0 MB, 1,200 rows',
      '\r\x1b[K',
    ]);
    expect([await drawn(true, 10), await drawn(false, 1000)]).toEqual([[], []]);
  } finally {
    jest.useRealTimers();
    jest.restoreAllMocks();
  }
});
