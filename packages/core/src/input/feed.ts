import { TabularError } from '../errors/tabular-error.js';
import type { InputBuffer } from './input-buffer.js';
import type { TabularChunk, TabularSource } from './source.js';
import { type AnySource, guardSource, isNodeStream, type Step, Supply } from './supply.js';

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
  private readonly whole: TabularChunk | undefined;
  private readonly supply: Supply;

  constructor(
    source: TabularSource,
    private readonly input: InputBuffer,
    private readonly leaveOpen: boolean | undefined,
  ) {
    this.whole = asChunk(source);
    const any = (this.whole === undefined ? (source ?? {}) : []) as AnySource;
    guardSource(any, { leaveOpen }, () => checkSource(any));
    this.supply = new Supply(any, leaveOpen);
    if (this.whole !== undefined) {
      input.push(this.whole);
      input.end();
    }
    const name = any.name ?? any.path;
    this.name = typeof name === 'string' ? name : undefined;
  }

  /** The size of the source in bytes, where it is known. */
  size(): number | undefined {
    const { whole } = this;
    const { source } = this.supply;
    if (whole !== undefined) return typeof whole === 'string' ? undefined : whole.length;
    return source.stream || this.name ? source.size : undefined;
  }

  /** Throws unless the source can be read without waiting. */
  requireSync(): void {
    const { isAsync, source } = this.supply;
    if (isAsync || !source[Symbol.iterator]) {
      throw new TabularError(
        'ASYNC_REQUIRED',
        `${isAsync ? 'reading began with await' : 'this source is asynchronous'}: read it with await, as in \`for await\``,
      );
    }
  }

  pullSync(): void {
    this.requireSync();
    this.accept(this.supply.nextSync());
  }

  async pull(): Promise<void> {
    this.accept(await this.supply.next());
  }

  /** Closes the source, also one that was never read. It may come while a pull is pending. */
  release(): unknown {
    const { source, isReleased } = this.supply;
    // Not left to the supply, as on a collection of records this name may mean deleting them.
    if (!isReleased && !this.leaveOpen && !isNodeStream(source)) source.destroy?.();
    return this.supply.release();
  }

  private accept({ done, value }: Step): void {
    if (done) return this.input.end();
    const chunk = asChunk(value);
    if (chunk === undefined)
      throw new TabularError('INVALID_SOURCE', 'each chunk of a source must be a string or a Uint8Array');
    this.input.push(chunk);
  }
}

function checkSource(source: AnySource): void {
  // Line ends cannot be put back: within quotes they are data, and it does not say which it took away.
  if (source.setPrompt) {
    throw new TabularError(
      'INVALID_SOURCE',
      'a readline interface drops the line ends: pass the stream that it reads, or file(path)',
    );
  }
  if (!source[Symbol.iterator] && !source[Symbol.asyncIterator] && !source.getReader && !source.stream) {
    throw new TabularError(
      'INVALID_SOURCE',
      'a source must be a string, a Uint8Array, an iterable of either, a stream such as response.body, a Blob or file(path)',
    );
  }
}
