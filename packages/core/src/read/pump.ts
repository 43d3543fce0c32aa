import { Feed } from '../input/feed.js';
import type { TabularSource } from '../input/source.js';
import type { RowStream } from './row-stream.js';

/**
 * The I/O around a `RowStream`: it brings input on request, reports progress, heeds the signal, and releases the
 * source on every way out. Sync and async reading differ only here.
 */
export class Pump {
  closed = false;
  readonly feed: Feed;
  private totalBytes: number | undefined;
  private isPulling = false;
  private abortWait: ((reason: unknown) => void) | undefined;
  private endPull: (() => void) | undefined;
  private closing: Promise<void> | undefined;

  /** `interrupt` is called when the signal fires; `records` counts for `onProgress`. */
  constructor(
    source: TabularSource,
    private readonly stream: RowStream,
    private readonly interrupt: () => void,
    private readonly records: () => number,
  ) {
    const { signal } = stream.settings;
    this.feed = new Feed(source, stream.input, stream.settings);
    stream.name ??= this.feed.name;
    signal?.addEventListener('abort', this.onAbort);
  }

  private readonly onAbort = (): void => {
    this.interrupt();
    this.abortWait?.(this.stream.settings.signal!.reason);
    this.release(false).catch(() => {});
  };

  requireSync(): void {
    this.feed.requireSync();
  }

  /** A source's error is thrown by the pull after it, so that the records which were waiting come first. */
  pullSync(): void {
    void this.stream.settings.rejects?.flush(true);
    this.feed.requireSync();
    const { input } = this.stream;
    if (input.failure) throw input.failure.error;
    try {
      this.feed.pullSync();
    } catch (error) {
      input.fail(error);
    }
  }

  async pull(): Promise<void> {
    const { rejects } = this.stream.settings;
    if (rejects) await this.wait(rejects.flush(false));
    if (this.closed) return;
    const { input } = this.stream;
    if (input.failure) throw input.failure.error;
    this.isPulling = true;
    const pulled = this.feed
      .pull()
      // Closing the reader may make a pending read fail.
      .catch((error: unknown) => void (this.closed || input.fail(error)))
      .finally(() => (this.isPulling = false));
    try {
      await this.wait(
        new Promise((resolve, reject) => {
          this.endPull = resolve;
          pulled.then(resolve, reject);
        }),
      );
    } catch (error) {
      if (!this.closed) throw error;
    }
  }

  /** Awaits `work`, but not past the signal. */
  wait(work: void | Promise<void>): void | Promise<void> {
    const { signal } = this.stream.settings;
    if (!signal || !work) return work;
    return new Promise((resolve, reject) => {
      this.abortWait = reject;
      if (signal.aborted) reject(signal.reason);
      work.then(resolve, reject);
    });
  }

  reportProgress(): void {
    const { input, settings } = this.stream;
    settings.onProgress?.({
      bytes: input.sourceBytes,
      totalBytes: (this.totalBytes ??= this.feed.size()),
      records: this.records(),
    });
  }

  closeSync(): void {
    if (this.closed) return;
    this.stop();
    try {
      (this.feed.release() as Promise<unknown> | undefined)?.catch?.(() => {});
    } finally {
      void this.stream.settings.rejects?.close(true);
    }
  }

  close(): Promise<void> {
    if (!this.closed) {
      this.stop();
      this.closing = this.release(true).finally(() => this.stream.settings.rejects?.close(false));
    }
    return this.closing ?? Promise.resolve();
  }

  private stop(): void {
    this.closed = true;
    this.stream.release();
    this.stream.settings.signal?.removeEventListener('abort', this.onAbort);
    this.endPull?.();
  }

  /** An async generator answers `return` only after its pending `next`, which may never come: that is not awaited. */
  private async release(awaited: boolean): Promise<void> {
    const released = Promise.resolve(this.feed.release());
    if (awaited && !this.isPulling) await released;
    else released.catch(() => {});
  }
}
