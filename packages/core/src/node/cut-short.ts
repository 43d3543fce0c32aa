import { fstatSync } from 'node:fs';
import { TabularError } from '../errors/tabular-error.js';

/**
 * Refuses the end of a file, met at `position`, if bytes that it is known to have had were cut off unread. The files that
 * the kernel makes up also end before their size, but keep it.
 *
 * An append that fails takes its bytes back. So where one `wasAppending`, the file need only keep those that were read.
 */
export function refuseCutShort(
  descriptor: number,
  position: number,
  knownSize: number,
  source: string,
  wasAppending = false,
): void {
  if (position < knownSize && fstatSync(descriptor).size < (wasAppending ? position : knownSize)) {
    const reason = `the file was cut short while it was read, after ${position} of its ${knownSize} bytes; read it again`;
    throw new TabularError('INVALID_SOURCE', reason, { source });
  }
}
