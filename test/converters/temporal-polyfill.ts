import { buildSync } from 'esbuild';
import type * as polyfill from 'temporal-polyfill';

// The polyfill is published as ES modules only, which jest's `require` cannot load.
const { outputFiles } = buildSync({
  stdin: { contents: "export { Temporal } from 'temporal-polyfill'", resolveDir: __dirname },
  bundle: true,
  format: 'cjs',
  write: false,
});
const loaded = { exports: {} as typeof polyfill };
new Function('module', outputFiles[0].text)(loaded);

export const { Temporal } = loaded.exports;
