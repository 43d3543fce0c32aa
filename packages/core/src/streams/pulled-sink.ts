import type { OutputBytes, WebSink } from '../output/sink.js';

/** What the maker of a `PulledSink` hears of its reader. */
interface ReaderEvents {
  pull(): void;
  cancel(reason: unknown): Promise<void>;
}

/**
 * A sink whose output is a `ReadableStream`. A chunk is only ever handed to a reader that waits for it, since a stream
 * that fails discards its queue.
 */
export class PulledSink implements WebSink {
  readonly readable: ReadableStream<OutputBytes>;
  /** Whether the reader waits for a chunk. */
  isWanted = false;
  private controller!: ReadableStreamDefaultController<OutputBytes>;
  private resume: (() => void) | undefined;

  constructor(events: ReaderEvents) {
    this.readable = new ReadableStream<OutputBytes>(
      {
        start: (controller) => void (this.controller = controller),
        pull: () => {
          this.isWanted = true;
          this.resume?.();
          events.pull();
        },
        cancel: events.cancel,
      },
      { highWaterMark: 0 },
    );
  }

  getWriter(): ReturnType<WebSink['getWriter']> {
    return {
      write: async (chunk) => {
        if (!this.isWanted) await new Promise<void>((resolve) => (this.resume = resolve));
        this.isWanted = false;
        this.controller.enqueue(chunk);
      },
      close: async () => this.controller.close(),
      abort: async (reason) => this.controller.error(reason),
      releaseLock() {},
    };
  }
}
