import { readdirSync, readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { build } from 'esbuild';
import { Project } from './project';
import { bun, deno, miniflare } from './runtimes/programs';
import { wranglerOptions } from './runtimes/wrangler-options';
import type { Server } from './server';

const fixture = (name) => readFileSync(join(__dirname, 'fixtures', name), 'utf8');
const HEADER = 'Title,pages,published\n';
let project: Project;

beforeAll(async () => {
  project = new Project({
    'package.json': { type: 'module' },
    'tsconfig.json': { compilerOptions: { strict: true, module: 'nodenext' } },
    'src/book.ts': fixture('book.ts'),
    'src/main.ts': fixture('fetch-handler.ts'),
  }).install();
  project.run('npx', '--no', 'tabulon', 'generate');
  const entryPoints = [project.path('src/main.ts')];
  await build({ entryPoints, ...wranglerOptions(project.path('worker')) });
  const outfile = project.path('main.js');
  await build({ entryPoints, outfile, bundle: true, format: 'esm', target: 'es2022', packages: 'external' });
});

test('a worker has the kernels as modules, and not as text', () => {
  expect(readdirSync(project.path('worker')).filter((name) => name.endsWith('.wasm'))).toHaveLength(3);
  expect(project.read('worker/worker.js')).not.toContain('WebAssembly.Module');
});

describe.each<[string, [string, ...string[]]]>([
  ['Bun', [...bun, 'src/main.ts']],
  ['Deno', [...deno, 'serve', '--host', '127.0.0.1', '--port', '{port}', 'main.js']],
  ['workerd', [...miniflare, 'worker']],
])('a server on %s', (runtime, command) => {
  let server: Server;
  const request = (path: string, body?: string) =>
    fetch(server.url + path, body ? { method: 'POST', body } : {});

  beforeAll(async () => void (server = await project.serve(...command)));
  afterAll(() => server.stop());

  test('reads, writes and makes columns in WebAssembly', async () => {
    expect(await (await request('/kernels')).json()).toEqual({
      counts: [3000, 7],
      scanner: 'simd',
      kernels: 3,
    });
  });

  test('takes an upload and sends it back', async () => {
    const text = HEADER + '"Émma, a novel",474,1815-12-23\n'.repeat(30_000);
    expect((await (await request('/upload', text)).text()) === text).toBe(true);
  });

  test('keeps the code and the position of an error', async () => {
    const response = await request('/upload', `${HEADER}Emma,70000,1815-12-23\n`);
    expect(await response.json()).toMatchObject({ code: 'OUT_OF_RANGE', line: 2, column: 2, field: 'pages' });
  });

  test.each(['/failing/0', '/failing/2', '/failing/30000', '/failing-slowly/0', '/failing-slowly/2'])(
    'does not pass off %s as a whole download',
    async (path) => {
      const whole = await request(path)
        .then(async (response) => response.ok && `${(await response.text()).length} characters`)
        .catch(() => false);
      expect(whole).toBe(false);
    },
  );

  // workerd runs no more of a request that was waiting when its client left.
  const sources = ['endless', ...(runtime === 'workerd' ? [] : ['slow', 'idle'])];
  test.each(sources)('releases the %s source when the client leaves', async (name) => {
    await new Promise((resolve, reject) => {
      const client = get(`${server.url}/${name}`, (response) =>
        response.once('data', () => resolve(client.destroy())),
      ).on('error', reject);
    });
    const released = async () => (await request('/released')).json();
    for (let turn = 0; turn < 100 && !(await released()).includes(name); turn++) await sleep(100);
    expect(await released()).toContain(name);
  });
});
