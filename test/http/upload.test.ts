import { once } from 'node:events';
import { Agent, get, request } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import express from 'express';
import { converters, defineRecord, readRecords, TabularReader } from 'tabulon';
import { importRecords } from 'tabulon/import';
import { Table } from 'tabulon/table';
import { validate } from 'tabulon/validate';
import { deferred } from '../support/deferred';
import { stacks, useServer } from './server';

const serve = useServer();
const Item = defineRecord({ id: converters.int32, name: converters.string });
const start = 'id,name\n1,a\nx,b\n';
/** More than the buffers of a connection hold. */
const large = start + `3,${'c'.repeat(997)}\n`.repeat(12_000);

const answering = (read) => async (req, res) => {
  const answer = await Promise.resolve(req)
    .then(read)
    .then(
      () => 'stopped',
      (error) => error.code ?? error.message,
    );
  res.statusCode = 400;
  res.end(answer);
};
const readAll = (req) => readRecords(Item, req).toArray();

const ways: [string, (req) => unknown, string][] = [
  ['a bad row', readAll, 'INVALID_VALUE'],
  ['take', (req) => readRecords(Item, req, { take: 1 }).toArray(), 'stopped'],
  ['a close, unread', (req) => readRecords(Item, req).close(), 'stopped'],
  ['a bad option', (req) => readRecords(Item, req, { take: -1 }), 'INVALID_OPTION'],
  ['an import', (req) => importRecords(Item, req, { write() {} }), 'INVALID_VALUE'],
  ['validation', (req) => validate(req, { take: 1 }), 'stopped'],
  ['a table', (req) => Table.load(req, { take: 1 }), 'stopped'],
  [
    'the field level',
    async (req) => {
      const reader = new TabularReader(req);
      await reader.nextRecordAsync();
      await reader.close();
    },
    'stopped',
  ],
];

describe.each(stacks.slice(0, 2))('on %s', (_, stack) => {
  test.each(ways)('the answer arrives after %s, and the connection goes on', async (_, read, answer) => {
    const url = await serve(stack(answering(read)));
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    const post = async (body) => {
      const upload = request(url, { method: 'POST', agent }).end(body);
      const [[response]] = await Promise.all([once(upload, 'response'), once(upload, 'finish')]);
      return [response.statusCode, await text(response), upload.reusedSocket];
    };
    expect(await post(large)).toEqual([400, answer, false]);
    expect(await post(start)).toEqual([400, answer, true]);
    agent.destroy();
  });

  test('it arrives through fetch', async () => {
    const response = await fetch(await serve(stack(answering(readAll))), { method: 'POST', body: large });
    expect([response.status, await response.text()]).toEqual([400, 'INVALID_VALUE']);
  });

  test.each(['HTTP/1.0', 'HTTP/1.1\r\nConnection: close'])(
    'it arrives at a client that sends all before it listens, with %j',
    async (version) => {
      const closed = deferred();
      const url = await serve((req, res) => {
        req.socket.on('close', () => closed.resolve());
        stack(answering(readAll))(req, res);
      });
      const socket = connect(Number(new URL(url).port), '127.0.0.1').pause();
      const message = `POST / ${version}\r\nHost: localhost\r\nContent-Length: ${large.length}\r\n\r\n${large}`;
      const sent = new Promise((resolve) => socket.on('error', resolve).write(message, resolve));
      expect(await sent).toBeFalsy();
      expect(await text(socket)).toMatch(/^HTTP\/1.1 400 .*INVALID_VALUE/s);
      await closed.promise;
    },
  );
});

test.each([
  ['id,name\n1,a\n', 'INVALID_SOURCE'],
  ['', 'stopped'],
])('a request that a body parser has read does not pass for empty: %j', async (body, answer) => {
  const url = await serve(express().use(express.text(), answering(readAll)));
  expect(await (await fetch(url, { method: 'POST', body })).text()).toBe(answer);
});

test('the answer does not wait for the rest of the upload', async () => {
  const upload = request(await serve(answering(readAll)), { method: 'POST' });
  upload.write(start);
  const [response] = await once(upload, 'response');
  expect(await text(response)).toBe('INVALID_VALUE');
  upload.destroy();
});

test('a signal that ends the wait for an upload leaves it to be answered and drained', async () => {
  const controller = new AbortController();
  const drained = deferred();
  const read = async (req) => {
    req.on('end', drained.resolve);
    for await (const { id } of readRecords(Item, req, { signal: controller.signal }))
      setImmediate(() => controller.abort(new Error(`stalled after ${id}`)));
  };
  const upload = request(await serve(answering(read)), { method: 'POST' });
  upload.write('id,name\n1,a\n');
  const [response] = await once(upload, 'response');
  upload.end(large);
  await drained.promise;
  expect(await text(response)).toBe('stalled after 1');
});

test('an upload that breaks off gives its whole records, then an error', async () => {
  const outcome = deferred<unknown[]>();
  const url = await serve(async (req) => {
    const events: unknown[] = [];
    try {
      for await (const { id } of readRecords(Item, req)) {
        events.push(id);
        upload.destroy();
      }
    } catch (error: any) {
      events.push(error.code);
    }
    outcome.resolve(events);
  });
  const upload = request(url, { method: 'POST' }).on('error', () => {});
  upload.write('id,name\n1,a\n2,b\n3,cut');
  expect(await outcome.promise).toEqual([1, 2, 'ECONNRESET']);
});

test('a download that is left early is ended, not drained', async () => {
  const closed = deferred();
  const url = await serve((_, res) => res.on('close', closed.resolve).write(start));
  const [response] = await once(get(url), 'response');
  expect(await readRecords(Item, response, { take: 1 }).toArray()).toEqual([{ id: 1, name: 'a' }]);
  await closed.promise;
});
