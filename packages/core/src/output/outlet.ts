import { TabularError } from '../errors/tabular-error.js';
import { openSink } from './open-sink.js';
import type { OpenSink, TabularSink } from './sink.js';

/** The writes to one sink: in order, one at a time, and none after the first that fails. */
export class Outlet {
  readonly sink: OpenSink;
  /** Bytes that were handed over, including any that are still queued. */
  bytes = 0;
  private queued = 0;
  /** The last write, and the one before it. All who wait for a write share its promise, so they go on in order. */
  private last: Promise<void> = Promise.resolve();
  private beforeLast: Promise<void> = this.last;
  private failure: { readonly error: unknown; readonly undone: Promise<void> } | undefined;
  private readonly watchers = new Set<(error: unknown) => void>();

  constructor(sink: TabularSink, leaveOpen: boolean | undefined) {
    this.sink = openSink(sink, leaveOpen, (error) => void this.abort(error));
  }

  /** Whether a write can be made without waiting. */
  get isSync(): boolean {
    return !!this.sink.sync && !this.queued;
  }

  /** Whether a write is waiting behind another. */
  get isBehind(): boolean {
    return this.queued > 1;
  }

  throwIfFailed(): void {
    if (this.failure) throw this.failure.error;
  }

  /** Tells of the failure as soon as there is one. Gives the function that stops watching. */
  watch(watcher: (error: unknown) => void): () => void {
    if (this.failure) watcher(this.failure.error);
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }

  /** Awaits `work`, but not past a failure. */
  untilFailure(work: Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => {
      work.then(resolve, reject).then(this.watch(reject));
    });
  }

  /** Queues a write. Its failure comes out of the next call. */
  send(bytes: Uint8Array): void {
    this.bytes += bytes.length;
    this.enqueue(() => this.sink.write(bytes));
  }

  sendSync(bytes: Uint8Array): void {
    this.bytes += bytes.length;
    this.runSync((sync) => sync.write(bytes));
  }

  /** Settles when the sink can take more. One write may be in progress, so that formatting and I/O overlap. */
  ready(): Promise<void> {
    return this.beforeLast;
  }

  /** Settles when the sink has taken all that was sent so far. */
  drain(): Promise<void> {
    return this.last;
  }

  close(): Promise<void> {
    this.enqueue(() => this.sink.close());
    return this.last;
  }

  closeSync(): void {
    this.runSync((sync) => sync.close());
  }

  /** Gives up. Every later call throws `error`. */
  abort(error: unknown, reason: unknown = error): Promise<void> {
    if (!this.failure) {
      this.failure = { error, undone: this.sink.abort(reason) };
      for (const watcher of this.watchers) watcher(error);
    }
    return this.failure.undone;
  }

  requireSync(): void {
    this.throwIfFailed();
    if (!this.isSync) {
      throw new TabularError(
        'ASYNC_REQUIRED',
        'this sink has to be awaited: use `await flush()`, `await close()` or `await using`',
      );
    }
  }

  private runSync(action: (sync: NonNullable<OpenSink['sync']>) => void): void {
    this.requireSync();
    try {
      action(this.sink.sync!);
    } catch (error) {
      void this.abort(error);
      throw error;
    }
  }

  private enqueue(action: () => Promise<void>): void {
    this.queued++;
    this.beforeLast = this.last;
    this.last = this.last.then(async () => {
      try {
        this.throwIfFailed();
        await this.untilFailure(action());
        this.queued--;
      } catch (error) {
        await this.abort(error);
        this.throwIfFailed();
      }
    });
    this.last.catch(() => {});
  }
}
