import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

const modules = join(import.meta.dirname, '..', 'node_modules');

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

function link(target, path) {
  if (existsSync(path)) return;
  // It may be a link that leads nowhere.
  rmSync(path, { force: true });
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(relative(dirname(path), target), path, 'junction');
}

function linkCommand(target, path) {
  // Windows links only folders without privileges, and runs no script by its first line.
  if (process.platform !== 'win32') link(target, path);
  else if (!existsSync(`${path}.cmd`)) writeFileSync(`${path}.cmd`, `@"${target}.cmd" %*\r\n`);
}

function commandsOf({ name, bin = {} }) {
  return typeof bin === 'string' ? [name.split('/').at(-1)] : Object.keys(bin);
}

const namesIn = (folder) => Object.keys(manifestOf(folder).dependencies);

export const isLinked = (folder) => namesIn(folder).every((name) => existsSync(join(modules, name)));

/**
 * Links the packages that a folder's package.json names, and their commands, into the root's node_modules. Tests,
 * examples, editors and `npx` then find them as if the root had installed them. What the root has itself stays.
 */
export function linkPackages(folder) {
  const installed = join(folder, 'node_modules');
  for (const name of namesIn(folder)) {
    link(join(installed, name), join(modules, name));
    for (const command of commandsOf(manifestOf(join(installed, name))))
      linkCommand(join(installed, '.bin', command), join(modules, '.bin', command));
  }
}
