import { TabularError, type TabularErrorCode } from '../errors/tabular-error.js';
import type { InputBuffer } from '../input/input-buffer.js';
import { encoder } from '../text/utf8.js';
import type { Settings } from '../options/settings.js';
import { Byte, countLineBreaks, tokenAt } from '../scan/grammar.js';

/** Work that yields whenever it needs another chunk of input. */
export type Pausable<T> = Generator<void, T, void>;

/** A physical line, by its offsets in the input buffer. */
export interface Line {
  readonly start: number;
  readonly end: number;
  /** After its line end; after the CR of a CRLF, whose LF may not have arrived. */
  readonly next: number;
}

/** Finds the physical lines at the start of the input, asking for no more of it than each one takes. */
export class LineCursor {
  /** The number of the first line that is not consumed. */
  firstLine = 1;
  /** How many more times detection may follow a record onto another line. Each time scans it again from its start. */
  continuations = 1024;
  private lines: Line[] = [];
  private readonly terminator: Uint8Array | undefined;

  constructor(
    readonly input: InputBuffer,
    private readonly settings: Settings,
    private readonly sourceName: () => string | undefined,
  ) {
    this.terminator = settings.lineTerminator ? encoder.encode(settings.lineTerminator) : undefined;
  }

  /** Waits for `count` bytes, and gives all there are. */
  *bytes(count: number): Pausable<Uint8Array> {
    const { input } = this;
    while (input.length < count && !input.ended) if (!input.fill()) yield;
    return input.view();
  }

  /** The line at `index` among those not consumed, or `undefined` after the last. */
  *line(index: number): Pausable<Line | undefined> {
    const { lines, terminator } = this;
    while (lines.length <= index) {
      const start = yield* this.startAfter(lines.at(-1));
      let bytes = yield* this.bytes(start + 1);
      if (start >= bytes.length) return undefined;
      // A line past the limit is cut short here, and refused by the scanner or by `consume`.
      const cut = start + this.settings.limits.recordBytes + 1;
      for (let at = start; ;) {
        const atEnd = at === bytes.length;
        const ends = atEnd
          ? -1
          : terminator
            ? tokenAt(terminator, bytes, at, bytes.length, this.input.ended)
            : +(bytes[at] === Byte.LF || bytes[at] === Byte.CR);
        if (ends > 0 || at === cut || (atEnd && this.input.ended)) {
          lines.push({ start, end: at, next: ends > 0 ? at + (terminator?.length ?? 1) : at });
          break;
        }
        if (ends < 0) bytes = yield* this.bytes(bytes.length + 1);
        else at++;
      }
    }
    return lines[index];
  }

  /** Drops the first `count` lines, all of which have been found. */
  *consume(count: number): Pausable<void> {
    if (!count) return;
    const { recordBytes } = this.settings.limits;
    const long = this.lines.findIndex(({ start, end }) => end - start > recordBytes);
    if (long >= 0 && long < count) {
      const reason = `the line is longer than ${recordBytes} bytes; raise limits.recordBytes if that is intended`;
      throw this.error('LIMIT_EXCEEDED', reason, long);
    }
    const { input, terminator } = this;
    const size = yield* this.startAfter(this.lines[count - 1]);
    // As in the scanner: every line break counts, and so does a terminator that holds none.
    if (terminator) this.firstLine += countLineBreaks(input.view(), 0, size);
    if (!terminator || !countLineBreaks(terminator, 0, terminator.length)) this.firstLine += count;
    input.consume(size);
    input.compact();
    this.lines = [];
  }

  /** An error on the line at `index` among those not consumed. */
  error(code: TabularErrorCode, reason: string, index: number): TabularError {
    return new TabularError(code, reason, { source: this.sourceName(), line: this.firstLine + index });
  }

  private *startAfter(line: Line | undefined): Pausable<number> {
    if (!line) return 0;
    const bytes = yield* this.bytes(line.next + 1);
    return line.next + +(!this.terminator && bytes[line.end] === Byte.CR && bytes[line.next] === Byte.LF);
  }
}
