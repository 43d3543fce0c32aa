import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';

const repository = join(__dirname, '../..');
const read = (...path) => readFileSync(join(repository, ...path), 'utf8');
const FOLDERS = ['decorators', 'core', 'codegen'];
const [root, decorators, core, codegen] = ['.', ...FOLDERS.map((name) => `packages/${name}`)].map((folder) =>
  JSON.parse(read(folder, 'package.json')),
);

const entryPoints = (manifest): [string, Record<string, string>][] =>
  Object.entries<any>(manifest.exports).filter(([subpath]) => subpath !== './package.json');

/** Each path of an entry point, with the conditions that lead to it. */
const pathsOf = (targets, outer = ''): [string, string][] =>
  Object.entries(targets).flatMap(([condition, path]) =>
    typeof path === 'string' ? [[outer + condition, path]] : pathsOf(path, `${outer}${condition}.`),
  );

/** A package's entry points, as the root must give them. */
const moved = (manifest, folder, prefix) =>
  entryPoints(manifest).map(([subpath, targets]) => [
    prefix + subpath.slice(1),
    pathsOf(targets).map(([condition, path]) => [condition, `./${posix.join(folder, path)}`]),
  ]);

describe('the root, which is the package of a git install,', () => {
  test('has the entry points of core, and those of codegen under /codegen', () => {
    expect(moved(root, '.', '.')).toEqual([
      ...moved(core, 'packages/core', '.'),
      ...moved(codegen, 'packages/codegen', './codegen'),
    ]);
  });

  test('has the imports of core', () => {
    expect(root.imports).toEqual(
      JSON.parse(JSON.stringify(core.imports).replaceAll('./', './packages/core/')),
    );
  });

  test('has the command', () => {
    expect(root.bin).toEqual({ tabulon: `packages/codegen/${codegen.bin.tabulon}` });
  });

  test('has their dependencies and peers', () => {
    for (const key of ['dependencies', 'peerDependencies', 'peerDependenciesMeta']) {
      const expected = { ...core[key], ...codegen[key], tabulon: undefined };
      expect({ ...root[key], [decorators.name]: undefined }).toEqual(expected);
    }
  });

  test('carries the decorators, as their tarballs do', () => {
    expect(root.bundleDependencies).toEqual([decorators.name]);
    for (const { dependencies } of [root, core, codegen])
      expect(dependencies).toMatchObject(decorators.dependencies);
  });

  test('installs no more than the build needs', () => {
    const { packages } = JSON.parse(read('package-lock.json'));
    // Of the optional ones, which are binaries for each platform, one of a kind is fetched.
    const fetched = Object.values<any>(packages).filter(({ os }) => !os);
    expect(fetched.length).toBeLessThan(60);
  });

  test('has their version, engines and licence', () => {
    for (const { version, engines } of [decorators, core, codegen])
      expect({ version, engines }).toEqual({ version: root.version, engines: root.engines });
    for (const name of FOLDERS) expect(read('packages', name, 'LICENSE')).toBe(read('LICENSE'));
  });
});

test.each([
  ['the root', root],
  ['core', core],
  ['codegen', codegen],
])('%s gives node10 resolution the types of every subpath', (_name, manifest) => {
  const subpaths = entryPoints(manifest).filter(([subpath]) => subpath !== '.');
  expect(manifest.typesVersions['*']).toEqual(
    Object.fromEntries(subpaths.map(([subpath, { types }]) => [subpath.slice(2), [types]])),
  );
});

// wrangler does not heed `module`, and one entry point from dist/cjs would bring a second copy of the runtime.
test('workerd gets the ES modules of every entry point', () => {
  for (const [subpath, { workerd, module }] of [...entryPoints(core), ...entryPoints(decorators)])
    expect([subpath, workerd]).toEqual([subpath, module]);
});

test('every entry point is built', () => {
  const paths = entryPoints(root).flatMap(([, targets]) => pathsOf(targets).map(([, path]) => path));
  expect(paths.filter((path) => !existsSync(join(repository, path)))).toEqual([]);
});
