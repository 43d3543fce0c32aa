import { TabularError } from '../errors/tabular-error.js';
import type { OpenSink } from './sink.js';

/** The writes to one sink: in order, one at a time, and none after the first that fails. */
export class Outlet {
  /** Bytes that were handed over, including any that are still queued. */
  bytes = 0;
  private queued = 0;
  private last: Promise<void> = Promise.resolve();
  private failure: { readonly error: unknown } | undefined;
  private aborting: Promise<void> | undefined;
  private wake: (() => void) | undefined;

  constructor(readonly sink: OpenSink) {}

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

  /** Queues a write. Its failure comes out of the next call. */
  send(bytes: Uint8Array): void {
    this.bytes += bytes.length;
    this.enqueue(() => this.sink.write(bytes));
  }

  sendSync(bytes: Uint8Array): void {
    this.bytes += bytes.length;
    this.runSync((sync) => sync.write(bytes));
  }

  /** Settles when at most `backlog` writes are left. */
  async drain(backlog: number = 0): Promise<void> {
    while (this.queued > backlog && !this.failure) {
      const earlier = this.wake;
      await new Promise<void>((resolve) => {
        this.wake = () => {
          earlier?.();
          resolve();
        };
      });
    }
    if (this.failure) await this.aborting;
    this.throwIfFailed();
  }

  close(): Promise<void> {
    this.enqueue(() => this.sink.close());
    return this.drain();
  }

  closeSync(): void {
    this.runSync((sync) => sync.close());
  }

  /** Gives up. Every later call throws `error`. */
  abort(error: unknown, reason: unknown = error): Promise<void> {
    this.failure ??= { error };
    if (!this.aborting && this.isSync) this.sink.sync!.abort();
    this.aborting ??= this.isSync ? Promise.resolve() : this.sink.abort(reason);
    this.notify();
    return this.aborting;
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
    this.last = this.last
      .then(() => (this.failure ? undefined : action()))
      .catch((error: unknown) => void this.abort(error))
      .then(() => {
        this.queued--;
        this.notify();
      });
  }

  private notify(): void {
    const { wake } = this;
    this.wake = undefined;
    wake?.();
  }
}
