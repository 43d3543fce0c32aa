// Compiles the AssemblyScript kernels and inlines them in the runtime's source, so that nothing is fetched at run time.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

async function build(entry, pages, target) {
  const flags = `--enable simd --runtime stub -O3 --noAssert --lowMemoryUnused --use abort= --initialMemory ${pages} --maximumMemory ${pages}`;
  let binary;
  const { error, stderr } = await asc.main([entry, '--outFile', 'kernel.wasm', ...flags.split(' ')], {
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) {
    console.error(stderr.toString() || error.message);
    process.exit(1);
  }
  writeFileSync(
    target,
    `// Built from ../../assembly by \`npm run build\`.\nexport const KERNEL_BASE64: string =\n  '${Buffer.from(binary).toString('base64')}';\n`,
  );
}

await build('assembly/index.ts', 68, 'src/scan/kernel-binary.ts');
await build('assembly/write/index.ts', 23, 'src/write/kernel-binary.ts');
