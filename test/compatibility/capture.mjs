// Has a built clone of a release fill in its folder under releases/. See README.md.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const [clone, folder] = process.argv.slice(2).map((path) => resolve(path));
if (!folder) throw new Error('Usage: node capture.mjs <built clone> <folder of the release>');

const MADE = ['files', 'src/generated', 'src/inferred.ts', 'output.txt', 'commit.txt'];
const command = join(clone, 'packages/codegen/bin/tabulon.mjs');
const compiler = join(clone, 'node_modules/.bin/tsc');

// Outside this repository, so that nothing can resolve to today's packages.
const project = mkdtempSync(join(tmpdir(), 'tabulon-release-'));
const node = (...args) =>
  execFileSync(process.execPath, args, {
    cwd: project,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
const save = (name, content) => writeFileSync(join(project, name), content);

try {
  cpSync(folder, project, { recursive: true });
  for (const name of MADE) rmSync(join(project, name), { recursive: true, force: true });
  symlinkSync(join(clone, 'node_modules'), join(project, 'node_modules'));
  mkdirSync(join(project, 'files'));

  save('src/inferred.ts', node(command, 'infer', 'invoices.csv', '--name', 'Invoice'));
  node(command, 'generate');
  node(compiler, '-p', '.');
  node('out/write-files.js');
  save('output.txt', node('out/main.js'));
  save('commit.txt', execFileSync('git', ['rev-parse', 'HEAD'], { cwd: clone }));

  for (const name of MADE) {
    rmSync(join(folder, name), { recursive: true, force: true });
    cpSync(join(project, name), join(folder, name), { recursive: true });
  }
} catch (error) {
  console.error(error.stdout ?? error);
  process.exitCode = 1;
} finally {
  rmSync(project, { recursive: true });
}
