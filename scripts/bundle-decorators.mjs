// While the package in the working directory is packed, it holds a copy of @tabulon/decorators in dist/node_modules,
// so that its tarball installs alone. Bun ignores a tarball's `bundleDependencies`. With --remove, this takes the copy away.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const source = join(import.meta.dirname, '..', 'packages', 'decorators');
const modules = join('dist', 'node_modules');

rmSync(modules, { recursive: true, force: true });
if (!process.argv.includes('--remove')) {
  for (const name of ['package.json', 'dist'])
    cpSync(join(source, name), join(modules, '@tabulon', 'decorators', name), { recursive: true });
}
