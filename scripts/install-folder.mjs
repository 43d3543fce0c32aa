import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Installs what a folder's lockfile names, unless that has been done since it changed. */
export function installFolder(cwd, variables = {}) {
  const installedAt = changedAt(join(cwd, 'node_modules', '.package-lock.json'));
  if (installedAt + 1000 >= changedAt(join(cwd, 'package-lock.json'))) return;
  const env = { ...process.env, ...variables };
  // All of it goes to stderr, as the command that follows may print JSON.
  execSync('npm ci --include=dev --no-audit --no-fund --prefer-offline', {
    cwd,
    env,
    stdio: ['ignore', 2, 2],
  });
}
