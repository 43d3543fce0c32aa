import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** What each package's `src` holds, lowest first. An entry imports only from those before it. */
const LAYERS = {
  core: `errors options text converters model input scan plan read output write fields handlers streams
    node addons generated.ts index.ts`,
  codegen: 'model output project analyze emit generate.ts watch.ts infer plugin index.ts cli',
};

function oneWayZones([name, list]) {
  const source = join(import.meta.dirname, 'packages', name, 'src');
  const layers = list.split(/\s+/);
  const unplaced = readdirSync(source).filter((entry) => !layers.includes(entry) && !entry.startsWith('.'));
  if (unplaced.length > 0)
    throw new Error(`Add ${unplaced.join(', ')} to LAYERS.${name} in eslint.config.mjs`);
  return layers.slice(0, -1).map((layer, index) => ({
    target: join(source, layer),
    from: layers.slice(index + 1).map((higher) => join(source, higher)),
    message: `${layer} may import only from what precedes it in LAYERS, in eslint.config.mjs.`,
  }));
}

export default typescript.config(
  { ignores: ['**/dist/', '**/generated/', '**/.tmp/', '**/kernel-binary.ts', '**/worker-text.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['packages/*/src/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      // Without these, a `.js` specifier leads to no `.ts` file, and the import rules pass in silence.
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones: Object.entries(LAYERS).flatMap(oneWayZones) }],
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  {
    files: ['packages/{core,decorators}/src/**/*.ts'],
    ignores: ['packages/core/src/node/**', 'packages/core/src/addons/threads/**'],
    rules: {
      'import-x/no-nodejs-modules': 'error',
      'no-restricted-globals': ['error', 'Buffer', 'process', 'require', 'setImmediate'],
      'no-restricted-imports': [
        'error',
        {
          patterns: [{ group: ['../node/*', './node/*'], message: 'Only tabulon/node may depend on Node.' }],
        },
      ],
    },
  },
  // AssemblyScript has 64-bit integer literals.
  { files: ['packages/core/assembly/**'], rules: { 'no-loss-of-precision': 'off' } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
);
