import { TabularError } from '../errors/tabular-error.js';
import type { Part } from '../options/part.js';
import type { Settings } from '../options/settings.js';
import { Decoder } from './decoder.js';
import { Footer } from './footer.js';
import type { TabularChunk } from './source.js';
import { isWellFormed, LONE_SURROGATE } from '../text/strings.js';
import { encoder, UNDECODABLE } from '../text/utf8.js';

const PIECE = 1 << 16;
/** Ends a text file under DOS and CP/M. */
const CTRL_Z = 0x1a;
const NOTHING = /* @__PURE__ */ new Uint8Array(0);

/** The small buffer of the reader that finished last. Making one takes longer than reading a few records. */
let spare: Uint8Array = NOTHING;

/**
 * The input that has arrived and is not yet consumed, as UTF-8. It copies from each chunk a piece at a time, so a
 * large chunk costs no memory, and a source may reuse its buffer once it is asked for more.
 */
export class InputBuffer {
  readonly decoder: Decoder;
  /** No more bytes will be added. */
  ended = false;
  /** Why the source gave no more, where it failed. Its last line may then be cut short, so it has not `ended`. */
  failure: { readonly error: unknown } | undefined = undefined;
  /** How many bytes have been consumed. */
  offset = 0;
  /** How many bytes of the source, in its own encoding, have been taken. */
  sourceBytes = 0;
  /** Whether any chunk was text. */
  isText = false;

  private data: Uint8Array = NOTHING;
  private start = 0;
  private stop = 0;
  private chunk: TabularChunk = '';
  private taken = 0;
  private closed = false;
  /** The first half of a surrogate pair that a cut divided. */
  private surrogate = '';
  /** How many Ctrl-Z follow the bytes. They are data only if something else follows them. */
  private endMarks = 0;
  footer: Footer | undefined;
  /** How many bytes before `stop` are not shown, as they may be the footer. */
  held = 0;
  private readonly inputBytes: number;
  /** What that limit leaves from where the chunks start. */
  private maxBytes: number;

  constructor(settings: Settings) {
    this.decoder = new Decoder(settings.encoding, settings.fallbackEncoding);
    this.footer = settings.skipFooter ? new Footer(settings) : undefined;
    this.maxBytes = this.inputBytes = settings.limits.inputBytes;
  }

  get length(): number {
    return this.stop - this.held - this.start;
  }

  /** The offset after all that has been decoded. */
  get decodedBytes(): number {
    return this.offset + this.stop - this.start + this.endMarks;
  }

  /** Says that the chunks will be the range of a part, and not the whole source. */
  land({ start, end, landing }: Part, settings: Settings): void {
    this.decoder.land(landing!);
    this.offset = landing!.offset;
    this.maxBytes = Math.max(0, this.maxBytes - start);
    this.footer &&= end === null ? new Footer(settings, this.offset) : undefined;
  }

  /** The bytes that are not yet consumed. They stay as they are until `compact`. */
  view(): Uint8Array {
    return this.data.subarray(this.start, this.stop - this.held);
  }

  /** Takes the next chunk, once `fill` has given `false`. */
  push(chunk: TabularChunk): void {
    this.chunk = chunk;
    this.taken = 0;
  }

  /** Says that no chunk will follow. */
  end(): void {
    this.closed = true;
  }

  /** Says that no more of the source will be taken, although it has not ended. */
  fail(error: unknown): void {
    this.failure = { error };
    this.append(this.decoder.decode(NOTHING, true));
    this.holdFooter(false);
  }

  /** Whether the first `count` bytes that are not consumed are here, or as many as will ever come. */
  has(count: number): boolean {
    while (this.length < count && this.fill());
    return this.length >= count || this.ended || !!this.failure;
  }

  consume(count: number): void {
    this.start += count;
    this.offset += count;
  }

