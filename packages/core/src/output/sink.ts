/** What a sink already holds, when it is appended to. */
export interface ExistingContent {
  /** Its first 1 MiB, or all of it. */
  readonly head: Uint8Array;
  /** Its last 64 bytes, or all of it. */
  readonly tail: Uint8Array;
  /** Reads all of it from the start. Absent where `head` is all. */
  readonly whole: (() => Iterable<Uint8Array>) | undefined;
}

/**
 * A sink, opened for one writer. The writer makes one call at a time, may mix the two kinds, ends with one `close`
 * or `abort`, and never changes the bytes that it has passed.
 */
export interface OpenSink {
  /** Set when the output follows content that is not empty. */
  readonly existing?: ExistingContent | undefined;
  /** Settles when the sink is ready for more. */
  write(bytes: Uint8Array): Promise<void>;
  /** Settles when everything is stored. */
  close(): Promise<void>;
  /** Gives up and undoes what it can: at once, unless a call is pending, which then need not settle. It never fails. */
  abort(reason: unknown): Promise<void>;
  /** The same for a sink that can be written without waiting. */
  readonly sync?: {
    write(bytes: Uint8Array): void;
    close(): void;
    abort(): void;
  };
}

/** The sink that `file(path)` makes. */
export interface FileSink {
  /** What messages call it. */
  readonly name: string;
  /** @internal */
  openSink(): OpenSink;
  /** @internal Calls `open`, which opens this sink: at once, or when the appends before it have ended. */
  inTurn?<R>(open: () => R): R | Promise<R>;
  /** Marks it for the compiler. */
  readonly '~sink': true;
}

/** `Uint8Array<ArrayBuffer>`, which `Blob` and `CompressionStream` ask for, in a form that older compilers take. */
export type OutputBytes = ReturnType<Uint8Array['slice']>;

/** The part of a web `WritableStream` that a writer uses. */
export interface WebSink {
  getWriter(): {
    write(chunk: OutputBytes): Promise<void>;
    close(): Promise<void>;
    abort(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
}

/** The part of a Node `Writable` that a writer uses. */
export interface NodeSink {
  write(chunk: Uint8Array, callback: (error?: Error | null) => void): boolean;
  end(callback: (error?: Error | null) => void): unknown;
  destroy(error?: Error): unknown;
  on(event: 'error' | 'close', listener: (error?: Error) => void): unknown;
  off(event: 'error' | 'close', listener: (error?: Error) => void): unknown;
}

/** Any output: a web `WritableStream`, a Node stream, or `file(path)`. */
export type TabularSink = FileSink | WebSink | NodeSink;
