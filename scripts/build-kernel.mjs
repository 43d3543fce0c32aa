// Compiles the AssemblyScript kernel and inlines it in the runtime's source, so that nothing is fetched at run time.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import { kernelModule } from './kernel-text.mjs';

const flags =
  '--enable simd --runtime stub -O3 --noAssert --lowMemoryUnused --use abort= --initialMemory 68 --maximumMemory 68';
let binary;
const { error, stderr } = await asc.main(
  ['assembly/index.ts', '--outFile', 'kernel.wasm', ...flags.split(' ')],
  {
    writeFile: (_name, contents) => void (binary = contents),
  },
);
if (error) {
  console.error(stderr.toString() || error.message);
  process.exit(1);
}
writeFileSync('src/scan/kernel-binary.ts', kernelModule(binary));
