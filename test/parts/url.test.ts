import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { inspect } from 'node:util';
import express from 'express';
import { parse, readRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { split, url } from 'tabulon/split';
import { useScratch } from '../node/scratch';
import { Sale } from '../properties/made-files';
import { bytesOf, errorOf } from '../support/io';
import { stored } from './outcomes';
import { RangeServer } from './range-server';

const inScratch = useScratch();
const bytes = bytesOf(
  `id,name,price\n${Array.from({ length: 9000 }, (_, id) => `${id},"é\n${id}",${id}.5\n`).join('')}`,
);
const records = parse(Sale, bytes);
let server: RangeServer;

beforeEach(async () => {
  await (server = new RangeServer()).start();
  server.bytes = bytes;
});
afterEach(() => server.stop());

const read = (options = {}, init = {}) => readRecords(Sale, url(server.href, init), options).toArray();

async function failureOf(work: Promise<unknown>) {
  const error = await work.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toMatchObject({ code: 'INVALID_SOURCE' });
  expect(inspect(error, { depth: 9 })).not.toContain('secret');
  return error;
}

test('each part is one request for its own range of the same version, with the headers that were given', async () => {
  const init = { headers: { Authorization: 'Bearer token' } };
  const parts = stored(await split(Sale, url(server.href, init), { partBytes: 50_000 }));
  server.requests.length = 0;
  const all: unknown[] = [];
  for (const part of parts) all.push(...(await read({ part }, init)));
  expect(all).toEqual(records);
  expect(parts).toHaveLength(4);
  expect(server.requests).toMatchObject(
    parts.map(({ start }, index) => ({
      range: `bytes=${start}-${index < 3 ? parts[index + 1].start - 1 : ''}`,
      'if-match': '"one"',
      authorization: 'Bearer token',
    })),
  );
  expect(JSON.stringify(parts) + inspect(url(server.href))).not.toContain('secret');
});

test('a broken transfer goes on from where it stopped, also after a busy server', async () => {
  server.breaksAfter = (turn) => (turn < 3 ? 10_001 : Infinity);
  server.intercept = (response, turn) => turn === 1 && response.writeHead(503).end();
  expect(await read()).toEqual(records);
  expect(server.requests.map(({ range }) => parseInt(range!.slice(6)))).toEqual([0, 10_001, 10_001, 20_002]);
  expect(server.requests[3]['if-match']).toBe('"one"');
});

test('it gives up after its retries, and the records before the break come first', async () => {
  server.breaksAfter = () => 1000;
  const seen: unknown[] = [];
  const reader = readRecords(Sale, url(server.href, { retries: 2 }));
  const error = await failureOf(
    (async () => {
      for await (const record of reader) seen.push(record);
    })(),
  );
  expect(error.message).toMatch(
    /^http:\/\/127\.0\.0\.1:\d+\/orders\.csv: the transfer broke at byte 3000 \(.+\), and it was tried 3 times$/,
  );
  expect(error.cause).toBeDefined();
  server.breaksAfter = () => Infinity;
  expect(seen.length).toBeGreaterThan(100);
  expect([...seen, ...(await read({ part: reader.checkpoint() }))]).toEqual(records);
});

test('a server that gives less than was asked for is asked for the rest', async () => {
  server.longest = 20_000;
  expect(await read({}, { retries: 0 })).toEqual(records);
});

test.each([
  ['ignores ranges', (response) => response.writeHead(200).end(bytes), /does not answer with the range/],
  [
    'gives another range',
    (response) => response.writeHead(206, { 'Content-Range': 'bytes 5-9/99' }).end('12345'),
    /does not answer with the range/,
  ],
  [
    'sends more than the range that it names',
    (response) =>
      response.writeHead(206, { 'Content-Range': 'bytes 0-4/99', 'Content-Length': 9 }).end('id,name,p'),
    /does not answer with the range/,
  ],
  ['has no such file', (response) => response.writeHead(404).end(), /the server answered 404$/],
  [
    'refuses the link',
    (response) => response.writeHead(403).end(),
    /403; if the link has expired, get a new one$/,
  ],
])('a server that %s is refused at once', async (_name, intercept, message) => {
  server.intercept = intercept;
  const error = await failureOf(split(Sale, url(server.href)));
  expect([error.message, error.cause, server.requests.length]).toEqual([
    expect.stringMatching(message),
    undefined,
    1,
  ]);
});

test.each(['"two"', 'W/"two"'])(
  'a file whose tag has become %s is refused, in a part and in mid-transfer',
  async (etag) => {
    const first = (server.etag = etag.replace('two', 'one'));
    const [, part] = await split(Sale, url(server.href), { partBytes: 50_000 });
    server.etag = etag;
    expect((await failureOf(read({ part }))).message).toContain('is not the one that the part was made of');

    server.requests.length = 0;
    server.breaksAfter = () => 1000;
    server.intercept = (_response, turn) => void (server.etag = turn ? etag : first);
    expect((await failureOf(read())).message).toContain('the file changed while it was read');
  },
);

test('without a tag, two answers are never joined after a break', async () => {
  server.etag = undefined;
  expect(await read()).toEqual(records);
  server.breaksAfter = () => 1000;
  expect((await failureOf(read())).message).toContain('the rest might be that of another file');
});

test('nor are they where the server sends pieces, or drops the tag', async () => {
  server.longest = 20_000;
  server.intercept = (response, turn) =>
    turn && response.writeHead(206, { 'Content-Range': `bytes 20000-20000/${bytes.length}` }).end('x');
  expect((await failureOf(read())).message).toContain('the file changed while it was read');

  server.intercept = () => false;
  server.etag = undefined;
  expect((await failureOf(read())).message).toContain('sends the file in pieces');
});

test('a header that cannot be sent is refused without its value', () => {
  const error = errorOf(() => url(server.href, { headers: { Authorization: 'Bearer secret\nkey' } }));
  expect(error.code).toBe('INVALID_OPTION');
  expect(inspect(error, { depth: 9 })).not.toContain('secret');
});

test('an empty file, and the checkpoint after the last record, give no records', async () => {
  const reader = readRecords(Sale, url(server.href));
  await reader.toArray();
  expect(await read({ part: reader.checkpoint() })).toEqual([]);
  server.bytes = new Uint8Array(0);
  expect(await read()).toEqual([]);
  await failureOf(read({ part: reader.checkpoint() }));
});

test.each(['close', 'reader', 'link'])('a server that has fallen silent is left on %s', async (way) => {
  const asked = new Promise<any>((resolve) => (server.intercept = (response) => !resolve(response)!));
  const controller = new AbortController();
  const { signal } = controller;
  const reader = readRecords(
    Sale,
    url(server.href, way === 'link' ? { signal } : {}),
    way === 'reader' ? { signal } : {},
  );
  const outcome = reader.toArray().catch((error) => error);
  const response = await asked;
  const left = new Promise((resolve) => response.on('close', resolve));
  if (way === 'close') await reader.close();
  else controller.abort('enough');
  await left;
  expect(await outcome).toEqual(way === 'close' ? [] : 'enough');
});

test("Express's static files, whose tags are weak, serve the parts of the file on disk", async () => {
  const path = inScratch('orders.csv');
  writeFileSync(path, bytes);
  const app = express()
    .use(express.static(dirname(path), { dotfiles: 'allow' }))
    .listen(0, '127.0.0.1');
  await new Promise((resolve) => app.on('listening', resolve));
  try {
    const source = url(`http://127.0.0.1:${(app.address() as any).port}/orders.csv`);
    for (const from of [source, file(path)]) {
      const parts = await split(Sale, from, { partBytes: 50_000 });
      const all = await Promise.all(parts.map((part) => readRecords(Sale, source, { part }).toArray()));
      expect(all.flat()).toEqual(records);
    }
  } finally {
    app.closeAllConnections();
    app.close();
  }
});

test.each(['orders.csv?secret', 'ftp://127.0.0.1/a?secret', 'http://me:secret@127.0.0.1/a', undefined])(
  '%s is no link for it',
  (href: any) => {
    const error = errorOf(() => url(href));
    expect([error.code, inspect(error).includes('secret')]).toEqual(['INVALID_SOURCE', false]);
  },
);
