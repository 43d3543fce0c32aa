import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { ExistingContent } from '../output/sink.js';
import type { Location } from './location.js';
import { readChunksSync } from './read-sync.js';

const HEAD = 1024 * 1024;
const TAIL = 64;

/** The two ends of a file's content, if it has any. Gzip is read to its end, so a broken file is not added to. */
export function existingContent(location: Location): ExistingContent | undefined {
  const head: Uint8Array[] = [];
  let length = 0;
  let tail: Uint8Array = new Uint8Array(0);
  for (const chunk of readChunksSync(location)) {
    if (length < HEAD) head.push(chunk);
    length += chunk.length;
    tail = Buffer.concat([tail, chunk.subarray(-TAIL)]).subarray(-TAIL);
    if (length > HEAD && !location.gzip) {
      tail = readTail(location.path);
      break;
    }
  }
  if (length === 0) return undefined;
  return { head: new Uint8Array(Buffer.concat(head, Math.min(length, HEAD))), tail: new Uint8Array(tail) };
}

function readTail(path: string): Uint8Array {
  const descriptor = openSync(path, 'r');
  try {
    const tail = new Uint8Array(TAIL);
    return tail.subarray(0, readSync(descriptor, tail, 0, TAIL, fstatSync(descriptor).size - TAIL));
  } finally {
    closeSync(descriptor);
  }
}
