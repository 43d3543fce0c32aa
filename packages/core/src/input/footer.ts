import { TabularError } from '../errors/tabular-error.js';
import type { Settings } from '../options/settings.js';
import { encoder, tokenAt } from '../text/utf8.js';

/**
 * Follows the last `skipFooter` lines with content, by their offsets in the input. They are held back before anything
 * scans them, so their quotes and their encoding do not matter. Delimiters, quotes and comments are no content.
 */
export class Footer {
  private readonly starts: number[] = [];
  private readonly terminator: Uint8Array;
  private readonly comment: Uint8Array;
  private readonly blanks: Uint8Array;
  private lineStart: number;
  /** Whether the line has been found to have content, or to be a comment. */
  private isJudged = false;

  /** `at` is the offset of the first byte that it will see. */
  constructor(
    private readonly settings: Settings,
    private at: number = 0,
  ) {
    this.lineStart = at;
    this.terminator = encoder.encode(settings.lineTerminator);
    this.comment = encoder.encode(settings.comment);
    this.blanks = encoder.encode(
      ` \t\r\n${settings.delimiter ?? ',;|'}${settings.quote === null ? '' : (settings.quote ?? '"')}`,
    );
  }

  /** Looks through what is new in `bytes`, which start at `offset`. Gives how many at their end may be the footer. */
  advance(bytes: Uint8Array, offset: number, final: boolean): number {
    const { starts, terminator, settings } = this;
    const { length } = bytes;
    let at = this.at - offset;
    while (at < length) {
      const byte = bytes[at];
      const ends = terminator.length
        ? tokenAt(terminator, bytes, at, length, final)
        : +(byte === 10 || byte === 13);
      const isFirst = !ends && at + offset === this.lineStart;
      const comments = isFirst ? tokenAt(this.comment, bytes, at, length, final) : 0;
      if (ends < 0 || comments < 0) break;
      if (ends) {
        this.lineStart = offset + (at += terminator.length || 1);
        this.isJudged = false;
        continue;
      }
      if (!this.isJudged && !comments && !this.blanks.includes(byte)) {
        if (starts.push(this.lineStart) > settings.skipFooter!) starts.shift();
        this.isJudged = true;
      }
      this.isJudged ||= comments > 0;
      at++;
    }
    this.at = offset + at;
    const held = offset + length - (starts[0] ?? this.lineStart);
    if (held <= settings.limits.recordBytes * (settings.skipFooter! + 1)) return held;
    const reason =
      'the last lines are too long to hold back for skipFooter; raise limits.recordBytes if that is intended';
    throw new TabularError('LIMIT_EXCEEDED', reason);
  }
}
