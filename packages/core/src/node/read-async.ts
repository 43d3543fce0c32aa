import { closeSync, constants, fstatSync, open } from 'node:fs';
import { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { Gunzip } from './gunzip.js';
import type { Location } from './location.js';
import { ChunkReader } from './read-sync.js';
import { runAsync } from './task.js';

/** Something open to read from. */
interface Channel {
  read(): Promise<Uint8Array | undefined>;
  /** Also ends a pending read. */
  close(): Promise<void>;
}

const ignore = (): void => {};

/** A pipe is watched by the event loop. A read on the thread pool could not be called off. */
function streamChannel(stream: Readable): Channel {
  const chunks: AsyncIterator<Uint8Array, undefined> = stream[Symbol.asyncIterator]();
  return {
    read: async () => (await chunks.next()).value,
    close: async () => void stream.destroy(),
  };
}

/** Keeps one read ahead of its consumer. */
function descriptorChannel(descriptor: number, owned: boolean, location: Location): Channel {
  const reader = new ChunkReader(descriptor, location);
  let closed = false;
  const start = (): Promise<Uint8Array | undefined> => {
    const reading = runAsync(reader.read(), () => {
      if (closed) throw new Error('The file was closed');
    });
    reading.catch(ignore);
    return reading;
  };
  let ahead = start();
  return {
    async read() {
      const chunk = await ahead;
      if (chunk) ahead = start();
      return chunk;
    },
    async close() {
      closed = true;
      if (!owned) return;
      // Closing under a pending read would let it read from whichever file gets the number next.
      await ahead.catch(ignore);
      closeSync(descriptor);
    },
  };
}

async function openChannel(location: Location): Promise<Channel> {
  const { path, descriptor } = location;
  if (descriptor === 0) return streamChannel(process.stdin);
  if (descriptor !== undefined && !fstatSync(descriptor).isFIFO())
    return descriptorChannel(descriptor, false, location);
  // Without the flag, opening a pipe waits for its writer, and reading a device for its data.
  const fd = await new Promise<number>((resolve, reject) => {
    open(path, constants.O_RDONLY | constants.O_NONBLOCK, (error, result) =>
      error ? reject(error) : resolve(result),
    );
  });
  try {
    return fstatSync(fd).isFIFO()
      ? streamChannel(new Socket({ fd, writable: false }))
      : descriptorChannel(fd, true, location);
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}

/** The content of a file, decompressed if it is gzip. Unlike a generator's, its `return` does not wait for data. */
export function readChunks(location: Location): AsyncIterableIterator<Uint8Array> {
  let opening: Promise<Channel> | undefined;
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> =>
    (closing ??= opening?.then((channel) => channel.close(), ignore) ?? Promise.resolve());

  async function* generate(): AsyncGenerator<Uint8Array, void> {
    try {
      const channel = await (opening = openChannel(location));
      const gunzip = location.gzip ? new Gunzip(location.name) : undefined;
      for (let chunk = await channel.read(); chunk && !closing; chunk = await channel.read()) {
        if (gunzip) yield* gunzip.push(chunk);
        else yield chunk;
      }
      gunzip?.finish();
    } catch (error) {
      if (!closing) throw error;
    } finally {
      await close();
    }
  }

  const chunks = generate();
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    next: () => chunks.next(),
    async return() {
      const finished = chunks.return();
      await close();
      return finished;
    },
  };
}
