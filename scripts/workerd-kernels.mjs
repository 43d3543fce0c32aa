// Cloudflare's workerd compiles no WebAssembly at run time, but imports a .wasm file as a compiled module. This puts a
// switch in the place of each kernel in dist/esm: the file under the `workerd` condition, and else the inlined text.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { KERNELS } from './kernels.mjs';

const manifest = JSON.parse(readFileSync('dist/esm/package.json', 'utf8'));
manifest.imports = {};
for (const { folder } of KERNELS) {
  const path = (name) => `dist/esm/${folder}/kernel-${name}.js`;
  const specifier = `#${folder}/kernel`;
  renameSync(path('binary'), path('inlined'));
  writeFileSync(path('binary'), `export { kernelModule } from '${specifier}';\n`);
  writeFileSync(
    path('workerd'),
    "import compiled from './kernel.wasm';\nexport const kernelModule = () => compiled;\n",
  );
  manifest.imports[specifier] = {
    workerd: `./${folder}/kernel-workerd.js`,
    default: `./${folder}/kernel-inlined.js`,
  };
}
writeFileSync('dist/esm/package.json', JSON.stringify(manifest) + '\n');
