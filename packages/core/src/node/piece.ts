import { fstatSync, lstatSync, readFileSync, readSync } from 'node:fs';

/** The bytes of one write to the end of a file, and where they start. They are whole records, or a gzip member. */
export interface Piece {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

const NOTE_HEAD = 16;

/** Spells a piece for the note that is kept of it while it is written. Whatever follows in the note is ignored. */
export function noteOf({ offset, bytes }: Piece): Uint8Array {
  const head = Buffer.alloc(NOTE_HEAD);
  head.writeDoubleLE(offset, 0);
  head.writeDoubleLE(bytes.length, 8);
  return Buffer.concat([head, bytes]);
}

/** Whether a file ends with the piece, or with a first part of it, so that cutting it off takes nobody else's bytes. */
export function endsWithin(descriptor: number, { offset, bytes }: Piece): boolean {
  const length = fstatSync(descriptor).size - offset;
  if (!(length >= 0 && length <= bytes.length)) return false;
  const found = Buffer.alloc(length);
  return readSync(descriptor, found, 0, length, offset) === length && found.equals(bytes.subarray(0, length));
}

/** Where the piece in a note starts, if the file ends with only a part of it. A kill can do that to a single write. */
export function tornOffset(descriptor: number, notePath: string): number | undefined {
  const file = fstatSync(descriptor);
  const stats = lstatSync(notePath, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size < NOTE_HEAD) return undefined;
  // In a shared folder anyone can leave a note. It counts if its author could have written to the file.
  if (![file.uid, 0, process.geteuid?.()].includes(stats.uid) && !(file.mode & 0o022)) return undefined;

  const note = readFileSync(notePath);
  const offset = note.readDoubleLE(0);
  const length = note.readDoubleLE(8);
  const isPartial = file.size > offset && file.size < offset + length;
  const bytes = note.subarray(NOTE_HEAD, NOTE_HEAD + length);
  return isPartial && endsWithin(descriptor, { offset, bytes }) ? offset : undefined;
}
