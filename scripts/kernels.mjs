const OWN_MEMORY = (pages) => `--initialMemory ${pages} --maximumMemory ${pages}`;

/** The runtime's WebAssembly: each module's source, its compiler flags, and the folder of `src` that loads it. */
export const KERNELS = [
  { entry: 'assembly/index.ts', flags: OWN_MEMORY(68), folder: 'scan' },
  { entry: 'assembly/write/index.ts', flags: OWN_MEMORY(23), folder: 'write' },
  // These work in the reading kernel's memory.
  {
    entry: 'assembly/pack/index.ts',
    flags: `--importMemory --noExportMemory --memoryBase ${0x60000}`,
    folder: 'addons/columns',
  },
  { entry: 'assembly/sieve/index.ts', flags: '--importMemory --noExportMemory', folder: 'addons/split' },
];
