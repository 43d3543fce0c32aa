import { TabularError } from '../errors/tabular-error.js';

/** The part of a Node `Readable` that is used, and what the request of an HTTP server has besides. */
export interface NodeSource extends AsyncIterable<unknown> {
  on(event: string, listener: (error: unknown) => void): unknown;
  off?(event: string, listener: (error: unknown) => void): unknown;
  read?(): unknown;
  resume(): unknown;
  destroy?(): unknown;
  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  readonly readableEnded?: boolean;
  readonly readableDidRead?: boolean;
  readonly method?: string | null;
  readonly httpVersion?: string;
  readonly complete?: boolean;
  readonly headers?: { readonly connection?: string };
  readonly socket?: { end(): unknown; destroySoon?(): void; readonly writableEnded?: boolean } | null;
}

/** Takes charge of a Node stream. From here on, its failure is an error of `next`, and does not crash the process. */
export function openNodeSource(stream: NodeSource, leaveOpen: boolean | undefined): AsyncIterator<unknown> {
  const isRequest = !!(stream.method && stream.httpVersion);
  let iterator: AsyncIterator<unknown> | undefined;
  let failure: { readonly error: unknown } | undefined;
  const onError = (error: unknown): void => void (failure ??= { error });
  stream.on('error', onError);
  if (isRequest && stream.readableEnded && stream.readableDidRead) {
    const reason =
      "the request's body was read already, as by a body parser: pass the text or bytes that it gave";
    onError(new TabularError('INVALID_SOURCE', reason));
  }

  // Node's iterator drops what a stream had read before it failed.
  const salvage = (): IteratorResult<unknown> => {
    const value = stream.read?.() ?? null;
    if (value === null) throw failure!.error;
    return { value };
  };

  return {
    async next() {
      if (failure) return salvage();
      iterator ??=
        stream.iterator?.({ destroyOnReturn: !leaveOpen && !isRequest }) ?? stream[Symbol.asyncIterator]();
      try {
        return await iterator.next();
      } catch (error) {
        onError(error);
        return salvage();
      }
    },
    async return() {
      if (leaveOpen) stream.off?.('error', onError);
      else if (isRequest) discardBody(stream);
      else stream.destroy?.();
      // The iterator of an older stream cannot be left without destroying it.
      if (!leaveOpen || stream.iterator) await iterator?.return?.();
      return { done: true, value: undefined };
    },
  };
}

/** Destroying a request would take its socket, and so the answer. And many clients listen only once all is sent. */
function discardBody(request: NodeSource): void {
  // `resume` has no effect until the iterator has left. The listener makes the stream flow then.
  request.on('data', () => {});
  request.resume();

  const { socket, complete, httpVersion, headers } = request;
  const destroySoon = socket?.destroySoon;
  const isLast = httpVersion === '1.0' || /close/i.test(headers?.connection ?? '');
  if (complete || !isLast || !destroySoon) return;
  // Node would close this connection right after the answer. Input that still arrives then resets it, and the client
  // loses the answer. So it is closed in stages, as RFC 9112, 9.6 asks.
  socket.destroySoon = () => socket.end();
  request.on('end', () => {
    socket.destroySoon = destroySoon;
    if (socket.writableEnded) socket.destroySoon();
  });
}
