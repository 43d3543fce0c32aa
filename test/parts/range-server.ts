import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

const realFetch = globalThis.fetch;

/** Has `then` called when the client has taken `count` bytes of a body, and asks for more. */
function afterBytes(answer: Response, count: number, then: () => void) {
  const reader = answer.body!.getReader();
  const source = {
    async pull(controller) {
      if (count <= 0) then();
      const { done, value } = await reader.read();
      if (done) return controller.close();
      count -= value.length;
      controller.enqueue(value);
    },
    cancel: (reason) => reader.cancel(reason),
  };
  Object.defineProperty(answer, 'body', { value: new ReadableStream(source, { highWaterMark: 0 }) });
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
  /** The answers that are to break, by their turn. */
  private readonly breaking = new Map<string, { sent: number; response: ServerResponse }>();
  private readonly server = createServer((request, response) => this.answer(request, response));

  get href() {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}/orders.csv?X-Signature=secret`;
  }

  start() {
    // A client drops what it has not read when its connection breaks, so the break waits for it.
    globalThis.fetch = async (...request) => {
      const answer = await realFetch(...request);
      const due = this.breaking.get(answer.headers.get('X-Breaking')!);
      if (due) afterBytes(answer, due.sent, () => due.response.destroy());
      return answer;
    };
    return new Promise<void>((resolve) => this.server.listen(0, '127.0.0.1', resolve));
  }

  stop() {
    globalThis.fetch = realFetch;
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
    const sent = this.breaksAfter(turn);
    const breaks = sent < body.length;
    if (breaks) this.breaking.set(String(turn), { sent, response });
    response.writeHead(206, {
      ...(breaks && { 'X-Breaking': turn }),
      ...(etag && { ETag: etag }),
      'Content-Range': `bytes ${first}-${+first + body.length - 1}/${bytes.length}`,
      'Content-Length': body.length,
    });
    if (breaks) response.write(body.subarray(0, sent));
    else response.end(body);
  }
}
