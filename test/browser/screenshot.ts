// Takes the README's picture of examples/browser: npx tsx test/browser/screenshot.ts
import { join } from 'node:path';
import { launchChromium } from './chromium';

const repository = join(__dirname, '../..');

async function main(): Promise<void> {
  const { createServer } = await import('vite');
  const root = join(repository, 'examples/browser');
  const server = await (await createServer({ root, server: { host: '127.0.0.1' } })).listen();
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1180, height: 1000 } });
    await page.goto(server.resolvedUrls!.local[0]);
    await page.click('#sample');
    await page.locator('#download:visible').waitFor();
    await page.locator('#result').screenshot({ path: join(repository, 'docs/browser-example.png') });
  } finally {
    await browser.close();
    await server.close();
  }
}

void main();
