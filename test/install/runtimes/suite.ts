// Bundles the runtime's own test files, to run against an installed package.
import { readdirSync, readFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { dirname, join } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { ModuleKind, ScriptTarget, transpile } from 'typescript';
import { wranglerOptions } from './wrangler-options';

const tests = join(__dirname, '../..');
const textOf = (path: string) => readFileSync(path, 'utf8');

const FOLDERS = 'columns converters fields model properties reading streams toolkit writing'.split(' ');
/** These replace modules, as only jest can, or test another library more than the runtime. */
const LEFT_OUT = /jest\.(mock|isolateModules)|from '(typeorm|apache-arrow)'/;
/** Its huge tables take as long as all other files together. */
const SLOW = 'toolkit/table-plan.test.ts';
/** It tests only what the compiler says. */
const TYPES = 'model/checked-keys.test.ts';
/** The share of each property's cases that is run. `PROPERTY_SHARE=1` runs all. */
const PROPERTY_SHARE = process.env.PROPERTY_SHARE ?? '0.25';
const INTERNAL = /^(?:\.\.\/)+packages\/core\/src\//;

const files = FOLDERS.flatMap((folder) => readdirSync(join(tests, folder)).map((name) => `${folder}/${name}`))
  .filter((name) => name.endsWith('.test.ts') && name !== SLOW && name !== TYPES)
  .filter((name) => !LEFT_OUT.test(textOf(join(tests, name))));
const spies = (name: string) => textOf(join(tests, name)).includes('/packages/core/src/');

const asCommonJs = (path: string) => ({
  contents: transpile(textOf(path), { module: ModuleKind.CommonJS, target: ScriptTarget.ES2022 }),
  resolveDir: dirname(path),
});

/** Leads the tests' imports to the package in `project`: into the bundle, or left to the runtime if `isExternal`. */
const imports = (project: string, isExternal: boolean): Plugin => ({
  name: 'imports',
  setup({ onResolve, onLoad, resolve }) {
    const modules = join(project, 'node_modules/tabulon/dist/esm');
    onResolve({ filter: /^tabulon(\/|$)/ }, ({ path, kind, resolveDir }) => {
      if (isExternal) return { path, external: true };
      return resolveDir === project ? undefined : resolve(path, { kind, resolveDir: project });
    });
    onResolve({ filter: /^node:child_process$|\/scratch-project(\.js)?$/ }, () => ({
      path: join(__dirname, 'needs-node.ts'),
    }));
    onResolve({ filter: /\/temporal-polyfill(\.js)?$/ }, ({ kind }) =>
      resolve('temporal-polyfill', { kind, resolveDir: tests }),
    );
    // The exports of an ES module cannot be spied on, so the one module and the tests that spy on it become CommonJS.
    const scanner = join(modules, 'scan/plain-scanner.js');
    onResolve({ filter: /\/plain-scanner(\.js)?$/ }, () => ({ path: 'plain-scanner', namespace: 'spied' }));
    onLoad({ filter: /./, namespace: 'spied' }, () => asCommonJs(scanner));
    onLoad({ filter: /\.test\.ts$/ }, ({ path }) =>
      textOf(path).includes('/plain-scanner') ? asCommonJs(path) : undefined,
    );
    onResolve({ filter: INTERNAL }, ({ path }) => ({
      path: join(modules, `${path.replace(INTERNAL, '')}.js`),
    }));
  },
});

function optionsFor(names: string[], ending: string): BuildOptions {
  const loaders = names.map((name) => `'${name}': () => import('../../${name}')`);
  const contents = `import { runFiles } from './runner';\nconst files = { ${loaders} };\n${ending}`;
  return {
    stdin: { contents, resolveDir: __dirname },
    bundle: true,
    format: 'esm',
    target: 'es2022',
    platform: 'node',
    // Without the repository's `paths`, which lead to the sources.
    tsconfigRaw: {},
    alias: Object.fromEntries(builtinModules.map((name) => [name, `node:${name}`])),
    define: {
      __dirname: '"."',
      'process.env.PROPERTY_SHARE': PROPERTY_SHARE,
      'process.env.COLUMNS_RUNS': String(Math.ceil(300 * Number(PROPERTY_SHARE))),
    },
    banner: {
      js: `import { createRequire as requireFrom } from 'node:module';
        const require = requireFrom(import.meta.url ?? 'file:///worker.js');`,
    },
  };
}

/**
 * Gives programs that each print a report. Most tests load the package as the runtime itself resolves it. Those that
 * spy on its inner modules need them in their bundle.
 */
export async function bundlePrograms(project: string): Promise<string[]> {
  const ending = 'console.log(JSON.stringify(await runFiles(files)));';
  const bundle = async (name: string, names: string[], isExternal: boolean) => {
    const outfile = join(project, name);
    const plugins = [imports(project, isExternal)];
    await build({ ...optionsFor(names, ending), conditions: ['module'], outfile, plugins });
    return outfile;
  };
  const others = files.filter((name) => !spies(name));
  return Promise.all([bundle('public.mjs', others, true), bundle('inner.mjs', files.filter(spies), false)]);
}

/** Gives the folder of a worker that answers a request with a report. */
export async function bundleWorker(project: string): Promise<string> {
  const ending = 'export default { fetch: async () => Response.json(await runFiles(files)) };';
  const folder = join(project, 'suite-worker');
  // workerd's `readline` does nothing.
  const names = files.filter((name) => !textOf(join(tests, name)).includes('node:readline'));
  const options = optionsFor(names, ending);
  // It has neither `vm` nor a time zone to change.
  const alias = { ...options.alias, 'node:vm': join(__dirname, 'needs-node.ts') };
  await build({ ...options, alias, ...wranglerOptions(folder, imports(project, false)) });
  return folder;
}
