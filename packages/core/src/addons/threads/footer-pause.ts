// A reader holds the last lines back in case they are the footer, so under `skipFooter` it never stands between rows.
import { readSync } from 'node:fs';
import { Footer } from '../../input/footer.js';
import type { InputBuffer } from '../../input/input-buffer.js';
import type { Settings } from '../../options/settings.js';

/** The most bytes in which a footer is looked for. */
const LONGEST_TAIL = 1 << 22;

/** A byte that the footer surely lies beyond, or 0 where none is found. */
export function byteBeforeFooter(descriptor: number, size: number, settings: Settings): number {
  // A footer also bounds the length of the lines that it holds back, which pausing it must not change.
  if (settings.limits.recordBytes < LONGEST_TAIL) return 0;
  for (let length = 64; length <= Math.min(size, LONGEST_TAIL); length *= 4) {
    const tail = new Uint8Array(length);
    readSync(descriptor, tail, 0, length, size - length);
    const heldFor = (skipFooter: number): number =>
      new Footer({ ...settings, skipFooter }).advance(tail, 0, true);
    // The tail starts within a line, and the file may end in marks that are no line.
    if (heldFor(settings.skipFooter! + 2) > heldFor(settings.skipFooter! + 1)) return size - length;
  }
  return 0;
}

/** Lets all lines through, until what it gives is called. That must be at or before `byteBeforeFooter`. */
export function pauseFooter(input: InputBuffer, settings: Settings): () => void {
  input.footer = undefined;
  input.held = 0;
  return () => void (input.footer = new Footer(settings, input.offset + input.length));
}
