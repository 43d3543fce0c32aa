import type { Settings } from '../options/settings.js';
import { Decoder } from './decoder.js';
import type { TabularChunk } from './source.js';
import { isWellFormed, LONE_SURROGATE } from '../text/strings.js';
import { encoder, UNDECODABLE } from '../text/utf8.js';

const PIECE = 1 << 16;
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

  constructor(settings: Settings) {
    this.decoder = new Decoder(settings.encoding, settings.fallbackEncoding);
  }

  get length(): number {
    return this.stop - this.start;
  }

  /** The bytes that are not yet consumed. They stay as they are until `compact`. */
  view(): Uint8Array {
    return this.data.subarray(this.start, this.stop);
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

  consume(count: number): void {
    this.start += count;
    this.offset += count;
  }

  /** Says that none of the bytes will be looked at again. */
  release(): void {
    if (this.data.length > spare.length && this.data.length <= PIECE) spare = this.data;
    this.data = NOTHING;
    this.start = this.stop = 0;
  }

  /** Reuses the room of consumed bytes, where that moves fewer than it frees. */
  compact(): void {
    if (this.length > this.start) return;
    this.data.copyWithin(0, this.start, this.stop);
    this.stop -= this.start;
    this.start = 0;
  }

  /** Adds about `wanted` bytes, or notes the end. Gives `false` when that takes another chunk, or it had ended. */
  fill(wanted: number = PIECE): boolean {
    const { chunk, taken } = this;
    if (taken >= chunk.length) {
      if (!this.closed || this.ended) return false;
      this.append(this.decoder.decode(NOTHING, true));
      if (this.surrogate) this.append(Uint8Array.of(UNDECODABLE));
      return (this.ended = true);
    }
    const next = (this.taken = Math.min(chunk.length, taken + wanted));
    if (typeof chunk === 'string') {
      const before = this.length;
      const marked = this.decoder.markLength < 0 && chunk[0] === '\ufeff';
      if (this.decoder.markLength < 0) this.sourceBytes = this.decoder.markLength = marked ? 3 : 0;
      this.isText = true;
      this.append(chunk.slice(marked ? 1 : taken, next));
      this.sourceBytes += this.length - before;
    } else {
      this.sourceBytes += next - taken;
      this.append(this.decoder.decode(chunk.subarray(taken, next), false));
    }
    return true;
  }

  private append(piece: Uint8Array | string): void {
    if (!piece.length) return;
    if (typeof piece !== 'string') {
      this.reserve(piece.length);
      this.data.set(piece, this.stop);
      this.stop += piece.length;
      return;
    }
    let text = this.surrogate + piece;
    this.surrogate = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text.slice(-1) : '';
    if (this.surrogate) text = text.slice(0, -1);
    this.reserve(text.length * 3);
    (isWellFormed(text) ? [text] : text.split(LONE_SURROGATE)).forEach((part, index) => {
      if (index) this.data[this.stop++] = UNDECODABLE;
      this.stop += encoder.encodeInto(part, this.data.subarray(this.stop)).written;
    });
  }

  private reserve(count: number): void {
    if (this.stop + count <= this.data.length) return;
    const size = this.length * 2 + count;
    const grown = size <= spare.length ? spare : new Uint8Array(size);
    if (grown === spare) spare = NOTHING;
    if (this.length) grown.set(this.view());
    this.data = grown;
    this.stop -= this.start;
    this.start = 0;
  }
}
