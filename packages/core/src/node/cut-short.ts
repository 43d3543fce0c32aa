import { fstatSync } from 'node:fs';
import { TabularError } from '../errors/tabular-error.js';
import { hasOpenAppend } from './append-lock.js';
import type { Location } from './location.js';

/** Tells the true end of a file from one that a cut has made while it was read. */
export class CutWatch {
  /** Whether `size` may count bytes of an append that had not ended. */
  private wasAppending: boolean | undefined = undefined;

  /** `size` is the most that the file is known to have had, or 0 where it is no plain file. */
  constructor(
    private readonly descriptor: number,
    private readonly location: Location,
    private size: number,
  ) {}

  /** Call it after each whole chunk, so that a small file is spared the look. A file that has grown may be cut short too. */
  reach(position: number): void {
    if (!this.size || (this.wasAppending !== undefined && position < this.size)) return;
    this.size = Math.max(this.size, fstatSync(this.descriptor).size);
    this.wasAppending = hasOpenAppend(this.descriptor, this.location.path);
  }

  /**
   * Refuses the end if known bytes were cut off unread. The files that the kernel makes up also end before their size, but
   * keep it. An append that fails takes its bytes back, so after one the file need only keep those that were read.
   */
  endAt(position: number): void {
    const { size } = this;
    if (position >= size || fstatSync(this.descriptor).size >= (this.wasAppending ? position : size)) return;
    const reason = `the file was cut short while it was read, after ${position} of its ${size} bytes; read it again`;
    throw new TabularError('INVALID_SOURCE', reason, { source: this.location.name });
  }
}
