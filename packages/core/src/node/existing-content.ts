import { fstatSync, readSync } from 'node:fs';
import { TabularError } from '../errors/tabular-error.js';
import type { ExistingContent } from '../output/sink.js';
import { Gunzip } from './gunzip.js';
import type { Location } from './location.js';
import { readChunksSync } from './read-sync.js';

const HEAD = 1024 * 1024;
const TAIL = 64;

/** What an append has to know of a file. */
export interface Survey {
  /** The two ends of its content, if it has any. */
  readonly existing: ExistingContent | undefined;
  /** The zeros after the last gzip member. */
  readonly padding: number;
}

/** Reads a file that was just opened. Gzip is read to its end, so a broken file is not added to. */
export function surveyFile(location: Location, descriptor: number): Survey {
  const gunzip = location.gzip ? new Gunzip(location.name) : undefined;
  const head: Uint8Array[] = [];
  let length = 0;
  let tail: Uint8Array = new Uint8Array(0);
  for (const chunk of readChunksSync({ ...location, descriptor }, gunzip)) {
    if (length < HEAD) head.push(chunk);
    length += chunk.length;
    tail = Buffer.concat([tail, chunk.subarray(-TAIL)]).subarray(-TAIL);
    if (length > HEAD && !gunzip) {
      tail = readTail(descriptor);
      break;
    }
  }
  if (gunzip?.hasGap) {
    const reason =
      'zeros stand between its gzip members, and gzip would not see an append; read the file and write it anew first';
    throw new TabularError('INVALID_GZIP', reason, { source: location.name });
  }
  const ends = {
    head: new Uint8Array(Buffer.concat(head, Math.min(length, HEAD))),
    tail: new Uint8Array(tail),
    whole: length > HEAD ? () => readChunksSync(location) : undefined,
  };
  return { existing: length > 0 ? ends : undefined, padding: gunzip?.padding ?? 0 };
}

function readTail(descriptor: number): Uint8Array {
  const tail = new Uint8Array(TAIL);
  return tail.subarray(0, readSync(descriptor, tail, 0, TAIL, fstatSync(descriptor).size - TAIL));
}
