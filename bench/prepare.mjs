// Installs the peers, and generates and compiles the models, as a user's build would.
import { execFileSync, execSync } from 'node:child_process';
import { copyFileSync, existsSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const cwd = fileURLToPath(new URL('.', import.meta.url));
const node = (...words) =>
  execFileSync(process.execPath, words, { cwd, stdio: ['ignore', 'ignore', 'inherit'] });

if (!existsSync(`${cwd}node_modules`)) execSync('npm ci --no-audit --no-fund', { cwd, stdio: 'inherit' });
const command = '../packages/codegen/bin/tabulon.mjs';
node(command, 'generate', '--out', 'models/generated');
node(command, 'generate', '--project', 'bundle/tsconfig.json', '--out', 'bundle/generated');
rmSync(`${cwd}dist`, { recursive: true, force: true });
node('../node_modules/typescript/bin/tsc', '-p', '.');
// The models are CommonJS, so that a fresh process can `require` them, as it does the peers.
copyFileSync(`${cwd}models/package.json`, `${cwd}dist/package.json`);
