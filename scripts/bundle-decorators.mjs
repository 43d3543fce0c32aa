// Copies @tabulon/decorators into the node_modules of the package in the working directory while it is packed, as npm
// bundles nothing that a workspace has hoisted. With --remove, it takes the copy away again.
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const decorators = join(root, 'packages', 'decorators');
const { name, dependencies } = JSON.parse(readFileSync(join(decorators, 'package.json'), 'utf8'));

const sources = [
  [name, decorators],
  ...Object.keys(dependencies).map((dependency) => [dependency, join(root, 'node_modules', dependency)]),
];
for (const [bundled, source] of sources) {
  const copy = join('node_modules', bundled);
  rmSync(copy, { recursive: true, force: true });
  if (!process.argv.includes('--remove')) cpSync(source, copy, { recursive: true });
}
