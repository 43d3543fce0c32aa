import { type NodeSource, openNodeSource } from './node-source.js';
import type { BlobSource, WebSource } from './source.js';

/** Everything that a source of any kind may have. */
export type AnySource = Partial<Iterable<unknown> & WebSource & BlobSource & NodeSource> & {
  readonly name?: unknown;
  /** `Blob`s. */
  slice?(start: number, end: number | undefined): BlobSource;
  /** `File`s. */
  readonly lastModified?: number;
  /** Node streams. */
  readonly path?: unknown;
  readonly pipe?: unknown;
  /** `readline` interfaces. */
  readonly setPrompt?: unknown;
  readonly input?: unknown;
  close?(): void;
};

export type Step = { done?: boolean | undefined; value?: unknown };

interface Cursor {
  next(): Step | Promise<Step>;
  return?(): unknown;
}

/** Takes the chunks or records of a source of any kind, one on each request, and releases the source. */
export class Supply {
  /** Whether it is being read through a protocol that has to be awaited. */
  isAsync = false;
  isReleased = false;
  private cursor: Cursor | undefined;

  constructor(
    readonly source: AnySource,
    private readonly leaveOpen?: boolean,
  ) {
    // A Node stream is at work, and may fail, before it is asked for anything.
    if (isNodeStream(source)) this.cursor = openNodeSource(source, leaveOpen);
  }

  nextSync(): Step {
    return (this.cursor ??= this.source[Symbol.iterator]!()).next() as Step;
  }

  next(): Step | Promise<Step> {
    return (this.cursor ??= this.open()).next();
  }

  /** Closes the source, also one that was never read. It may come while a `next` is pending. */
  release(): unknown {
    if (this.isReleased) return undefined;
    this.isReleased = true;
    const { source } = this;
    if (!this.leaveOpen) return (this.cursor ??= this.open()).return?.();
    // Leaving any other iterator would close its source.
    const canLetGo = source.getReader || source.stream || isNodeStream(source);
    return canLetGo ? this.cursor?.return?.() : undefined;
  }

  /** The same after a failure, which is the error to tell. */
  async abandon(): Promise<void> {
    try {
      await this.release();
    } catch {
      // It may be no source at all.
    }
  }

  private open(): Cursor {
    const { source, leaveOpen } = this;
    const isBlob = !source[Symbol.asyncIterator] && !source[Symbol.iterator];
    this.isAsync = !!(source.getReader || source[Symbol.asyncIterator] || isBlob);
    if (source.getReader) return openWebSource(source as WebSource, leaveOpen);
    if (isBlob) return openWebSource(source.stream!(), false);
    return this.isAsync ? source[Symbol.asyncIterator]!() : source[Symbol.iterator]!();
  }
}

/**
 * Runs the checks with which a call begins. If they throw, the source is released, as on every other way out.
 *
 * @param options - The call's options, which may be what is wrong.
 */
export function guardSource<R>(
  source: unknown,
  options: { readonly leaveOpen?: boolean | undefined } | undefined,
  check: () => R,
): R {
  try {
    return check();
  } catch (error) {
    if (!options?.leaveOpen) {
      const any = (source ?? {}) as AnySource;
      if (any.setPrompt) any.close?.();
      void new Supply((any.setPrompt && any.input) || any).abandon();
    }
    throw error;
  }
}

export function isNodeStream(source: AnySource): source is AnySource & NodeSource {
  return !!(source.on && source.pipe && source[Symbol.asyncIterator] && !source[Symbol.iterator]);
}

/** Takes a reader, since a web stream's own iterator cannot be left while it waits. */
function openWebSource(stream: WebSource, leaveOpen: boolean | undefined): Cursor {
  const reader = stream.getReader();
  return {
    next: () => reader.read(),
    async return(): Promise<void> {
      // A stream that has failed refuses to be cancelled, with the error that was already thrown.
      const cancelled = leaveOpen ? undefined : reader.cancel().catch(() => {});
      reader.releaseLock();
      await cancelled;
    },
  };
}
