import { TabularError } from '../errors/tabular-error.js';
import type { InputBuffer } from './input-buffer.js';
import type { BlobSource, TabularChunk, TabularSource, WebSource } from './source.js';

/** Everything that a source of any kind may have. */
type AnySource = Partial<Iterable<unknown> & AsyncIterable<unknown> & WebSource & BlobSource> & {
  readonly name?: unknown;
  /** `file(path)`. */
  readonly lent?: Iterable<unknown> & AsyncIterable<unknown>;
  /** Node streams. */
  readonly path?: unknown;
  destroy?(): void;
  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
};

type Step = { done?: boolean | undefined; value?: unknown };

/** Recognises text and bytes, also those of another realm, where `instanceof` fails. */
export function asChunk(value: unknown): TabularChunk | undefined {
  if (typeof value === 'string') return value;
  const tag = (value as { [Symbol.toStringTag]?: string } | null | undefined)?.[Symbol.toStringTag];
  if (tag === 'Uint8Array') return value as Uint8Array;
  return tag === 'ArrayBuffer' ? new Uint8Array(value as ArrayBuffer) : undefined;
}

/** Brings the chunks of any source into an input buffer, one on each request, and releases the source. */
export class Feed {
  readonly name: string | undefined;
  private readonly source: AnySource;
  private readonly whole: TabularChunk | undefined;
  private iterator: { next(): Step | Promise<Step>; return?(): unknown } | undefined;
  private isAsync = false;
  private released = false;

  constructor(
    source: TabularSource,
    private readonly input: InputBuffer,
    private readonly leaveOpen: boolean | undefined,
  ) {
    this.whole = asChunk(source);
    const any = (this.source = this.whole === undefined ? ((source ?? {}) as AnySource) : {});
    if (this.whole !== undefined) {
      input.push(this.whole);
      input.end();
    } else if (!any[Symbol.iterator] && !any[Symbol.asyncIterator] && !any.getReader && !any.stream) {
      throw new TabularError(
        'INVALID_SOURCE',
        'a source must be a string, a Uint8Array, an iterable of either, a stream such as response.body, a Blob or file(path)',
      );
    }
    const name = any.name ?? any.path;
    this.name = typeof name === 'string' ? name : undefined;
  }

  /** The size of the source in bytes, where it is known. */
  size(): number | undefined {
    const { whole, source } = this;
    if (whole !== undefined) return typeof whole === 'string' ? undefined : whole.length;
    return source.stream || this.name ? source.size : undefined;
  }

  /** Throws unless the source can be read without waiting. */
  requireSync(): void {
    if (this.whole === undefined && (this.isAsync || !this.source[Symbol.iterator])) {
      throw new TabularError(
        'ASYNC_REQUIRED',
        `${this.isAsync ? 'reading began with await' : 'this source is asynchronous'}: read it with await, as in \`for await\``,
      );
    }
  }

  pullSync(): void {
    this.requireSync();
    this.accept((this.iterator ??= (this.source.lent ?? this.source)[Symbol.iterator]!()).next() as Step);
  }

  async pull(): Promise<void> {
    this.accept(await (this.iterator ??= this.open()).next());
  }

  /** Closes the source, also one that was never read. It may come while a pull is pending. */
  release(): unknown {
    if (this.released) return undefined;
    this.released = true;
    const { source } = this;
    if (!this.leaveOpen) {
      source.destroy?.();
      if (source.getReader) this.iterator ??= this.open();
    } else if (!source.getReader && !source.iterator && !this.name) {
      return undefined;
    }
    return this.iterator?.return?.();
  }

  private accept({ done, value }: Step): void {
    if (done) return this.input.end();
    const chunk = asChunk(value);
    if (chunk === undefined)
      throw new TabularError('INVALID_SOURCE', 'each chunk of a source must be a string or a Uint8Array');
    this.input.push(chunk);
  }

  private open(): NonNullable<Feed['iterator']> {
    const { source, leaveOpen } = this;
    const web = source.getReader
      ? (source as WebSource)
      : source[Symbol.asyncIterator]
        ? undefined
        : source.stream?.();
    this.isAsync = !!(web ?? source[Symbol.asyncIterator]);
    if (!this.isAsync) return source[Symbol.iterator]!();
    if (!web)
      return (
        (leaveOpen && source.iterator?.({ destroyOnReturn: false })) ||
        (source.lent ?? source)[Symbol.asyncIterator]!()
      );

    const reader = web.getReader();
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
}
