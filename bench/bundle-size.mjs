// The size of a browser bundle that reads one decorated model, WebAssembly included.
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const entryPoints = [fileURLToPath(new URL('bundle/main.ts', import.meta.url))];
const { outputFiles } = await build({
  entryPoints,
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  write: false,
});
const [{ contents }] = outputFiles;
const kilobytes = (bytes) => `${(bytes.length / 1000).toFixed(1)} KB`;
console.log(
  `A bundle that reads one model: ${kilobytes(contents)} minified, ${kilobytes(gzipSync(contents, { level: 9 }))} gzipped`,
);
