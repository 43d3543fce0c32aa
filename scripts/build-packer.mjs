// Compiles the WebAssembly of tabulon/columns, which imports the reading kernel's memory, and inlines it in the source.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const flags = '--enable simd --runtime stub -O3 --noAssert --use abort= --importMemory --noExportMemory';
let binary;
const { error, stderr } = await asc.main(
  ['assembly/pack/index.ts', '--outFile', 'packer.wasm', ...flags.split(' ')],
  { writeFile: (_name, contents) => void (binary = contents) },
);
if (error) {
  console.error(stderr.toString() || error.message);
  process.exit(1);
}
writeFileSync(
  'src/addons/columns/kernel-binary.ts',
  `// Built from ../../../assembly/pack by \`npm run build\`.\nexport const PACKER_BASE64: string =\n  '${Buffer.from(binary).toString('base64')}';\n`,
);
