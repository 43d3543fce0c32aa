import { TabularError } from '../errors/tabular-error.js';
import type { OpenSink } from '../output/sink.js';
import { Gzip, gzipMember } from './gzip.js';
import type { Location } from './location.js';
import { openDestination } from './open-destination.js';
import { runAsync, runSync, type Task } from './task.js';

/** Opens a file for one writer. A write or a close that fails undoes what was written, as an abort does. */
export function openFileSink(location: Location, append: boolean): OpenSink {
  const archive = /\.(?:zip|zst|xz|bz2|7z)$/i.exec(location.path)?.[0];
  if (archive) {
    const reason = `plain text would not be a ${archive} file; end the name in .gz, which is packed, or in .csv`;
    throw new TabularError('INVALID_SINK', reason, { source: location.name });
  }
  const destination = openDestination(location, append);
  const gzip = location.gzip ? new Gzip() : undefined;
  let state: 'open' | 'aborting' | 'ended' = 'open';
  let pending: Promise<void> | undefined;
  let isEmpty = !destination.existing;

  function* pack(bytes: Uint8Array): Task<Uint8Array> {
    if (!gzip) return bytes;
    // An append is in the file as soon as it is written, so each piece must leave the file whole.
    return yield* append ? gzipMember(bytes) : gzip.compress(bytes);
  }

  function* writeBytes(bytes: Uint8Array): Task {
    if (bytes.length === 0) return;
    isEmpty = false;
    yield* destination.write(yield* pack(bytes));
  }

  function* close(): Task {
    if (gzip && (gzip.started || isEmpty)) yield* destination.write(gzip.finish());
    yield* destination.commit();
    state = 'ended';
  }

  function undo(): void {
    if (state !== 'ended') destination.undo();
    state = 'ended';
  }

  function checkOpen(): void {
    if (state !== 'open')
      throw new TabularError('INVALID_STATE', 'the file is closed', { source: location.name });
  }

  function* guarded(task: Task): Task {
    checkOpen();
    try {
      yield* task;
    } catch (error) {
      undo();
      throw error;
    }
  }

  function start(task: Task): Promise<void> {
    const running = runAsync(guarded(task), checkOpen).finally(() => (pending = undefined));
    pending = running.catch(() => {});
    return running;
  }

  /** The descriptor stays open under a pending call, which stops at its next step. */
  function abort(): Promise<void> {
    if (state === 'open') state = 'aborting';
    if (pending) return pending.then(undo);
    undo();
    return Promise.resolve();
  }

  return {
    existing: destination.existing,
    write: (bytes) => start(writeBytes(bytes)),
    close: () => start(close()),
    abort,
    sync: {
      write: (bytes) => runSync(guarded(writeBytes(bytes))),
      close: () => runSync(guarded(close())),
      abort: () => void abort(),
    },
  };
}
