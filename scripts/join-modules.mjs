// Joins a package's ES modules into a few CommonJS files, as Node spends more time finding a module than running it.
// Each module is in one file only, so all entry points share one copy of every class and cache.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { isAbsolute, posix, resolve } from 'node:path';
import { rolldown } from 'rolldown';
import { lazyEntry } from './lazy-entry.mjs';
import { lazyPatterns } from './lazy-patterns.mjs';
import { plainExports } from './plain-exports.mjs';

const OUTPUT = 'dist/cjs';
/** A module that only the CommonJS build runs, before all others. */
const PRELUDE = 'dist/esm/commonjs.js';

/**
 * The files in dist/cjs/shared that the runtime's main entry point loads when they are first needed. Each has these
 * modules and all that they import, less what an earlier one has.
 */
const PARTS = {
  reading: `read/read-records model/plain-handler model/mapped-handler model/class-checks model/registry
    converters/string converters/boolean converters/numbers/float converters/dates/date`,
  writing: 'write/write-records',
  converters: 'converters/index',
  tools: 'index',
};
/** The entry points that only pass on what those parts export. */
const LAZY_ENTRIES = ['index', 'generated'];

/** Each entry point's ES module, by the name of its CommonJS file. */
function entryPoints({ exports }) {
  const targets = Object.values(exports).filter(({ module }) => module);
  return Object.fromEntries(
    targets.map((target) => [posix.relative(OUTPUT, target.default).replace(/\.js$/, ''), target.module]),
  );
}

/** The name of each module's part, by its path. */
function assignParts(graph) {
  const parts = new Map();
  for (const [part, roots] of Object.entries(PARTS)) {
    const paths = new Set(roots.split(/\s+/).map((root) => resolve(`dist/esm/${root}.js`)));
    for (const path of paths) {
      if (!parts.has(path)) parts.set(path, part);
      for (const imported of graph.getModuleInfo(path).importedIds)
        if (isAbsolute(imported)) paths.add(imported);
    }
  }
  parts.delete(resolve('dist/esm/index.js'));
  return parts;
}

/** One character past Latin-1 makes V8 hold a whole file in two bytes for each. */
const inAscii = (code) =>
  code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** How rolldown's helper gives a member to a namespace, such as `converters`. */
const NAMESPACE_MEMBERS = /for \(var name in all\) __defProp\(target, name, {/;

/** Makes namespaces as TypeScript does. jest spies only on what is configurable, and mocks getters only in a module. */
function mockableNamespaces({ code, fileName }) {
  if (!NAMESPACE_MEMBERS.test(code)) throw new Error(`${fileName} makes namespaces in an unknown way`);
  return code.replace(
    NAMESPACE_MEMBERS,
    '__defProp(target, "__esModule", { value: true });\n\t$&\n\t\tconfigurable: true,',
  );
}

export async function joinModules(manifest) {
  const input = entryPoints(manifest);
  const hasParts = Object.keys(input).length > 1;
  const prelude = existsSync(PRELUDE) ? readFileSync(PRELUDE, 'utf8').replace(/^export {};$/m, '') : '';
  rmSync(PRELUDE, { force: true });

  let parts;
  const groups = Object.keys(PARTS).map((part) => ({
    debugName: part,
    name: (path, graph) => ((parts ??= assignParts(graph)).get(path) === part ? part : null),
  }));
  const finish = {
    name: 'finish',
    generateBundle(_options, files) {
      for (const file of Object.values(files)) {
        if (hasParts && LAZY_ENTRIES.includes(file.name)) file.code = lazyEntry(file);
        else if (!file.isEntry && file.name in PARTS) file.code = plainExports(file);
        else if (file.name === 'rolldown-runtime') file.code = mockableNamespaces(file);
        file.code = inAscii(file.code);
      }
    },
  };
  const build = await rolldown({
    input,
    platform: 'neutral',
    external: (name) => !name.startsWith('.') && !isAbsolute(name),
    plugins: [{ name: 'lazy-patterns', transform: lazyPatterns }, finish],
    checks: { pluginTimings: false },
  });
  await build.write({
    dir: OUTPUT,
    format: 'cjs',
    strict: true,
    esModule: true,
    exports: 'named',
    generatedCode: { symbols: false },
    // An optional peer is loaded by `require`, which works inside jest, too.
    dynamicImportInCjs: false,
    comments: false,
    intro: prelude,
    chunkFileNames: 'shared/[name].js',
    ...(hasParts && { codeSplitting: { groups } }),
  });
  await build.close();
}
