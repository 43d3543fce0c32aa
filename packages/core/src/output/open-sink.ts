import { TabularError } from '../errors/tabular-error.js';
import type { FileSink, NodeSink, OpenSink, OutputBytes, TabularSink, WebSink } from './sink.js';

/** Opens a sink of any kind for one writer. */
export function openSink(sink: TabularSink, leaveOpen: boolean | undefined): OpenSink {
  const any = (sink ?? {}) as Partial<FileSink & WebSink & NodeSink>;
  if (any.openSink) return any.openSink();
  if (any.getWriter) return openWebSink(sink as WebSink, leaveOpen);
  if (any.write && any.on) return openNodeSink(sink as NodeSink, leaveOpen);
  throw new TabularError(
    'INVALID_SINK',
    'a sink must be a WritableStream, a Node stream, or file(path) from tabulon/node',
  );
}

function openWebSink(sink: WebSink, leaveOpen: boolean | undefined): OpenSink {
  const writer = sink.getWriter();
  return {
    write: (bytes) => writer.write(bytes as OutputBytes),
    async close() {
      if (!leaveOpen) await writer.close();
      writer.releaseLock();
    },
    async abort(reason) {
      // Not awaited: it settles only after a pending write, which may be what is stuck.
      if (!leaveOpen) writer.abort(reason).catch(() => {});
      writer.releaseLock();
    },
  };
}

function openNodeSink(sink: NodeSink, leaveOpen: boolean | undefined): OpenSink {
  const { stdout, stderr } =
    (globalThis as { process?: { stdout?: unknown; stderr?: unknown } }).process ?? {};
  const staysOpen = leaveOpen || sink === stdout || sink === stderr;
  let failure: Error | undefined;
  let interrupt: ((error: Error) => void) | undefined;
  const onEnd = (error?: unknown): void => {
    failure ??=
      (error as Error | undefined) ||
      new TabularError('INVALID_SINK', 'the stream was closed before all was written');
    interrupt?.(failure);
  };
  sink.on('error', onEnd);
  sink.on('close', onEnd);

  const perform = (start: (callback: (error?: Error | null) => void) => unknown): Promise<void> =>
    new Promise((resolve, reject) => {
      // A stream that was destroyed before it came here emits nothing more, and never calls back from `end`.
      const { destroyed, errored } = sink as { destroyed?: boolean; errored?: unknown };
      if (destroyed) onEnd(errored);
      if (failure) return reject(failure);
      interrupt = reject;
      start((error) => (error ? reject((failure ??= error)) : resolve()));
    });
  // A stream that has failed emits its error later, and would crash the process without a listener.
  const detach = (): void => {
    if (staysOpen && !failure) sink.off('error', onEnd);
    sink.off('close', onEnd);
  };

  return {
    write: (bytes) => perform((callback) => sink.write(bytes, callback)),
    close: () => perform((callback) => (staysOpen ? callback() : sink.end(callback))).finally(detach),
    async abort(reason) {
      detach();
      if (!staysOpen) sink.destroy(reason as Error | undefined);
    },
  };
}
