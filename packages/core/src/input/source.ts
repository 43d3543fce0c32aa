/** A piece of input: text, or bytes in the input's encoding. */
export type TabularChunk = string | Uint8Array;

/** The part of a web `ReadableStream` that a reader uses. */
export interface WebSource {
  getReader(): {
    read(): Promise<{ done: boolean; value?: TabularChunk | undefined }>;
    cancel(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
}

/** The part of a `Blob` or a `File` that a reader uses. */
export interface BlobSource {
  readonly size: number;
  stream(): WebSource;
}

/** Input that can be read without waiting. A string is always text, never a path. */
export type TabularSyncSource = TabularChunk | Iterable<TabularChunk>;

/** Any input: text, bytes, chunks of either, a web or Node stream, a `Blob`, or `file(path)`. */
export type TabularSource = TabularSyncSource | AsyncIterable<TabularChunk> | WebSource | BlobSource;
