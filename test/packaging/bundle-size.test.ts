import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { repository, ScratchProject } from '../codegen/scratch-project';

/** Gzipped. Lower it when the bundle shrinks. Releases of zlib differ by some tens of bytes. */
const MAX_BYTES = 53_600;

/** The bundle of bench/bundle-size.mjs, and the paths of the modules that have code in it. */
function bundle() {
  const source = (name: string) => readFileSync(join(repository, 'bench/bundle', name), 'utf8');
  const project = new ScratchProject({ 'src/book.ts': source('book.ts'), 'src/main.ts': source('main.ts') });
  project.generate({ out: 'src/generated' });
  const { outputFiles, metafile } = buildSync({
    entryPoints: [project.path('src/main.ts')],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
    metafile: true,
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  const modules = inputs.filter(([, input]) => input.bytesInOutput).map(([path]) => path);
  return { contents: outputFiles[0].contents, modules };
}

describe('a bundle that reads one model', () => {
  const { contents, modules } = bundle();

  test('does not grow', () => {
    expect(gzipSync(contents, { level: 9 }).length).toBeLessThanOrEqual(MAX_BYTES);
  });

  test('has nothing of the writer, the addons or the handlers without a model', () => {
    const unwanted =
      /esm\/(?:write|output|addons|fields|handlers|node|streams)\/|plan\/(?:titles|spelling|survey)/;
    expect(modules).toContainEqual(expect.stringContaining('esm/read/read-records.js'));
    expect(modules.filter((path) => unwanted.test(path))).toEqual([]);
  });
});
