import { TabularError } from '../errors/tabular-error.js';
import type { Identity, Part } from '../options/part.js';
import type { Settings } from '../options/settings.js';
import type { InputBuffer } from './input-buffer.js';
import { changedSource, identityOf, isSameSource, type RangedSource } from './ranges.js';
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
  /** The part whose range it fetches, where it fetches less than the whole. */
  private readonly range: Part | undefined;
  isPacked = false;
  private readonly given: AnySource & Partial<RangedSource>;
  private readonly whole: TabularChunk | undefined;
  private readonly supply: Supply;
  private readonly leaveOpen: boolean | undefined;
  /** The chunks, where they may have to be unpacked. */
  private readonly unpacking: AsyncIterator<TabularChunk, void> | undefined;
  private known: Identity | undefined = undefined;
  private isAsking = false;

  constructor(
    source: TabularSource,
    private readonly input: InputBuffer,
    settings: Settings,
  ) {
    const whole = (this.whole = asChunk(source));
    const given = (this.given = (whole === undefined ? (source ?? {}) : [whole]) as AnySource &
      Partial<RangedSource>);
    const name = given.name ?? given.path;
    this.name = typeof name === 'string' ? name : undefined;
    const part = settings.part as Part | undefined;
    const check = (identity: Identity): void => {
      if (part && !isSameSource(part.source, identity)) throw changedSource(settings.name ?? this.name);
    };
    guardSource(given, settings, () => {
      checkSource(given);
      if (part) check(this.identity);
    });

    const range = (this.range = part?.landing && this.seeks ? part : undefined);
    const { start = 0, end = null } = range ?? {};
    if (range) input.land(range, settings);
    const bytes = range && whole ? (whole as Uint8Array).subarray(start, end ?? undefined) : whole;
    const opened = (identity: Identity): void => check((this.known = identity));
    const ranged = given['~open']?.({ start, end, expected: part?.source, opened });
    const sliced = range && (bytes ? [bytes] : given.slice?.(start, end ?? given.size));
    this.leaveOpen = settings.leaveOpen && !ranged;
    this.supply = new Supply((ranged ?? sliced ?? given) as AnySource, this.leaveOpen);
    this.unpacking =
      settings.decompress && !range
        ? unpacked(
            () => this.next(),
            () => (this.isPacked = true),
            settings.name ?? this.name,
          )
        : undefined;
    if (bytes !== undefined && !this.unpacking) {
      input.push(bytes);
      input.end();
    }
  }

  /** Whether the source can give a range of its bytes. */
  get seeks(): boolean {
    const { given, whole } = this;
    return given['~seeks'] ?? (typeof whole === 'object' || !!(given.stream && given.slice));
  }

  /** What is known of the source so far. */
  get identity(): Identity {
    const { given, whole } = this;
    const { size, lastModified }: AnySource = given.stream ? given : {};
    return (this.known ??= whole === undefined ? { size, lastModified } : identityOf(whole));
  }

  /** How many bytes the source will give, where that is known. */
  size(): number | undefined {
    const { whole, given, range } = this;
    if (range) return (range.end ?? this.identity.size ?? NaN) - range.start || undefined;
    if (this.isPacked) return undefined;
    if (whole !== undefined) return typeof whole === 'string' ? undefined : whole.length;
    return given.stream || this.name ? given.size : undefined;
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

export function checkSource(source: AnySource): void {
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
