import { TabularError, type TabularErrorCode } from '../errors/tabular-error.js';
import type { InputBuffer } from '../input/input-buffer.js';
import { encoder, tokenAt } from '../text/utf8.js';
import type { Settings } from '../options/settings.js';
import { Byte, countLineBreaks } from '../scan/grammar.js';

/** Work that yields whenever it needs another chunk of input. */
export type Pausable<T> = Generator<void, T, void>;

/** Detection looks at this much of one line, and at nothing after a longer one. */
const MAX_LINE_BYTES = 1 << 20;

/** A physical line, by its offsets in the input buffer. */
export interface Line {
  readonly start: number;
  readonly end: number;
  /** After its line end; after the CR of a CRLF, whose LF may not have arrived. */
  readonly next: number;
  /** It goes on past `end`. */
  readonly isCut: boolean;
}

/** The offset of the first CR or LF from `at`, or else `end`. A loop is much slower within a generator. */
function nextLineBreak(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && bytes[at] !== Byte.LF && bytes[at] !== Byte.CR) at++;
  return at;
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
    while (!input.has(count)) yield;
    return input.view();
  }

  /** The line at `index` among those not consumed, or `undefined` after the last. */
  *line(index: number, maxBytes: number = MAX_LINE_BYTES): Pausable<Line | undefined> {
    const { lines, input } = this;
    while (lines.length <= index) {
      if (lines.at(-1)?.isCut) return undefined;
      const start = yield* this.startAfter(lines.at(-1));
      let bytes = yield* this.bytes(start + 1);
      if (start >= bytes.length) return undefined;
      const cut = start + Math.min(maxBytes, this.settings.limits.recordBytes + 1);
      for (let at = start; ; at++) {
        if (!this.terminator) at = nextLineBreak(bytes, at, Math.min(cut, bytes.length));
        let length: number;
        while ((length = this.lineEndAt(bytes, at)) < 0 && !input.ended) {
          if (input.failure) return undefined;
          bytes = yield* this.bytes(bytes.length + 1);
        }
        if (!length && at < cut) continue;
        lines.push({ start, end: at, next: at + Math.max(length, 0), isCut: !length });
        break;
      }
    }
    return lines[index];
  }

  /** Drops the next line unread. Gives `false` after the last. */
  *skip(): Pausable<boolean> {
    if (!(yield* this.line(0, Infinity))) return false;
    yield* this.consume(1);
    return true;
  }

  /** Drops the first `count` lines, all of which have been found. */
  *consume(count: number): Pausable<void> {
    if (!count) return;
    if (this.lines[count - 1].isCut) {
      const reason = `the line is longer than ${this.settings.limits.recordBytes} bytes; raise limits.recordBytes if that is intended`;
      throw this.error('LIMIT_EXCEEDED', reason, count - 1);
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

  /** The length of the line end at `at`: 0 where there is none, -1 where the bytes end too soon to tell. */
  private lineEndAt(bytes: Uint8Array, at: number): number {
    const { terminator } = this;
    if (at === bytes.length) return -1;
    if (!terminator) return +(bytes[at] === Byte.LF || bytes[at] === Byte.CR);
    return tokenAt(terminator, bytes, at, bytes.length, this.input.ended) * terminator.length;
  }

  private *startAfter(line: Line | undefined): Pausable<number> {
    if (!line) return 0;
    const bytes = yield* this.bytes(line.next + 1);
    return line.next + +(!this.terminator && bytes[line.end] === Byte.CR && bytes[line.next] === Byte.LF);
  }
}
