import { hasDecimalComma } from '../../plan/conventions.js';
import { SAMPLE_BYTES } from '../../plan/sample.js';
import type { Cells } from '../../read/cells.js';
import type { RowJudge } from '../../read/row-judge.js';
import { KERNEL_BYTES } from '../../scan/kernel.js';
import { looseText } from '../../text/utf8.js';
import { Report, type SieveKernel, sieveKernelFor } from './sieve-kernel.js';
import { showsNothingNew } from './trial.js';
import { isDate, markInitials, markPatterns, usualSign, Watch, watchesOf } from './watches.js';

/** Passing fewer bytes than this does not pay for the attempt. */
const SHORT_RUN = 1 << 12;

/** What the sieve has passed, and how much the decoder should take before it is tried again. */
interface Passed {
  readonly records: number;
  readonly windowBytes: number;
}

/**
 * Passes rows without indexing or converting them. Few cells have a sign that could show their column anything, and
 * nearly all of those have the skeleton of an earlier cell: the same characters, with most digits made alike. Once a
 * skeleton is known to leave the conventions as they are, so does each cell that has it. Any row that might be no
 * record, or show something, is left to the decoder.
 */
export class Sieve {
  private readonly kernel: SieveKernel | undefined;
  private readonly token = Symbol();
  /** `undefined` when the conventions may have changed. */
  private watches: readonly number[] | undefined = undefined;
  private records = 0;
  private windowBytes = 1;

  constructor(
    private readonly cells: Cells,
    private readonly judge: RowJudge,
    private readonly headerCells: readonly string[],
  ) {
    const { kernel, engine, settings, conventions } = cells.stream;
    this.kernel =
      engine!.simd && !settings.skipRow && settings.limits.columns > 0 ? sieveKernelFor(kernel!) : undefined;
    const { host } = conventions;
    const changed = (): void => {
      this.watches = undefined;
      host.changed!();
    };
    conventions.host = { ...host, changed };
  }

  /** Consumes what it can of the input that has arrived, between two windows, and up to the offset `end`. */
  pass(end: number): Passed {
    const { kernel, judge } = this;
    const { input, window, engine } = this.cells.stream;
    // Within the sample, even a cell that shows nothing may make its column look ahead.
    const isSettled =
      input.offset + window.size >= SAMPLE_BYTES && (!judge.shape || judge.shape.trailing !== undefined);
    if (!kernel || !isSettled)
      return { records: 0, windowBytes: isSettled ? KERNEL_BYTES : KERNEL_BYTES >> 2 };

    this.records = 0;
    const start = input.offset + window.size;
    const room = (): number => Math.min(input.length, KERNEL_BYTES, engine!.room, end - input.offset) | 0;
    while (engine!.prepare() && this.sift(kernel, room()));
    // Where it keeps stopping, the decoder takes ever more, so that it is never much slower than that alone.
    const isShort = input.offset - start < SHORT_RUN;
    this.windowBytes = isShort ? Math.min(this.windowBytes * 8, KERNEL_BYTES) : 1;
    return { records: this.records, windowBytes: this.windowBytes };
  }

  /** Consumes what it can of the input's next `size` bytes. Gives whether only their end kept it from going on. */
  private sift(sieve: SieveKernel, size: number): boolean {
    const { window, input, settings, engine } = this.cells.stream;
    const { delimiter, quoteEnd, comment, simdLineEnds } = window.grammar;
    const { kernel, run, report } = sieve;
    const watches = this.setUp(sieve);
    if (size <= 0 || watches.length > sieve.watches.length) return false;
    window.bytes = input.view();
    kernel.load(window, size);

    const trusted = run.outline(size, delimiter[0], quoteEnd);
    // A row has at most one field more than it has bytes.
    const maxBytes = Math.min(settings.limits.recordBytes, settings.limits.columns - 1, size);
    const skipsBlank = settings.skipEmptyLines !== false;
    const rowsEnd = run.listRows(trusted, quoteEnd, comment[0] ?? -1, simdLineEnds, maxBytes, skipsBlank);
    const isStopped = trusted < size || !!report[Report.IsStopped];
    const cellsEnd = watches.some(Boolean) ? this.checkCells(sieve, watches, rowsEnd) : rowsEnd;
    if (!cellsEnd) return false;

    const passed = run.passUpTo(cellsEnd);
    this.records += report[Report.Records];
    window.firstLine += report[Report.Lines];
    input.consume(passed);
    if (passed) engine!.fruitless = 0;
    return !isStopped && passed === rowsEnd;
  }

  /** Gives a byte of the first cell that may show something new, or else `end`. */
  private checkCells(sieve: SieveKernel, watches: readonly number[], end: number): number {
    const { window } = this.cells.stream;
    const { kernel, run, report } = sieve;
    const columns = watches.length - 1;
    run.findSigns(end, usualSign(watches), watches.some(isDate));
    const count = run.listCells(
      end,
      columns,
      watches.some((watch) => watch & Watch.EveryCell),
    );
    for (
      let index = 0;
      (index = run.checkCells(index, count, columns, window.grammar.quoteEnd)) < count;
      sieve.admit()
    ) {
      const skeleton = sieve.unknownSkeleton;
      const isHarmless =
        skeleton && this.isHarmless(looseText(skeleton, 0, skeleton.length), report[Report.Column]);
      // A converter that is spread from a built-in one may run a user's code, and that another reader.
      if (!kernel.holds(window)) return 0;
      if (isHarmless && !sieve.isFull) continue;
      if (skeleton) this.watches = undefined;
      return report[Report.CellAt];
    }
    return end;
  }

  private isHarmless(skeleton: string, position: number): boolean {
    const { columns, stream } = this.cells;
    // It may still hold a doubled quote.
    if (skeleton.includes(stream.dialect!.quote ?? '""')) return !/\d/.test(skeleton);
    const column = columns.find((each) => each.position === position);
    return column ? showsNothingNew(skeleton, column, stream.conventions) : !hasDecimalComma(skeleton);
  }

  private setUp(sieve: SieveKernel): readonly number[] {
    const { cells } = this;
    const isWidened = !!cells.placements.anyField && cells.columns.length >= (this.watches?.length ?? 0);
    if (this.watches && sieve.owner === this.token && !isWidened) return this.watches;
    const watches = (this.watches = watchesOf(cells, this.judge.hasUnreadColumns));
    sieve.owner = this.token;
    sieve.forget();
    sieve.watches.set(watches.slice(0, sieve.watches.length));
    markPatterns(sieve.patterns, watches);
    markInitials(sieve.initials, this.headerCells, cells.stream.window.grammar);
    return watches;
  }
}
