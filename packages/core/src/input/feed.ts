import { TabularError } from '../errors/tabular-error.js';
import type { Settings } from '../options/settings.js';
import type { InputBuffer } from './input-buffer.js';
import type { TabularChunk, TabularSource } from './source.js';
import { unpacked } from './unpack.js';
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
  private readonly leaveOpen: boolean | undefined;
  /** The chunks, where they may have to be unpacked. */
  private readonly unpacking: AsyncIterator<TabularChunk, void> | undefined;
  private isPacked = false;
  private isAsking = false;

  constructor(
    source: TabularSource,
    private readonly input: InputBuffer,
    { leaveOpen, decompress, name: given }: Settings,
  ) {
    const whole = (this.whole = asChunk(source));
    const any = (whole === undefined ? (source ?? {}) : [whole]) as AnySource;
    guardSource(any, { leaveOpen }, () => checkSource(any));
    this.supply = new Supply(any, (this.leaveOpen = leaveOpen));
    const name = any.name ?? any.path;
    this.name = typeof name === 'string' ? name : undefined;
    this.unpacking = decompress
      ? unpacked(
          () => this.next(),
          () => (this.isPacked = true),
          given ?? this.name,
        )
      : undefined;
    if (whole !== undefined && !decompress) {
      input.push(whole);
      input.end();
    }
  }

  /** The size of the source in bytes, where it is known. */
  size(): number | undefined {
    const { whole } = this;
    const { source } = this.supply;
    if (this.isPacked) return undefined;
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
    const isFirst = !this.input.sourceBytes;
    const chunk = chunkOf(this.supply.nextSync());
    if (this.unpacking && (this.isPacked || (isFirst && chunk?.[0] === 0x1f && chunk[1] === 0x8b)))
      throw new TabularError(
        'ASYNC_REQUIRED',
        'gzip is unpacked only while waiting: read it with `for await`',
      );
    this.accept(chunk);
  }

  async pull(): Promise<void> {
    this.accept(
      this.unpacking ? ((await this.unpacking.next()).value ?? undefined) : chunkOf(await this.supply.next()),
    );
  }

  /** Closes the source, also one that was never read. It may come while a pull is pending. */
  release(): unknown {
    const { source, isReleased } = this.supply;
    // Not left to the supply, as on a collection of records this name may mean deleting them.
    if (!isReleased && !this.leaveOpen && !isNodeStream(source)) source.destroy?.();
    const released = this.supply.release();
    // Unpacking may be asking an idle source for more, which answers nothing else until then.
    return this.isAsking ? void Promise.resolve(released).catch(() => {}) : released;
  }

  private async next(): Promise<TabularChunk | undefined> {
    if (this.supply.isReleased) return undefined;
    this.isAsking = true;
    try {
      return chunkOf(await this.supply.next());
    } finally {
      this.isAsking = false;
    }
  }

  private accept(chunk: TabularChunk | undefined): void {
    if (chunk === undefined) this.input.end();
    else this.input.push(chunk);
  }
}

/** Gives `undefined` after the last. */
function chunkOf({ done, value }: Step): TabularChunk | undefined {
  const chunk = asChunk(value);
  if (done || chunk !== undefined) return done ? undefined : chunk;
  throw new TabularError('INVALID_SOURCE', 'each chunk of a source must be a string or a Uint8Array');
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
