import { constants, crc32, deflateRaw, deflateRawSync } from 'node:zlib';
import { HISTORY } from './inflater.js';
import { perform, type Task } from './task.js';

/** No name, no time and no named system, so that the same records give the same file. */
const HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];
const EMPTY_LAST_BLOCK = [3, 0];

/**
 * Makes one gzip member, piece by piece. `node:zlib` has no synchronous stream, so each piece is compressed on its
 * own, with the text before it as the dictionary, and ended on a byte. Such pieces join into one DEFLATE stream.
 */
export class Gzip {
  #history: Uint8Array = new Uint8Array(0);
  #checksum: number = 0;
  #size: number = 0;

  /** Whether any data has been compressed. */
  get started(): boolean {
    return this.#size > 0;
  }

  /** Compresses a piece that is not empty. */
  *compress(bytes: Uint8Array): Task<Uint8Array> {
    const options = {
      finishFlush: constants.Z_SYNC_FLUSH,
      ...(this.started && { dictionary: this.#history }),
    };
    const piece = yield* perform<Uint8Array>({
      sync: () => deflateRawSync(bytes, options),
      async: (callback) => deflateRaw(bytes, options, callback),
    });
    const output = this.#afterHeader(piece);
    this.#history = Buffer.concat([this.#history, bytes.subarray(-HISTORY)]).subarray(-HISTORY);
    this.#checksum = crc32(bytes, this.#checksum);
    this.#size += bytes.length;
    return output;
  }

  /** Gives the end of the member. */
  finish(): Uint8Array {
    const trailer = Buffer.alloc(EMPTY_LAST_BLOCK.length + 8);
    trailer.set(EMPTY_LAST_BLOCK);
    trailer.writeUInt32LE(this.#checksum, EMPTY_LAST_BLOCK.length);
    trailer.writeUInt32LE(this.#size >>> 0, EMPTY_LAST_BLOCK.length + 4);
    return this.#afterHeader(trailer);
  }

  #afterHeader(bytes: Uint8Array): Uint8Array {
    return this.started ? bytes : Buffer.concat([Uint8Array.from(HEADER), bytes]);
  }
}

/** Makes a whole member of a piece that is not empty. */
export function* gzipMember(bytes: Uint8Array): Task<Uint8Array> {
  const gzip = new Gzip();
  return Buffer.concat([yield* gzip.compress(bytes), gzip.finish()]);
}
