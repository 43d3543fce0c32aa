import { crc32 } from 'node:zlib';
import { TabularError } from '../errors/tabular-error.js';
import { BitInput } from './bit-input.js';
import { Inflater } from './inflater.js';

const MAGIC = 0x8b1f;
const DEFLATE = 8;
const FLAG = { headerCrc: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 } as const;

/** Decompresses a gzip file (RFC 1952) of one or more members, from chunks of any size. */
export class Gunzip {
  /** The zeros that have followed the last member. */
  padding: number = 0;
  /** Whether a member came after such zeros, where `gzip` stops reading. */
  hasGap: boolean = false;
  readonly #name: string;
  readonly #input: BitInput = new BitInput();
  readonly #steps: Generator<Uint8Array | undefined, never> = this.#members();
  #betweenMembers: boolean = false;

  constructor(name: string) {
    this.#name = name;
  }

  /** Gives all the output that this chunk completes. It must be used up before the next call. */
  *push(chunk: Uint8Array): Generator<Uint8Array, void> {
    this.#input.append(chunk);
    for (let step = this.#steps.next(); step.value; step = this.#steps.next()) yield step.value;
  }

  /** Checks that the input ended where a member does. */
  finish(): void {
    if (!this.#betweenMembers) throw this.#fault('the gzip data ends early; the file is truncated');
  }

  #fault(reason: string): TabularError {
    return new TabularError('INVALID_GZIP', reason, { source: this.#name });
  }

  *#members(): Generator<Uint8Array | undefined, never> {
    const input = this.#input;
    const inflater = new Inflater(input);
    if ((yield* input.take(16)) !== MAGIC)
      throw this.#fault('the file is not gzip; remove .gz from its name');
    for (;;) {
      yield* this.#skipHeader();
      yield* this.#body(inflater);

      // Tape and block tools pad a file with zeros.
      this.#betweenMembers = true;
      let first: number;
      while ((first = yield* input.take(8)) === 0) this.padding++;
      this.hasGap ||= this.padding > 0;
      this.padding = 0;
      this.#betweenMembers = false;
      if (first !== (MAGIC & 0xff) || (yield* input.take(8)) !== MAGIC >> 8) {
        throw this.#fault('the gzip data is followed by bytes that are not gzip');
      }
    }
  }

  *#skipHeader(): Generator<undefined, void> {
    const input = this.#input;
    const method = yield* input.take(8);
    const flags = yield* input.take(8);
    if (method !== DEFLATE || flags & FLAG.reserved) throw this.#fault('the gzip header is corrupt');
    yield* this.#skip(6);
    if (flags & FLAG.extra) yield* this.#skip(yield* input.take(16));
    for (const text of [FLAG.name, FLAG.comment]) {
      while (flags & text && (yield* input.take(8)) !== 0);
    }
    if (flags & FLAG.headerCrc) yield* this.#skip(2);
  }

  *#body(inflater: Inflater): Generator<Uint8Array | undefined, void> {
    let checksum = 0;
    let size = 0;
    const steps = inflater.inflate();
    let step = steps.next();
    for (; !step.done; step = steps.next()) {
      if (step.value) {
        checksum = crc32(step.value, checksum);
        size += step.value.length;
      }
      yield step.value;
    }
    if (!step.value) throw this.#fault('the gzip data is corrupt');

    this.#input.alignToByte();
    if ((yield* this.#takeWord()) !== checksum || (yield* this.#takeWord()) !== size >>> 0) {
      throw this.#fault('the gzip data does not match its checksum, so what was read from it may be wrong');
    }
  }

  *#skip(bytes: number): Generator<undefined, void> {
    while (this.#input.available < bytes * 8) yield;
    this.#input.position += bytes * 8;
  }

  *#takeWord(): Generator<undefined, number> {
    return (yield* this.#input.take(16)) + (yield* this.#input.take(16)) * 0x10000;
  }
}
