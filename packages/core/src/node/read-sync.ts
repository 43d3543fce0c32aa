import { closeSync, fstatSync, openSync, read, readSync } from 'node:fs';
import { soundLength } from './append-lock.js';
import { CutWatch } from './cut-short.js';
import { Gunzip } from './gunzip.js';
import type { Location } from './location.js';
import { persist, runSync, type Task } from './task.js';

const CHUNK = 512 * 1024;

export class ChunkReader {
  readonly #descriptor: number;
  readonly #location: Location;
  /** Whether a read says where it starts. Otherwise it goes on where the last ended, which also suits a pipe. */
  readonly #seeks: boolean;
  readonly #end: number;
  readonly #chunkBytes: number;
  readonly #watch: CutWatch;
  #position: number;
  #spare: Uint8Array | undefined;
  #lent: Uint8Array | undefined;

  /** Its receiver may keep the chunks, unless the location `lends` them: then each is overwritten by the read after the next. */
  constructor(descriptor: number, location: Location) {
    this.#descriptor = descriptor;
    this.#location = location;
    const { request, path } = location;
    const isNamed = location.descriptor === undefined;
    const stats = isNamed ? fstatSync(descriptor) : undefined;
    if (stats?.isFile()) request?.opened({ size: stats.size, modified: stats.mtimeMs });
    const { start = 0, end, chunkBytes = CHUNK } = request ?? {};
    this.#chunkBytes = chunkBytes;
    this.#seeks = start > 0;
    this.#watch = new CutWatch(descriptor, location, stats?.isFile() ? stats.size : 0);
    this.#end = Math.max(
      start,
      Math.min(isNamed ? soundLength(descriptor, path) : Infinity, end ?? Infinity),
    );
    this.#position = start;
  }

  /** Gives what one read brings, or `undefined` at the end. */
  *read(): Task<Uint8Array | undefined> {
    const buffer = (this.#spare ??= new Uint8Array(Buffer.allocUnsafeSlow(this.#chunkBytes).buffer));
    const wanted = Math.min(buffer.length, this.#end - this.#position);
    const at = this.#seeks ? this.#position : null;
    const count = yield* persist<number>('EAGAIN', {
      sync: () => readSync(this.#descriptor, buffer, 0, wanted, at),
      async: (callback) => read(this.#descriptor, buffer, 0, wanted, at, callback),
    });
    if (wanted && !count) this.#watch.endAt(this.#position);
    this.#position += count;
    // A short read is copied, so that a kept chunk holds no more memory than it shows.
    if (count < buffer.length) return count > 0 ? buffer.slice(0, count) : undefined;
    this.#watch.reach(this.#position);
    this.#spare = this.#lent;
    if (this.#location.lends) this.#lent = buffer;
    return buffer;
  }
}

/** The content of a file, decompressed if it is gzip. */
export function* readChunksSync(
  location: Location,
  gunzip: Gunzip | undefined = location.gzip ? new Gunzip(location.name) : undefined,
): Generator<Uint8Array, void> {
  const descriptor = location.descriptor ?? openSync(location.path, 'r');
  try {
    const reader = new ChunkReader(descriptor, location);
    for (let chunk = runSync(reader.read()); chunk; chunk = runSync(reader.read())) {
      yield* gunzip?.push(chunk) ?? [chunk];
    }
    gunzip?.finish();
  } finally {
    if (location.descriptor === undefined) closeSync(descriptor);
  }
}
