import { TabularError } from '../errors/tabular-error.js';
import type { Identity } from '../options/part.js';
import { hashBytes } from '../text/hash.js';
import { encoder } from '../text/utf8.js';
import type { TabularChunk, TabularSource } from './source.js';

/** What a reader wants of a source. */
export interface RangeRequest {
  readonly start: number;
  readonly end: number | null;
  /** What the source was when the range was worked out. */
  readonly expected?: Identity | undefined;
  /** How much a file should read at once, where not its default. */
  readonly chunkBytes?: number;
  /** Must be called before the first chunk is given. It throws for a source that has changed. */
  opened(identity: Identity): void;
}

/** A source that knows what it is, and may give a range of its bytes: `file()` and `url()`. */
export interface RangedSource {
  /** Whether it can give less than the whole. */
  readonly '~seeks': boolean;
  /** Whether it gives the same bytes each time it is opened, which a pipe does not. */
  readonly '~repeats': boolean;
  /** Its chunks may be overwritten once the next is asked for. */
  '~open'(request: RangeRequest): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

/** Whether a source is still there after it has been read, as are text, bytes, a `Blob` and an array of chunks. */
export function canReadAgain(source: TabularSource): boolean {
  const any = source as Partial<RangedSource> & { slice?: unknown };
  return any['~repeats'] ?? typeof any.slice === 'function';
}

export function changedSource(source: string | undefined): TabularError {
  const reason =
    'the source is not the one that the part was made of; split it again, or read it from its start';
  return new TabularError('INVALID_SOURCE', reason, { source });
}

/** Whether two accounts of a source agree in all that both know. */
export function isSameSource(one: Identity, other: Identity): boolean {
  const keys = Object.keys(one) as (keyof Identity)[];
  return keys.every((key) => one[key] === undefined || other[key] === undefined || one[key] === other[key]);
}

const BLOCKS = 256;

/** Hashes all of up to a mebibyte, and 64 KiB of more, evenly spread. */
export function identityOf(whole: TabularChunk): Identity {
  const { length } = whole;
  const isText = typeof whole === 'string';
  const block = length > 1 << 20 ? 1 << 8 : 1 << 12;
  let hash: number | undefined;
  for (let at = 0; at < length; at += Math.max(block, Math.ceil(length / BLOCKS)))
    hash = hashBytes(
      isText ? encoder.encode(whole.slice(at, at + block)) : whole.subarray(at, at + block),
      hash,
    );
  return isText ? { length, textHash: hash } : { size: length, hash };
}
