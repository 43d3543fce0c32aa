import { model, ScratchProject } from './scratch-project.js';

// unplugin and Vite are ES modules, so each build runs in a Node process of its own.
const PRELUDE = `
import { writeFileSync } from 'node:fs';
import { tabulon } from '@tabulon/codegen/plugin';
const book = ${JSON.stringify(model("@TabularRecord() export class Book { @FieldName('Pages') pages!: TYPE }"))};
const setType = (type) => writeFileSync('src/book.ts', book.replace('TYPE', type));
setType('number');
`;

const MAIN = `
import { parse } from 'tabulon';
import { Book } from './generated/tabulon';
console.log(JSON.stringify(parse(Book, 'Pages\\n12')));
`;

/** Runs a build script in a package that claims to have no side effects, and gives the lines that it prints. */
function run(script: string, options: object = {}): string[] {
  const files = { 'build.mjs': PRELUDE + script, 'src/main.ts': MAIN };
  const project = new ScratchProject(
    files,
    { module: 'preserve', ...options },
    { type: 'module', sideEffects: false },
  );
  const { stdout, stderr } = project.node(['build.mjs']);
  expect(stderr).toBe('');
  return stdout.trim().split('\n');
}

test('esbuild generates for each build, and reports a diagnostic at its place', () => {
  const lines = run(`
    import { context } from 'esbuild';
    const build = await context({
      entryPoints: ['src/main.ts'], outfile: 'out.js', bundle: true, minify: true, logLevel: 'silent',
      plugins: [tabulon.esbuild()],
    });
    for (const { text } of (await build.rebuild()).warnings) console.log(text);
    await import('./out.js');
    setType('string');
    await build.rebuild();
    await import('./out.js?again');
    setType('symbol');
    await build.rebuild().catch(({ errors: [{ text, location }] }) => console.log(location.line, text));
    await build.dispose();
  `);
  expect(lines).toEqual([
    '[{"pages":12}]',
    '[{"pages":"12"}]',
    expect.stringMatching(/^2 UNSUPPORTED_TYPE: Book\.pages/),
  ]);
});

test('esbuild generates the handler of a tagged type, and its bundle has no code for classes', () => {
  const lines = run(`
    import { build } from 'esbuild';
    writeFileSync('src/book.ts', '/** @tabularRecord */ export interface Book { pages: number }');
    writeFileSync('src/main.ts', \`import { parse } from 'tabulon';
      import { bookHandler } from './generated/tabulon';
      console.log(JSON.stringify(parse(bookHandler, 'pages\\\\n12')));\`);
    await build({ entryPoints: ['src/main.ts'], outfile: 'out.js', bundle: true, plugins: [tabulon.esbuild()] });
    await import('./out.js');
    console.log((await import('node:fs')).readFileSync('out.js', 'utf8').includes('is out of date'));
  `);
  expect(lines).toEqual(['[{"pages":12}]', 'false']);
});

test('esbuild watches a file that gives only a type, also after a mistake', () => {
  const lines = run(`
    import { context } from 'esbuild';
    import { writeFileSync as write } from 'node:fs';
    write('src/pages.ts', 'export type Pages = number;');
    setType("import('./pages.js').Pages");
    let ended;
    const until = (count) => new Promise((resolve) => (ended = ({ errors }) => errors.length === count && resolve()));
    const build = await context({
      entryPoints: ['src/main.ts'], outfile: 'out.js', bundle: true, logLevel: 'silent',
      plugins: [tabulon.esbuild(), { name: 'spy', setup: ({ onEnd }) => onEnd((result) => void ended(result)) }],
    });
    await Promise.all([until(0), build.watch()]);
    write('src/pages.ts', 'export type Pages = symbol;');
    await until(1);
    write('src/pages.ts', 'export type Pages = string;');
    await until(0);
    await import('./out.js');
    await build.dispose();
  `);
  expect(lines).toEqual(['[{"pages":"12"}]']);
});

test.each([{}, { experimentalDecorators: true }])('Vite builds decorated classes under %j', (options) => {
  const script = `
    import { build } from 'vite';
    const config = () => ({
      logLevel: 'silent', plugins: [tabulon.vite()],
      build: { lib: { entry: 'src/main.ts', formats: ['es'], fileName: 'out' } },
    });
    await build(config());
    await import('./dist/out.js');
    setType('symbol');
    await build(config()).catch(({ message }) => console.log(message.match(/src.book\\S+ - error \\w+/)[0]));
  `;
  expect(run(script, options)).toEqual(['[{"pages":12}]', 'src/book.ts:2:58 - error UNSUPPORTED_TYPE']);
});

test("Vite's dev server generates on each change, and outlives a mistake", () => {
  const lines = run(`
    import { createServer } from 'vite';
    let changed;
    const server = await createServer({
      logLevel: 'silent', server: { middlewareMode: true, ws: false },
      plugins: [tabulon.vite(), { name: 'spy', hotUpdate: ({ file }) => void (file.endsWith('/book.ts') && changed?.()) }],
    });
    const load = async () => {
      server.moduleGraph.invalidateAll();
      await server.ssrLoadModule('/src/main.ts').catch(({ message }) => console.log(message.match(/error \\w+/)[0]));
    };
    const change = async (type) => {
      // The watcher may not be ready, and drops a change that closely follows another.
      const timer = setInterval(() => setType(type), 300);
      await new Promise((resolve) => (changed = resolve));
      clearInterval(timer);
      await load();
    };
    await load();
    await change('symbol');
    await change('string');
    await server.close();
  `);
  expect(lines).toEqual(['[{"pages":12}]', 'error UNSUPPORTED_TYPE', '[{"pages":"12"}]']);
});
