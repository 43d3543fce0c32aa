// Serves the worker that was bundled into a folder: node serve-worker.mjs <folder> [compatibility flags]
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Miniflare } from 'miniflare';

const [folder, ...compatibilityFlags] = process.argv.slice(2);
const moduleOf = (name) =>
  name.endsWith('.wasm')
    ? { type: 'wasm', contents: readFileSync(join(folder, name)) }
    : { type: 'esm', contents: readFileSync(join(folder, name), 'utf8') };
const modules = Object.fromEntries(readdirSync(folder).map((name) => [name, moduleOf(name)]));
const manifest = { mainModule: 'worker.js', modules };

await new Miniflare({
  host: process.env.HOST,
  port: Number(process.env.PORT),
  // Otherwise it asks Cloudflare what to put in `request.cf`.
  cf: false,
  telemetry: { enabled: false },
  enableDevRegistry: false,
  workers: [{ config: { name: 'test', compatibilityDate: '2026-12-01', compatibilityFlags, manifest } }],
}).ready;
