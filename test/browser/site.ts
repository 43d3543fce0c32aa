import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { launchChromium } from './chromium';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/** A page is served as it is, or under a policy that forbids eval, WebAssembly and markup from strings. */
export const MODES = [
  { mode: 'open', scanner: 'simd' },
  { mode: 'strict', scanner: 'scalar' },
];
const STRICT_POLICY = "default-src 'self'; require-trusted-types-for 'script'";

/** Serves what `build` puts in a folder, for the tests of one file. A test fails if its page throws. */
export function serveSite(build: (folder: string) => void): (mode: string) => Promise<Page> {
  const folder = mkdtempSync(join(tmpdir(), 'tabulon-site-'));
  const server = createServer((request, response) => {
    const [, mode, ...names] = new URL(request.url!, 'http://localhost').pathname.split('/');
    const path = join(folder, ...names);
    if (!extname(path) || !existsSync(path)) return void response.writeHead(404).end();
    if (mode === 'strict') response.setHeader('Content-Security-Policy', STRICT_POLICY);
    response.setHeader('Content-Type', TYPES[extname(path)] ?? 'text/plain').end(readFileSync(path));
  });
  const thrown: Error[] = [];
  let browser: Browser;

  beforeAll(async () => {
    build(folder);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    browser = await launchChromium();
  });
  afterEach(async () => {
    for (const context of browser?.contexts() ?? []) await context.close();
    expect(thrown.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    server.close();
    rmSync(folder, { recursive: true });
  });

  return async (mode) => {
    const page = await browser.newPage();
    page.on('pageerror', (error) => thrown.push(error));
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/${mode}/index.html`);
    return page;
  };
}
