import { hasDecimalComma } from '../../plan/conventions.js';
import { SAMPLE_BYTES } from '../../plan/sample.js';
import type { Cells } from '../../read/cells.js';
import type { RowJudge } from '../../read/row-judge.js';
import { looseText } from '../../text/utf8.js';
import { Report, type SieveKernel, sieveKernelFor } from './sieve-kernel.js';
import { showsNothingNew } from './trial.js';
import { markInitials, type Watches, watchesOf } from './watches.js';

/** The most rows that are left to the decoder untried, after the sieve has stopped again and again. */
const LONGEST_REST = 1024;
/** A run of fewer rows does not pay for setting the sieve up again. */
const SHORT_RUN = 4;

/**
 * Passes rows without converting them. Nearly every cell has the skeleton of an earlier one: the same characters, with
 * most digits made alike. Once a skeleton is known to leave the conventions as they are, so does each cell that has it.
 * Any row that might be no record, or show something, is left to the decoder.
 */
export class Sieve {
  /** How many records the last `pass` passed. */
  records = 0;
  private readonly kernel: SieveKernel | undefined;
  private readonly token = Symbol();
  /** `undefined` when the conventions may have changed. */
  private watches: Watches | undefined = undefined;
  private watchedCount = 0;
  private rest = 0;
  private nextRest = 0;

  constructor(
    private readonly cells: Cells,
    private readonly judge: RowJudge,
    private readonly headerCells: readonly string[],
  ) {
    const { kernel, settings, conventions } = cells.stream;
    const seesCells =
      !settings.skipRow &&
      !(
        settings.transformCell &&
        (cells.placements.anyField || cells.columns.some((column) => column.hasConventions))
      );
    this.kernel = kernel && seesCells ? sieveKernelFor(kernel) : undefined;
    const { host } = conventions;
    const changed = (): void => {
      this.watches = undefined;
      host.changed!();
    };
    conventions.host = { ...host, changed };
  }

  /** Gives the first row from `row` on that it did not pass, at most `endRow`. */
  pass(row: number, endRow: number): number {
    const { kernel, judge } = this;
    const { window, input } = this.cells.stream;
    this.records = 0;
    // Within the sample, even a cell that shows nothing may make its column look ahead.
    const isSettled =
      input.offset + window.rowStart(row) >= SAMPLE_BYTES &&
      (!judge.shape || judge.shape.trailing !== undefined);
    if (!isSettled || !kernel?.kernel.holds(window) || this.rest-- > 0) return row;

    const stop = this.sift(kernel, row, endRow);
    const isShort = stop < endRow && stop - row < SHORT_RUN;
    this.nextRest = isShort ? Math.min(this.nextRest * 2 + 1, LONGEST_REST) : 0;
    // The row at which it stopped is the decoder's in any case.
    this.rest = stop < endRow ? (this.nextRest >> 2) + +(stop > row) : 0;
    return stop;
  }

  private sift(kernel: SieveKernel, row: number, endRow: number): number {
    const { window, settings } = this.cells.stream;
    const { tags, beyond } = this.setUp(kernel);
    if (tags.length > kernel.watches.length) return row;
    const isResolved = window.escapedCount > 0 && (!window.undecoded || !window.grammar.simdLineEnds);
    const source = (isResolved ? kernel.kernel.cooked : kernel.kernel.input).byteOffset;
    const skipsBlank = settings.skipEmptyLines !== false;
    for (;;) {
      row = kernel.run.sift(row, endRow, source, this.watchedCount, tags.length, beyond, skipsBlank);
      this.records += kernel.report[Report.Records];
      const skeleton = kernel.unknownSkeleton;
      if (!skeleton) return row;
      if (!this.isHarmless(looseText(skeleton, 0, skeleton.length), kernel.report[Report.Column])) break;
      // A converter that is spread from a built-in one may run a user's code, and that another reader.
      if (!kernel.kernel.holds(window)) return row;
      kernel.admit();
    }
    this.watches = undefined;
    return row;
  }

  private isHarmless(skeleton: string, position: number): boolean {
    const { columns, stream } = this.cells;
    // It may still hold a doubled quote.
    if (skeleton.includes(stream.dialect!.quote ?? '""')) return !/\d/.test(skeleton);
    const column = columns.find((each) => each.position === position);
    return column ? showsNothingNew(skeleton, column, stream.conventions) : !hasDecimalComma(skeleton);
  }

  private setUp(kernel: SieveKernel): Watches {
    const { cells } = this;
    const isWidened = !!cells.placements.anyField && cells.columns.length > (this.watches?.tags.length ?? 0);
    if (this.watches && kernel.owner === this.token && !isWidened) return this.watches;
    const watches = (this.watches = watchesOf(cells, this.judge.hasUnreadColumns));
    kernel.owner = this.token;
    kernel.forget();
    markInitials(kernel.initials, this.headerCells);
    this.watchedCount = 0;
    watches.tags.slice(0, kernel.watches.length).forEach((tag, position) => {
      kernel.watches[position] = tag;
      if (tag) kernel.watched[this.watchedCount++] = position;
    });
    return watches;
  }
}
