import { fstatSync } from 'node:fs';
import { TabularError } from '../errors/tabular-error.js';

/**
 * Refuses the end of a file, met at `position`, if bytes that it had when it was opened have been cut off unread. The
 * files that the kernel makes up also end before their size, but keep it.
 */
export function refuseCutShort(
  descriptor: number,
  position: number,
  openedSize: number,
  source: string,
): void {
  if (position < openedSize && fstatSync(descriptor).size < openedSize) {
    const reason = `the file was cut short while it was read, after ${position} of its ${openedSize} bytes; read it again`;
    throw new TabularError('INVALID_SOURCE', reason, { source });
  }
}