  /** Says that none of the bytes will be looked at again. */
  release(): void {
    if (this.data.length > spare.length && this.data.length <= PIECE) spare = this.data;
    this.data = NOTHING;
    this.start = this.stop = this.held = 0;
  }

  /** Reuses the room of consumed bytes, where that moves fewer than it frees. */
  compact(): void {
    if (this.stop - this.start > this.start) return;
    this.data.copyWithin(0, this.start, this.stop);
    this.stop -= this.start;
    this.start = 0;
  }

  /** Adds about `wanted` bytes, or notes the end. Gives `false` when that takes another chunk, or it had ended. */
  fill(wanted: number = PIECE): boolean {
    const { chunk, taken, maxBytes } = this;
    if (this.failure) return false;
    if (taken >= chunk.length) {
      if (!this.closed || this.ended) return false;
      this.append(this.decoder.decode(NOTHING, true));
      if (this.surrogate) this.append(Uint8Array.of(UNDECODABLE));
      this.holdFooter(true);
      return (this.ended = true);
    }
    const next = (this.taken = Math.min(chunk.length, taken + wanted));
    if (typeof chunk === 'string') {
      const before = this.stop - this.start + this.endMarks;
      const marked = this.decoder.markLength < 0 && chunk[0] === '\ufeff';
      if (this.decoder.markLength < 0) this.sourceBytes = this.decoder.markLength = marked ? 3 : 0;
      this.isText = true;
      this.append(chunk.slice(marked ? 1 : taken, next));
      this.sourceBytes += this.stop - this.start + this.endMarks - before;
      this.stop = Math.max(this.start, this.stop - Math.max(0, this.sourceBytes - maxBytes - this.endMarks));
    } else {
      const allowed = Math.min(next, taken + maxBytes - this.sourceBytes);
      this.sourceBytes += next - taken;
      this.append(this.decoder.decode(chunk.subarray(taken, allowed), false));
    }
    this.holdFooter(false);
    if (this.sourceBytes > maxBytes) {
      const reason = `the input has more than ${this.inputBytes} bytes; raise limits.inputBytes if that is intended`;
      this.fail(new TabularError('LIMIT_EXCEEDED', reason));
    }
    return true;
  }

  private holdFooter(final: boolean): void {
    if (this.footer)
      this.held = this.footer.advance(this.data.subarray(this.start, this.stop), this.offset, final);
  }

  private append(piece: Uint8Array | string): void {
    if (!piece.length) return;
    this.reserve(this.endMarks + (typeof piece === 'string' ? piece.length * 3 + 3 : piece.length));
    const { data } = this;
    const first = this.stop + this.endMarks;
    let end = first + piece.length;
    if (typeof piece === 'string') end = this.encode(piece, first);
    else data.set(piece, first);

    let last = end;
    while (last > first && data[last - 1] === CTRL_Z) last--;
    if (last > first) {
      data.fill(CTRL_Z, this.stop, first);
      this.stop = last;
    }
    this.endMarks = end - this.stop;
  }

  /** Puts a text into the buffer, and gives where it ends. */
  private encode(piece: string, at: number): number {
    let text = this.surrogate + piece;
    this.surrogate = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text.slice(-1) : '';
    if (this.surrogate) text = text.slice(0, -1);
    (isWellFormed(text) ? [text] : text.split(LONE_SURROGATE)).forEach((part, index) => {
      if (index) this.data[at++] = UNDECODABLE;
      at += encoder.encodeInto(part, this.data.subarray(at)).written;
    });
    return at;
  }

  private reserve(count: number): void {
    if (this.stop + count <= this.data.length) return;
    const size = (this.stop - this.start) * 2 + count;
    const grown = size <= spare.length ? spare : new Uint8Array(size);
    if (grown === spare) spare = NOTHING;
    grown.set(this.data.subarray(this.start, this.stop));
    this.data = grown;
    this.stop -= this.start;
    this.start = 0;
  }
}
