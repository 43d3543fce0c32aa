import type { BitInput } from './bit-input.js';
import { HuffmanTable } from './huffman.js';

/** How far back a match may reach. */
export const HISTORY = 32 * 1024;
const CHUNK = 256 * 1024;
const LONGEST_MATCH = 258;
const END_OF_BLOCK = 256;
const LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** Yields output, or `undefined` to ask for input. Returns whether the data was sound. */
type Steps = Generator<Uint8Array | undefined, boolean>;

/**
 * Decompresses DEFLATE (RFC 1951) piece by piece. `node:zlib` cannot do that synchronously, and its streams
 * discard the output that they hold when they meet a fault.
 */
export class Inflater {
  readonly #input: BitInput;
  readonly #literals: HuffmanTable = new HuffmanTable();
  readonly #distances: HuffmanTable = new HuffmanTable();
  readonly #output: Uint8Array = new Uint8Array(HISTORY + CHUNK + LONGEST_MATCH);
  #length: number = 0;
  #delivered: number = 0;

  constructor(input: BitInput) {
    this.#input = input;
  }

  /** Reads one stream. All that precedes a fault, or a request for input, is yielded before it. */
  *inflate(): Steps {
    this.#length = this.#delivered = 0;
    const blocks = this.#blocks();
    for (;;) {
      const step = blocks.next();
      if (this.#length > this.#delivered) yield this.#drain();
      if (step.done) return step.value;
      if (step.value !== 'full') yield;
    }
  }

  #drain(): Uint8Array {
    const chunk = this.#output.slice(this.#delivered, this.#length);
    if (this.#length >= HISTORY + CHUNK) {
      this.#output.copyWithin(0, this.#length - HISTORY, this.#length);
      this.#length = HISTORY;
    }
    this.#delivered = this.#length;
    return chunk;
  }

  *#blocks(): Generator<'full' | undefined, boolean> {
    for (let last = 0; !last;) {
      last = yield* this.#input.take(1);
      const type = yield* this.#input.take(2);
      if (type === 0) {
        if (yield* this.#copyStored()) continue;
        return false;
      }
      if (type === 3 || !(type === 1 ? this.#useFixedCodes() : yield* this.#readCodes())) return false;
      for (let stop = this.#decode(); stop !== 'end'; stop = this.#decode()) {
        if (stop === 'corrupt') return false;
        yield stop;
      }
    }
    return true;
  }

  *#copyStored(): Generator<'full' | undefined, boolean> {
    const input = this.#input;
    input.alignToByte();
    let remaining = yield* input.take(16);
    if ((remaining ^ (yield* input.take(16))) !== 0xffff) return false;
    while (remaining > 0) {
      if (this.#length >= HISTORY + CHUNK) yield 'full';
      while (input.available === 0) yield;
      const start = input.position >>> 3;
      const count = Math.min(remaining, input.available >>> 3, HISTORY + CHUNK - this.#length);
      this.#output.set(input.bytes.subarray(start, start + count), this.#length);
      this.#length += count;
      input.position += count * 8;
      remaining -= count;
    }
    return true;
  }

  #useFixedCodes(): boolean {
    const literals = new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280);
    return this.#literals.build(literals) && this.#distances.build(new Uint8Array(32).fill(5));
  }

  *#readCodes(): Generator<undefined, boolean> {
    const input = this.#input;
    const literalCount = 257 + (yield* input.take(5));
    const distanceCount = 1 + (yield* input.take(5));
    const lengthCount = 4 + (yield* input.take(4));
    const lengthCode = new Uint8Array(LENGTH_ORDER.length);
    for (let index = 0; index < lengthCount; index++) lengthCode[LENGTH_ORDER[index]] = yield* input.take(3);
    const table = this.#literals;
    if (literalCount > 286 || distanceCount > 30 || !table.build(lengthCode)) return false;

    const lengths = new Uint8Array(literalCount + distanceCount);
    for (let index = 0; index < lengths.length;) {
      // Seven bits hold any of these codes, and a gzip trailer always follows the last.
      while (input.available < 7) yield;
      const entry = table.entries[input.peek() & table.mask];
      const symbol = entry >> 4;
      input.position += entry & 15;
      if (entry === 0 || (symbol === 16 && index === 0)) return false;
      if (symbol < 16) {
        lengths[index++] = symbol;
        continue;
      }
      const repeat = symbol === 18 ? 11 + (yield* input.take(7)) : 3 + (yield* input.take(symbol - 14));
      if (index + repeat > lengths.length) return false;
      lengths.fill(symbol === 16 ? lengths[index - 1] : 0, index, (index += repeat));
    }
    return (
      lengths[END_OF_BLOCK] > 0 &&
      this.#literals.build(lengths.subarray(0, literalCount)) &&
      this.#distances.build(lengths.subarray(literalCount))
    );
  }

  /** The hot loop, kept out of the generators. Gives `undefined` where the next symbol has not fully arrived. */
  #decode(): 'end' | 'full' | 'corrupt' | undefined {
    const { view, end } = this.#input;
    const { entries: literals, mask: literalMask } = this.#literals;
    const { entries: distances, mask: distanceMask } = this.#distances;
    const output = this.#output;
    let position = this.#input.position;
    let length = this.#length;
    let stop: 'end' | 'full' | 'corrupt' | undefined;

    for (;;) {
      if (length >= HISTORY + CHUNK) {
        stop = 'full';
        break;
      }
      const bits = view.getInt32(position >>> 3, true) >> (position & 7);
      const entry = literals[bits & literalMask];
      const symbol = entry >> 4;
      let next = position + (entry & 15);
      if (next > end) break;
      if (symbol < END_OF_BLOCK && entry !== 0) {
        output[length++] = symbol;
        position = next;
        continue;
      }
      if (symbol <= END_OF_BLOCK || symbol > 285) {
        stop = symbol === END_OF_BLOCK ? 'end' : 'corrupt';
        position = next;
        break;
      }

      let count = symbol === 285 ? LONGEST_MATCH : symbol - 254;
      if (symbol > 264 && symbol < 285) {
        const extra = (symbol - 261) >> 2;
        count = 3 + ((4 + ((symbol - 261) & 3)) << extra) + ((bits >> (entry & 15)) & ((1 << extra) - 1));
        next += extra;
      }
      const far = distances[(view.getInt32(next >>> 3, true) >> (next & 7)) & distanceMask];
      const code = far >> 4;
      next += far & 15;
      let distance = code + 1;
      if (code > 3) {
        const extra = (code >> 1) - 1;
        const low = (view.getInt32(next >>> 3, true) >> (next & 7)) & ((1 << extra) - 1);
        distance = 1 + ((2 + (code & 1)) << extra) + low;
        next += extra;
      }
      if (next > end) break;
      if (far === 0 || code > 29 || distance > length) {
        stop = 'corrupt';
        break;
      }
      for (const last = length + count; length < last; length++) output[length] = output[length - distance];
      position = next;
    }
    this.#input.position = position;
    this.#length = length;
    return stop;
  }
}
