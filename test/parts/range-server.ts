import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

/** Closing at once would let the client drop what it has not read yet. Turns of the event loop pass also under load. */
async function breakOff(response) {
  for (let turn = 0; turn < 30; turn++) await sleep(1);
  response.destroy();
}

/** Serves one file on the loopback, with ranges and `If-Match` as an object store has them. */
export class RangeServer {
  bytes: Uint8Array = new Uint8Array(0);
  etag: string | undefined = '"one"';
  readonly requests: IncomingMessage['headers'][] = [];
  open = 0;
  /** May answer in the server's place, and then gives `true`. */
  intercept: (response: ServerResponse, turn: number) => unknown = () => false;
  /** After how many bytes of an answer the connection breaks. */
  breaksAfter: (turn: number) => number = () => Infinity;
  /** The most bytes that one answer offers. */
  longest = Infinity;
  private readonly server = createServer((request, response) => this.answer(request, response));

  get href() {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}/orders.csv?X-Signature=secret`;
  }

  start() {
    return new Promise<void>((resolve) => this.server.listen(0, '127.0.0.1', resolve));
  }

  stop() {
    this.server.closeAllConnections();
    return new Promise((resolve) => this.server.close(resolve));
  }

  private answer({ headers }: IncomingMessage, response: ServerResponse) {
    const { bytes, etag } = this;
    const turn = this.requests.push(headers) - 1;
    this.open++;
    response.on('close', () => this.open--);
    if (this.intercept(response, turn)) return;
    if (headers['if-match'] && headers['if-match'] !== etag) return void response.writeHead(412).end();
    const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(headers.range!)!;
    if (+first >= bytes.length)
      return void response.writeHead(416, { 'Content-Range': `bytes */${bytes.length}` }).end();
    const body = bytes.subarray(+first, Math.min(last ? +last + 1 : Infinity, +first + this.longest));
    response.writeHead(206, {
      ...(etag && { ETag: etag }),
      'Content-Range': `bytes ${first}-${+first + body.length - 1}/${bytes.length}`,
      'Content-Length': body.length,
    });
    const sent = this.breaksAfter(turn);
    if (sent >= body.length) response.end(body);
    else response.write(body.subarray(0, sent), () => void breakOff(response));
  }
}
