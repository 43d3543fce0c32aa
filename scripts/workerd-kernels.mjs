// Cloudflare's workerd compiles no WebAssembly at run time, but imports a .wasm file as a compiled module. This puts a
// switch in the place of each kernel in dist/esm: the file under the `workerd` condition, and else the inlined text.
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { KERNELS } from './kernels.mjs';

const passingOn = (specifier) => `export { kernelModule } from '${specifier}';\n`;

// The switch is in `imports` of the package's manifest, which dist/esm/package.json hides from the files below it.
mkdirSync('dist/kernels', { recursive: true });
for (const { folder } of KERNELS) {
  const path = (name) => `dist/esm/${folder}/kernel-${name}.js`;
  const outside = `dist/kernels/${posix.basename(folder)}.mjs`;
  renameSync(path('binary'), path('inlined'));
  writeFileSync(path('binary'), passingOn(posix.relative(`dist/esm/${folder}`, outside)));
  writeFileSync(outside, passingOn(`#kernel/${folder}`));
  writeFileSync(
    path('workerd'),
    "import compiled from './kernel.wasm';\nexport const kernelModule = () => compiled;\n",
  );
}
