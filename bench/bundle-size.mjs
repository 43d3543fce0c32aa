// The size of a browser bundle that reads one decorated model, WebAssembly included.
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const options = { bundle: true, minify: true, format: 'esm', target: 'es2022', write: false };
const kilobytes = (bytes) => `${(bytes.length / 1000).toFixed(1)} KB`;
const gzipped = (bytes) => kilobytes(gzipSync(bytes, { level: 9 }));

const entryPoints = [fileURLToPath(new URL('bundle/main.ts', import.meta.url))];
const [{ contents }] = (await build({ ...options, entryPoints })).outputFiles;
console.log(`A bundle that reads one model: ${kilobytes(contents)} minified, ${gzipped(contents)} gzipped`);

const peers = [];
for (const name of ['udsv', 'papaparse', 'csv-parse/browser/esm']) {
  const stdin = {
    contents: `export * from '${name}';`,
    resolveDir: fileURLToPath(new URL('.', import.meta.url)),
  };
  const {
    outputFiles: [bundle],
  } = await build({ ...options, stdin, external: ['stream'] });
  peers.push(`${name} ${gzipped(bundle.contents)}`);
}
console.log(`The peers' bundles, gzipped: ${peers.join(', ')}`);
