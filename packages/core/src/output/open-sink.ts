import { TabularError } from '../errors/tabular-error.js';
import { openNodeSink } from './node-sink.js';
import type { FileSink, NodeSink, OpenSink, OutputBytes, TabularSink, WebSink } from './sink.js';

/** Opens a sink of any kind for one writer. `onFailure` hears of a stream that fails, also between two calls. */
export function openSink(
  sink: TabularSink,
  leaveOpen: boolean | undefined,
  onFailure: (error: unknown) => void,
): OpenSink {
  const any = (sink ?? {}) as Partial<FileSink & WebSink & NodeSink>;
  if (any.openSink) return any.openSink();
  if (any.getWriter) return openWebSink(sink as WebSink, leaveOpen, onFailure);
  if (any.write && any.on) return openNodeSink(sink as NodeSink, leaveOpen, onFailure);
  throw new TabularError(
    'INVALID_SINK',
    'a sink must be a WritableStream, a Node stream, or file(path) from tabulon/node',
  );
}

/** Runs the checks with which a call begins. If they throw, a stream is given up as after any other failure. */
export function guardSink<R>(
  sink: TabularSink,
  options: { readonly leaveOpen?: boolean | undefined } | undefined,
  check: () => R,
): R {
  try {
    return check();
  } catch (error) {
    try {
      if (!('openSink' in sink)) void openSink(sink, options?.leaveOpen, () => {}).abort(error);
    } catch {
      // It is no sink, or another's to close.
    }
    throw error;
  }
}

function openWebSink(
  sink: WebSink,
  leaveOpen: boolean | undefined,
  onFailure: (error: unknown) => void,
): OpenSink {
  const writer = sink.getWriter();
  let isReleased = false;
  // Releasing the lock rejects this promise too.
  (writer as { closed?: Promise<void> }).closed?.catch((error: unknown) => isReleased || onFailure(error));
  const release = (): void => {
    isReleased = true;
    writer.releaseLock();
  };
  return {
    write: (bytes) => writer.write(bytes as OutputBytes),
    async close() {
      if (!leaveOpen) await writer.close();
      release();
    },
    async abort(reason) {
      // Not awaited: it settles only after a pending write, which may be what is stuck.
      if (!leaveOpen) writer.abort(reason).catch(() => {});
      release();
    },
  };
}
