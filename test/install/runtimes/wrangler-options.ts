import { copyFileSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { BuildOptions, Plugin } from 'esbuild';

/** How wrangler has esbuild bundle a worker into a folder: each .wasm file stays a module of its own. */
export function wranglerOptions(folder: string, ...plugins: Plugin[]): BuildOptions {
  const wasm: Plugin = {
    name: 'wasm',
    setup: (build) =>
      build.onResolve({ filter: /\.wasm$/ }, ({ path, resolveDir }) => {
        const name = `${basename(resolveDir)}-${basename(path)}`;
        mkdirSync(folder, { recursive: true });
        copyFileSync(join(resolveDir, path), join(folder, name));
        return { path: `./${name}`, external: true };
      }),
  };
  return {
    bundle: true,
    format: 'esm',
    target: 'es2024',
    keepNames: true,
    conditions: ['workerd', 'worker', 'browser'],
    outfile: join(folder, 'worker.js'),
    plugins: [wasm, ...plugins],
  };
}
