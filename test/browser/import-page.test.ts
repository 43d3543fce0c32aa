import { execSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MODES, serveSite } from './site';

const example = join(__dirname, '../../examples/browser');
const visit = serveSite((folder) => {
  execSync('npm run build 1>&2', {
    stdio: 'pipe',
    cwd: example,
    env: { ...process.env, NODE_ENV: 'production' },
  });
  cpSync(join(example, 'dist'), folder, { recursive: true });
});

const HEADER = 'Order,Customer,Product,Quantity,Price,Ordered,Status\n';
const row = (customer, quantity = '1') => `7,${customer},Lamp,${quantity},9.50,2024-02-29,paid\n`;

async function choose(page, content) {
  await page.setInputFiles('#file', { name: 'may.csv', mimeType: 'text/csv', buffer: Buffer.from(content) });
}

async function outcome(page) {
  await page.locator('#download:visible, #failure:visible').waitFor();
  return page.textContent('#status');
}

async function download(page) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), 'utf8') };
}

describe.each(MODES)('served $mode', ({ mode, scanner }) => {
  test('the sample gives typed rows, marked cells and a cleaned file', async () => {
    const page = await visit(mode);
    await page.click('#sample');
    expect(await outcome(page)).toBe('5 rows imported, 3 rows rejected');
    expect((await page.textContent('#note'))?.toLowerCase()).toContain(`the ${scanner} scanner`);
    expect(await page.locator('.accepted').nth(1).locator('td').allTextContents()).toEqual([
      '3',
      '1002',
      'José Núñez',
      'Shelf; oak',
      '1',
      '1249.00',
      '27 Feb 2024',
      'paid',
    ]);
    const marks = await page.$$eval('.bad', (cells) =>
      cells.map((cell) => [
        (cell as HTMLTableCellElement).cellIndex,
        ...[...cell.childNodes].map((node) => node.textContent),
      ]),
    );
    expect(marks).toEqual([
      [4, 'a dozen', '"a dozen" is not an integer'],
      [6, '2023-02-29', expect.stringContaining('"2023-02-29"')],
      [7, 'lost', expect.stringContaining('shipped')],
      [1, '1007;Tomáš Dvořák;Mouse', expect.stringContaining('3 fields')],
    ]);
    expect(await download(page)).toEqual({
      name: 'orders-cleaned.csv',
      text: `${HEADER}1001,Åsa Lindström,Desk lamp,2,39.90,2024-02-26,shipped
1002,José Núñez,Shelf; oak,1,1249.00,2024-02-27,paid
1004,Олена Коваль,Notebook,10,3.20,2024-02-28,shipped
1006,Priya Nair,Keyboard,3,89.00,2024-02-29,paid
1008,Amélie Roux,Chair,4,,2024-03-01,open
`,
    });
  });

  test('a large dropped file shows its progress and comes back whole', async () => {
    const page = await visit(mode);
    await page.evaluate(
      ([header, line]) => {
        const bar = document.querySelector('progress')!;
        const seen: number[] = ((window as any).seen = []);
        new MutationObserver(() => seen.push(bar.value)).observe(bar, { attributes: true });
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([header, line.repeat(100_000)], 'large.csv'));
        document
          .querySelector('#drop')!
          .dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
      },
      [HEADER, row('Zoë')],
    );
    expect(await outcome(page)).toBe('100,000 rows imported, 0 rows rejected');
    const seen: number[] = await page.evaluate(() => (window as any).seen);
    expect(seen.some((value) => value > 0 && value < 1)).toBe(true);
    expect(seen).toEqual([...seen].sort((a, b) => a - b));
    expect(seen.at(-1)).toBe(1);
    expect(await page.locator('.accepted').count()).toBe(200);
    expect((await download(page)).text === HEADER + row('Zoë').repeat(100_000)).toBe(true);
  });

  test('cell text stays text', async () => {
    const page = await visit(mode);
    await choose(page, HEADER + row('<b>Ada</b> &amp; Co') + row('<i>Kim</i>', '<hr>'));
    expect(await outcome(page)).toBe('1 row imported, 1 row rejected');
    expect(await page.locator('tbody td:nth-child(3)').allTextContents()).toEqual([
      '<b>Ada</b> &amp; Co',
      '<i>Kim</i>',
    ]);
    expect(await page.textContent('.reason')).toBe('"<hr>" is not an integer');
    expect(await page.locator('#rows :is(b, i, hr)').count()).toBe(0);
  });

  test('a bad cell is marked under its own name when the columns are in another order', async () => {
    const page = await visit(mode);
    await choose(
      page,
      'status,quantity,ORDER,customer,product,price,ordered\npaid,-1,7,Ada,Lamp,1,2024-02-29\n',
    );
    await outcome(page);
    expect(await page.textContent('.rejected td:nth-child(5).bad')).toMatch(/^-1"-1"/);
  });

  test.each([
    ['UTF-16', Buffer.from(`\ufeff${HEADER}${row('€ Zoë')}`, 'utf16le')],
    ['windows-1252', Buffer.from(HEADER + row('\x80 Zoë'), 'latin1')],
  ])('a file in %s is cleaned to UTF-8', async (_encoding, bytes) => {
    const page = await visit(mode);
    await choose(page, bytes);
    await outcome(page);
    expect((await download(page)).text).toBe(HEADER + row('€ Zoë'));
  });

  test('a wrong header is explained, and the next file starts afresh', async () => {
    const page = await visit(mode);
    await choose(page, 'name,age\nAda,36\n');
    expect(await outcome(page)).toBe('Nothing was imported');
    expect(await page.textContent('#failure')).toContain('"Customer"');
    await choose(page, HEADER + row('Ada'));
    expect(await outcome(page)).toBe('1 row imported, 0 rows rejected');
    expect(await page.isVisible('#failure')).toBe(false);
  });
});
