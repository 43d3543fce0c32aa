// A git install gets every development package of the root, so the root has only what the build needs. The rest is in
// these folders, each with a lockfile of its own.
import { join } from 'node:path';
import { installFolder } from './install-folder.mjs';
import { linkPackages } from './link-packages.mjs';

/** Installs and links the packages of folders. None needs its install script. */
export function installTools(names = ['examples', 'tools']) {
  for (const name of names) {
    const folder = join(import.meta.dirname, '..', name);
    installFolder(folder, { npm_config_ignore_scripts: 'true' });
    linkPackages(folder);
  }
}
