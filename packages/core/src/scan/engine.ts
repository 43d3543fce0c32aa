import type { InputBuffer } from '../input/input-buffer.js';
import type { Limits } from '../options/settings.js';
import { Byte } from './grammar.js';
import { type Kernel, KERNEL_BYTES } from './kernel.js';
import { scanPlain } from './plain-scanner.js';
import { ScalarScanner } from './scalar-scanner.js';
import { decodeWindow } from './window-text.js';
import type { Window } from './window.js';

/** An unfinished record shorter than this is scanned afresh, by SIMD, when more of it has come. */
const RESUME_FROM = 512;

/** Cuts buffered input into windows of whole records. It does no I/O, and knows nothing of headers or types. */
export class Engine {
  /** Whether the SIMD scanner is in use. */
  readonly simd: boolean;
  /** The last byte that was scanned is a CR, whose LF may follow. */
  afterCr = false;
  /** The offset at which records stop, although input goes on. */
  stop: number | undefined = undefined;
  /** The most bytes in a window of more than one record. */
  windowBytes: number = KERNEL_BYTES;
  /** How many bytes are known to hold no whole record. */
  fruitless = 0;
  private readonly scalar: ScalarScanner;
  private resuming = false;

  constructor(
    private readonly input: InputBuffer,
    private readonly window: Window,
    private readonly limits: Limits,
    private readonly kernel: Kernel | undefined,
  ) {
    this.scalar = new ScalarScanner(window.grammar, limits);
    this.simd = !!kernel && window.grammar.simdLineEnds > 0;
  }

  /** How many bytes there are from the window's start up to `stop`. */
  get room(): number {
    return (this.stop ?? Infinity) - this.input.offset;
  }

  /** Replaces the window with the next. Gives `false` when that takes more input, or the input has ended. */
  advance(): boolean {
    const { input } = this;
    do {
      this.prepare();
      if (this.room <= 0) return false;
      if (input.length > (input.ended ? 0 : this.fruitless) && this.scan()) return true;
    } while (input.fill());
    return false;
  }

  /** Leaves the window, and brings in what has arrived of the next. Gives whether that is still to be scanned from its start. */
  prepare(): boolean {
    const { input, window } = this;
    if (!this.resuming) {
      input.consume(window.size);
      window.firstLine += window.lineCount;
      window.clear();
    }
    input.compact();
    while (input.length < KERNEL_BYTES && input.fill(KERNEL_BYTES - input.length));
    if (this.afterCr && input.length) {
      this.afterCr = false;
      if (input.view()[0] === Byte.LF) input.consume(1);
    }
    return !this.resuming;
  }

  private scan(): boolean {
    const { input, window, scalar, kernel } = this;
    const bytes = (window.bytes = input.view());
    const limit = Math.min(bytes.length, this.windowBytes, this.room) | 0;
    const resumed = this.resuming;
    let size = 0;
    let unfinished = false;

    if (resumed) {
      size = scalar.resume(window, bytes.length, input.ended);
      unfinished = size < 0;
    } else {
      kernel?.load(window, limit);
    }
    while (!resumed && size < limit) {
      if (window.grammar.simdLineEnds) {
        const result = kernel ? this.scanSimd(size, limit) : scanPlain(window, size, limit, this.limits);
        size = result < 0 ? ~result : result;
        unfinished = result >= 0 && size > 0 && !(input.ended && limit === bytes.length);
        if (unfinished || size === limit) break;
      }
      // Only a window's first record may run past the limit.
      const end = size ? limit : bytes.length;
      const next = scalar.scan(window, size, end, input.ended && end === bytes.length);
      unfinished = next < 0;
      if (unfinished && size) scalar.abandon(window);
      // A record past a limit takes no bytes: reading stops there.
      if (unfinished || next === size) break;
      size = next;
    }

    this.resuming = !window.rowCount && scalar.position >= RESUME_FROM;
    if (!window.rowCount) {
      if (!this.resuming) window.clear();
      this.fruitless = bytes.length;
      return false;
    }
    this.fruitless = unfinished && limit === bytes.length ? limit - size : 0;
    this.afterCr = size === bytes.length && bytes[size - 1] === Byte.CR && !window.grammar.terminator.length;
    window.size = size;
    window.setNextRow(window.fieldCount, size, 0);
    if (kernel?.holds(window) && (resumed || size > limit)) kernel.evict();
    decodeWindow(window, kernel?.holds(window) ? kernel : undefined);
    return true;
  }

  private scanSimd(from: number, limit: number): number {
    const { window, limits } = this;
    const { delimiter, quoteEnd, comment, simdLineEnds } = window.grammar;
    const { progress, run } = this.kernel!;
    progress[0] = window.fieldCount;
    progress[1] = window.rowCount;
    progress[2] = window.lineCount;
    progress[3] = window.escapedCount;
    const result = run.scan(
      from,
      limit,
      delimiter[0],
      quoteEnd,
      comment.length ? comment[0] : -1,
      simdLineEnds,
      Math.min(limits.recordBytes, limit),
      Math.min(limits.columns, limit),
    );
    window.fieldCount = progress[0];
    window.rowCount = progress[1];
    window.lineCount = progress[2];
    window.escapedCount = progress[3];
    return result;
  }
}
