import { join } from 'node:path';
import { Project } from './project';
import type { Server } from './server';

let project: Project;

beforeAll(() => {
  project = Project.copyOf(join(__dirname, '../../examples/nestjs')).install();
  // A query that fails after the last product, when a product of that name is stored.
  const service = project.read('src/products.service.ts');
  const failing = "$&\n    if (this.bySku.has('broken')) throw new Error('the query failed');";
  project.write({ 'src/products.service.ts': service.replace(/yield\* .*/, failing) });
});

describe.each([
  ['tsc', 'build', '__decorate('],
  ['SWC', 'build:swc', '_ts_decorate('],
])('the example, built with %s,', (_compiler, script, helper) => {
  let server: Server;
  const post = (body, headers = {}) =>
    fetch(`${server.url}/products`, {
      method: 'POST',
      body,
      headers: { 'Content-Type': 'text/csv', ...headers },
    });
  const download = async () => Buffer.from(await (await fetch(`${server.url}/products`)).arrayBuffer());
  const HEADER = 'SKU,Name,Price,Available From\r\n';
  const STORED = `\ufeff${HEADER}L-1,Desk lamp,39.90,2024-02-26\r\nS-2,"Shelf, oak",1249.00,\r\n`;

  beforeAll(async () => {
    project.run('npm', 'run', script);
    expect(project.read('dist/product.js')).toContain(helper);
    server = await project.serve('node', 'dist/main.js');
  });
  afterAll(() => server.stop());

  test('takes the file of a form, and gives its records as a download', async () => {
    const body = new FormData();
    body.set('file', new Blob([project.read('products.csv')]), 'products.csv');
    const answer = await fetch(`${server.url}/products/form`, { method: 'POST', body });
    expect([answer.status, await answer.json()]).toEqual([201, { imported: 2 }]);

    const { headers } = await fetch(`${server.url}/products`, { method: 'HEAD' });
    expect(headers.get('content-type')).toBe('text/csv; charset=utf-8');
    expect(headers.get('content-disposition')).toMatch(/^attachment; filename="?products.csv/);
    expect(String(await download())).toBe(STORED);
  });

  test('says where an upload is wrong, and stores none of it', async () => {
    const answer = await post(`${HEADER}A,Axe,5,\r\nB,Bow,cheap,\r\n${'C,Cup,1,\r\n'.repeat(200_000)}`);
    expect(answer.status).toBe(400);
    expect((await answer.json()).message).toBe('upload line 3, column 3 "Price": "cheap" is not a number');
    expect(String(await download())).toBe(STORED);
  });

  test('streams a large body in and out', async () => {
    const rows = Array.from({ length: 50_000 }, (_, id) => `N-${id},Näl ${id},${id}.50,2024-02-29\r\n`).join(
      '',
    );
    expect(await (await post(HEADER + rows)).json()).toEqual({ imported: 50_000 });
    expect(String(await download()) === STORED + rows).toBe(true);
  });

  test('breaks off a download that fails, and goes on serving', async () => {
    await post(`${HEADER}broken,x,1,\r\n`);
    await expect(download()).rejects.toThrow('terminated');
    expect((await post(HEADER)).status).toBe(201);
  });
});
