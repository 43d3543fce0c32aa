// A git install gets every development package of the root, so the root has only what the build needs. The rest is in
// these folders, each with a lockfile of its own.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { installFolder } from './install-folder.mjs';
import { isLinked, linkPackages } from './link-packages.mjs';

/** Installs and links the packages of folders. None needs its install script. */
export function installTools(names = ['examples', 'tools']) {
  for (const name of names) {
    const folder = join(import.meta.dirname, '..', name);
    // When `npm install` in the root removes the links, it also removes some of what they lead to.
    if (!isLinked(folder)) rmSync(join(folder, 'node_modules'), { recursive: true, force: true });
    installFolder(folder, { npm_config_ignore_scripts: 'true' });
    linkPackages(folder);
  }
}
