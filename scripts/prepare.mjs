// Installs and builds whatever is missing or older than its sources, so that a fresh clone runs at once.
// With --example it leaves out the tools of the tests. With --installed (npm's own `prepare` step) it only builds.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installFolder } from './install-folder.mjs';
import { installTools } from './install-tools.mjs';

process.chdir(join(import.meta.dirname, '..'));

const packages = ['decorators', 'core', 'codegen'].map((name) => join('packages', name));
const stamp = join('packages', '.built');

const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

function newestIn(folder) {
  const names = readdirSync(folder, { recursive: true });
  return Math.max(changedAt(folder), ...names.map((name) => changedAt(join(folder, name))));
}

if (!process.argv.includes('--installed')) {
  installFolder('.');
  installTools(process.argv.includes('--example') ? ['examples'] : undefined);
}

const sources = [...packages.map((folder) => join(folder, 'src')), join('packages', 'core', 'assembly')];
const outputs = packages.map((folder) => join(folder, 'dist'));
if (!outputs.every(existsSync) || changedAt(stamp) < Math.max(...sources.map(newestIn))) {
  for (const path of [stamp, ...outputs]) rmSync(path, { recursive: true, force: true });
  execSync('npm run --silent build', { stdio: 'inherit' });
  writeFileSync(stamp, '');
}
