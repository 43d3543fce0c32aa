import { TabularError } from '../errors/tabular-error.js';
import type { NodeSink, OpenSink } from './sink.js';

interface Emitter {
  on(event: string, listener: (error?: Error) => void): Emitter | undefined;
  off(event: string, listener: (error?: Error) => void): unknown;
}

/** What Node's own streams and HTTP responses have besides. */
interface Stream extends Emitter, Pick<NodeSink, 'write' | 'destroy'> {
  end(callback?: (error?: Error | null) => void): unknown;
  readonly destroyed?: boolean;
  readonly closed?: boolean;
  readonly errored?: Error | null;
  readonly _writableState?: { readonly emitClose?: boolean };
  readonly writeHead?: unknown;
  readonly headersSent?: boolean;
  readonly chunkedEncoding?: boolean;
  readonly socket?: { resetAndDestroy(): void } | null;
  /** The stream under a response of HTTP/2. */
  readonly stream?: { readonly destroyed?: boolean };
}

const closedEarly = (): Error =>
  new TabularError('INVALID_SINK', 'the stream was closed before all was written');

/** Opens a Node stream or an HTTP response. A call that is pending when `onFailure` is told may never settle. */
export function openNodeSink(
  sink: NodeSink,
  leaveOpen: boolean | undefined,
  onFailure: (error: unknown) => void,
): OpenSink {
  const stream = sink as Stream;
  const { stdout, stderr } =
    (globalThis as { process?: { stdout?: unknown; stderr?: unknown } }).process ?? {};
  const staysOpen = leaveOpen || sink === stdout || sink === stderr;
  const isResponse = !!stream.writeHead;
  // Middleware replaces `write` and `end` with functions that keep only to what `pipe` needs: a result and events.
  // But of a stream that stays open, only the callback tells whether the last write has failed.
  const isReplaced = (name: string): boolean =>
    Object.hasOwn(sink, name) && name in Object.getPrototypeOf(sink);
  const isWrapped = isResponse || (!staysOpen && ['write', 'end'].some(isReplaced));
  let state: 'open' | 'failed' | 'finished' = 'open';
  let stopWaiting: (() => void) | undefined;

  const fail = (error?: Error | null): void => {
    if (state === 'finished') return;
    state = 'failed';
    onFailure(error || closedEarly());
  };
  // The argument of a socket's event is a flag.
  const onClose = (): void => fail(stream.errored);
  stream.on('error', fail);
  stream.on('close', onClose);

  const waitFor = (event: string, action: () => void): void => {
    // `compression` puts a listener for `drain` on a stream of its own, which it returns.
    const emitter = stream.on(event, action) ?? stream;
    stopWaiting = () => emitter.off(event, action);
  };

  /** Makes one call. `done` is its callback. */
  const perform = (start: (done: (error?: Error | null) => void) => void): Promise<void> =>
    new Promise<void>((resolve) => {
      // A stream that was destroyed before it came here emits nothing more, and never calls back from `end`.
      if (stream.destroyed || stream.stream?.destroyed) return onClose();
      start((error) => (error ? fail(error) : resolve()));
    }).finally(() => stopWaiting?.());

  const end = (): Promise<void> =>
    perform((done) => {
      const finish = (error?: Error | null): void => {
        if (!error) state = 'finished';
        done(error);
      };
      if (!isWrapped) return void stream.end(finish);
      waitFor('finish', finish);
      stream.end();
    });

  /** A stream that has finished goes on to close what it wrote to, which may be when a full disk shows. */
  const settle = async (): Promise<void> => {
    if (stream.destroyed && stream.closed === false && stream._writableState?.emitClose)
      await new Promise<void>((resolve) => waitFor('close', resolve));
    if (stream.errored) throw stream.errored;
  };

  const detach = (isHandedBack: boolean): void => {
    stopWaiting?.();
    stream.off('close', onClose);
    // A stream that has failed emits its error later, and would crash the process without a listener.
    if (isHandedBack && state === 'open') stream.off('error', fail);
    state = 'finished';
  };

  return {
    write: (bytes) =>
      perform((done) => {
        const hasRoom = stream.write(bytes, done) !== false;
        if (isWrapped && hasRoom) done();
        else if (isWrapped) waitFor('drain', done);
      }),
    async close() {
      await (staysOpen ? perform((done) => done()) : end().then(settle));
      detach(staysOpen);
    },
    async abort(reason) {
      // A response of which nothing has been sent can still tell the client of the failure.
      const isHandedBack = staysOpen || (isResponse && !stream.headersSent);
      detach(isHandedBack);
      if (isHandedBack) return;
      if (isResponse) breakOff(stream);
      else stream.destroy(reason as Error | undefined);
    },
  };
}

/** Ends a response in such a way that no client takes it for complete. */
function breakOff(response: Stream): void {
  try {
    // Under HTTP/1.0, which proxies speak, an orderly end of the connection is the end of the body.
    if (response.chunkedEncoding === false) response.socket?.resetAndDestroy();
  } catch {
    // Only plain TCP can be reset.
  }
  // Without an error, HTTP/2 would tell the client that there was none.
  response.destroy(closedEarly());
}
