import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { onLinux, rows, useScratch } from './scratch.js';

const path = useScratch();

/** Bundles a program that has `file` in scope, and gives the arguments that run it. */
function program(body: string): string[] {
  const contents = `import { file } from './index.ts'; (async () => { ${body} })();`;
  const resolveDir = join(__dirname, '../../packages/core/src/node');
  buildSync({ stdin: { contents, resolveDir }, bundle: true, platform: 'node', outfile: path('main.cjs') });
  return [path('main.cjs')];
}

test.each([
  ["process.kill(process.pid, 'SIGKILL')", 1],
  ['process.exit(1)', 0],
])('%s in mid-write leaves the old file whole', (ending, temporary) => {
  writeFileSync(path('a.csv'), 'old');
  const args = program(
    `await file('a.csv').openSink().write(new Uint8Array(99999)); console.log('written'); ${ending};`,
  );
  expect(String(spawnSync(process.execPath, args, { cwd: path() }).stdout)).toBe('written\n');
  expect(readFileSync(path('a.csv'), 'utf8')).toBe('old');
  expect(readdirSync(path()).filter((name) => name.endsWith('.tmp'))).toHaveLength(temporary);
});

onLinux.each([
  ['for await', 'await sink'],
  ['for', 'sink.sync'],
])('standard input is copied to standard output with %s', (loop, sink) => {
  const input = rows(20_000);
  const args = program(`const sink = file('/dev/stdout').openSink(); process.stdout.write('');
    ${loop} (const chunk of file('/dev/stdin')) ${sink}.write(chunk);
    ${sink}.close();`);
  const { stdout, stderr } = spawnSync(process.execPath, args, { input });
  expect([String(stderr), stdout.equals(input)]).toEqual(['', true]);
});

onLinux('standard output that is a file is written where it stands', () => {
  writeFileSync(path('log'), 'before\n');
  const log = openSync(path('log'), 'a');
  const args = program(
    `const sink = file('/dev/stdout').openSink(); await sink.write(Buffer.from('a\\n')); await sink.close(); console.log('after');`,
  );
  spawnSync(process.execPath, args, { stdio: ['ignore', log, 'inherit'] });
  closeSync(log);
  expect(readFileSync(path('log'), 'utf8')).toBe('before\na\nafter\n');
});
