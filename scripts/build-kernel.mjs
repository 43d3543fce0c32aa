// Compiles the AssemblyScript kernels and inlines them in the runtime's source, so that nothing is fetched at run time.
// Each also goes into dist/esm as a file, for ./workerd-kernels.mjs.
import { mkdirSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import { kernelModule } from './kernel-text.mjs';
import { KERNELS } from './kernels.mjs';

const FLAGS = '--outFile kernel.wasm --enable simd --runtime stub -O3 --noAssert --use abort=';

for (const { entry, flags, folder } of KERNELS) {
  let binary;
  const { error, stderr } = await asc.main(`${entry} ${FLAGS} ${flags}`.split(' '), {
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) {
    console.error(stderr.toString() || error.message);
    process.exit(1);
  }
  writeFileSync(`src/${folder}/kernel-binary.ts`, kernelModule(binary, folder));
  mkdirSync(`dist/esm/${folder}`, { recursive: true });
  writeFileSync(`dist/esm/${folder}/kernel.wasm`, binary);
}
