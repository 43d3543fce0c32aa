import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { get } from 'node:http';
import * as http2 from 'node:http2';
import { type AddressInfo, connect } from 'node:net';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { converters, createWriter, defineRecord, stringify, writeRecords } from 'tabulon';
import { deferred } from '../support/deferred';
import { stacks, useServer } from './server';

const serve = useServer();
const Item = defineRecord({ id: converters.int32, name: converters.string });
const items = Array.from({ length: 8000 }, (_, id) => ({ id, name: randomBytes(24).toString('hex') }));

async function* failing(count: number) {
  yield* items.slice(0, count);
  throw new Error('the query failed');
}

/** A handler that, at worst, ends the response as if all were well. */
const sending = (write) => async (_, res) => {
  res.setHeader('Content-Type', 'text/csv');
  try {
    await write(res);
  } catch (error: any) {
    if (!res.headersSent) res.statusCode = 500;
    res.end(error.code ?? error.message);
  }
};

describe.each(stacks)('behind %s', (name, stack) => {
  test.each([0, 2, items.length])('%i records arrive, and the call settles', async (count) => {
    const written = deferred<number>();
    const records = items.slice(0, count);
    const url = await serve(stack(sending((res) => written.resolve(writeRecords(Item, res, records)))));
    const response = await fetch(url);
    expect((await response.text()) === stringify(Item, records)).toBe(true);
    expect(await written.promise).toBe(count);
    expect(response.headers.has('content-encoding')).toBe(/compression|both/.test(name));
    expect(response.headers.has('set-cookie')).toBe(/session|both/.test(name));
  });

  test('a HEAD request settles', async () => {
    const written = deferred<number>();
    const url = await serve(stack(sending((res) => written.resolve(writeRecords(Item, res, items)))));
    expect((await fetch(url, { method: 'HEAD' })).status).toBe(200);
    expect(await written.promise).toBe(items.length);
  });

  test('writers take turns with leaveOpen, and leave no listeners', async () => {
    const part = items.slice(0, 1500);
    const counts = new Set<number>();
    const write = async (res) => {
      for (let turn = 0; turn < 12; turn++) {
        await writeRecords(Item, res, part, { leaveOpen: true, header: !turn });
        const listener = () => {};
        const emitter = res.on('drain', listener).off('drain', listener);
        counts.add(emitter.listenerCount('drain') + res.listenerCount('error') + res.listenerCount('close'));
      }
      res.end();
    };
    const body = await (await fetch(await serve(stack(sending(write))))).text();
    expect([body === stringify(Item, new Array(12).fill(part).flat()), counts.size]).toEqual([true, 1]);
  });

  test.each<[string, (res) => unknown, string]>([
    ['the rows fail', (res) => writeRecords(Item, res, failing(0), { bom: true }), 'the query failed'],
    ['a record is refused', (res) => writeRecords(Item, res, [{ id: 0.5, name: '' }]), 'UNWRITABLE_VALUE'],
    ['an option is wrong', (res) => writeRecords(Item, res, items, { delimiter: '' }), 'INVALID_OPTION'],
    [
      'a writer is aborted',
      (res) =>
        createWriter(Item, res)
          .abort()
          .then(() => failing(0).next()),
      'the query failed',
    ],
  ])('the handler can answer 500 when %s at the start', async (_, write, body) => {
    const response = await fetch(await serve(stack(sending(write))));
    expect([response.status, await response.text()]).toEqual([500, body]);
  });

  test.each([1, items.length])('a failure after %i records breaks the download', async (count) => {
    const url = await serve(stack(sending((res) => writeRecords(Item, res, failing(count)))));
    await expect(fetch(url).then((response) => response.text())).rejects.toThrow(/terminated|fetch failed/);
  });

  test('a client that leaves stops endless records', async () => {
    const written = deferred<number>();
    let isReleased = false;
    async function* endless() {
      try {
        for (;;) yield* items;
      } finally {
        isReleased = true;
      }
    }
    const url = await serve(stack(sending((res) => written.resolve(writeRecords(Item, res, endless())))));
    const [response] = await once(get(url, { headers: { 'accept-encoding': 'gzip' } }), 'response');
    response.destroy();
    await expect(written.promise).rejects.toHaveProperty('code');
    expect(isReleased).toBe(true);
  });

  test('a client that leaves releases records that are idle', async () => {
    const records = new PassThrough({ objectMode: true });
    const written = deferred<number>();
    const write = (res) => {
      written.resolve(writeRecords(Item, res, records));
      download.destroy();
    };
    const download = get(await serve(stack(sending(write)))).on('error', () => {});
    await expect(written.promise).rejects.toMatchObject({ code: 'INVALID_SINK' });
    expect(records.destroyed).toBe(true);
  });
});

test('under HTTP/1.0, where a body ends with its connection, a failure resets that', async () => {
  const gate = deferred();
  const write = async (res) => {
    const writer = createWriter(Item, res);
    await writer.flush();
    // Node's own sockets overlook a reset that arrives together with data.
    await gate.promise;
    await writer.abort();
  };
  const url = await serve(sending(write));
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  socket.write('GET / HTTP/1.0\r\n\r\n');
  socket.on('data', () => gate.resolve());
  await expect(once(socket, 'close')).rejects.toMatchObject({ code: 'ECONNRESET' });
});

test('under HTTP/2, a download is whole, refused or reset', async () => {
  const writes = {
    '/whole': (res) => writeRecords(Item, res, items),
    '/early': (res) => writeRecords(Item, res, failing(0)),
    async '/aborted'(res) {
      const writer = createWriter(Item, res);
      await writer.flush();
      await writer.abort();
    },
  };
  const server = http2.createServer((req, res) => sending(writes[req.url])(req, res)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const client = http2.connect(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  const download = (path) => text(client.request({ ':path': path }));
  try {
    expect((await download('/whole')) === stringify(Item, items)).toBe(true);
    expect(await download('/early')).toBe('the query failed');
    await expect(download('/aborted')).rejects.toThrow('NGHTTP2_INTERNAL_ERROR');
  } finally {
    client.destroy();
    server.close();
  }
});
