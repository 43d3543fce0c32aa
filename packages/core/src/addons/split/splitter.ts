import type { TabularWarning } from '../../options/options.js';
import type { Settings } from '../../options/settings.js';
import { SAMPLE_REACH } from '../../plan/look-ahead.js';
import type { ReadBinding, ReadingHandler } from '../../read/binding.js';
import { plainCopy } from '../../read/checkpoint.js';
import { PAUSED, RecordDecoder } from '../../read/record-decoder.js';
import type { Resumption } from '../../read/resumption.js';
import { type Landmark, Landmarks } from './landmarks.js';
import { Sieve } from './sieve.js';

/** The most bytes of a part by which it is known again. */
const ANCHOR_BYTES = 1 << 14;
/** What the scanner may look at after a quote that turns out not to close its field: a delimiter or a line end. */
const TOKEN_BYTES = 256;

/** Where a part starts. */
export interface Cut {
  readonly resume: Resumption;
  readonly record: number;
  readonly landmark: Landmark;
  /** How much of the source had been taken, all of which may have been looked at. */
  readonly sourceBytes: number;
  /** The offset up to which reading the part looks at the input, where that may be past its last row. */
  reach: number;
}

/**
 * A decoder that skips every record, and so decides all that a reading would, and takes a checkpoint now and then. No
 * boundary is guessed. That alone is correct, and is the reference for the `Sieve`, which passes most rows in bulk.
 */
export class Splitter extends RecordDecoder<unknown> {
  readonly cuts: Cut[] = [];
  /** Those of the lines above the first record. */
  headWarnings: readonly TabularWarning[] = [];
  private readonly landmarks: Landmarks;
  private sieve: Sieve | undefined = undefined;
  private nextCut = 0;

  constructor(
    handler: ReadingHandler<unknown>,
    binding: ReadBinding<unknown>,
    settings: Settings,
    private readonly partBytes: number,
  ) {
    super(handler, binding, settings);
    this.landmarks = new Landmarks(this.stream.input, partBytes);
  }

  protected override get isSkipping(): boolean {
    return true;
  }

  protected override advance(): boolean {
    const { engine, input } = this.stream;
    if (this.cuts.length) {
      const sieve = (this.sieve ??= new Sieve(this.cells, this.judge, this.headerRow?.cells ?? []));
      const { records, windowBytes } = sieve.pass(this.nextCut);
      this.skipped += records;
      if (records) this.onWindow?.();
      // The window of a cut holds its anchor.
      engine!.windowBytes =
        this.nextCut - input.offset < ANCHOR_BYTES ? Math.max(windowBytes, ANCHOR_BYTES) : windowBytes;
    }
    return super.advance();
  }

  protected override takeRow(): typeof PAUSED {
    const { row } = this;
    const { input, window, lookAhead } = this.stream;
    if (input.offset + window.rowStart(row) >= this.nextCut) this.cut();

    const cut = this.cuts.at(-1)!;
    const { asked } = lookAhead;
    const after = window.faults?.get(row)?.after;
    super.takeRow();
    if (lookAhead.asked > asked) cut.reach = Math.max(cut.reach, SAMPLE_REACH);
    if (after !== undefined) cut.reach = Math.max(cut.reach, input.offset + after + TOKEN_BYTES);
    return PAUSED;
  }

  /** The first row of the window that starts at or after an offset, or else the number of its rows. */
  private rowAt(offset: number): number {
    const { input, window } = this.stream;
    let [low, high] = [this.row, window.rowCount];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (input.offset + window.rowStart(middle) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private cut(): void {
    const { stream, row, cuts, cells } = this;
    const { input, window } = stream;
    const isFirst = !cuts.length;
    const start = window.rowStart(row);
    this.nextCut = input.offset + start + this.partBytes;
    if (isFirst) this.headWarnings = [...stream.warnings];

    // The first anchor takes in the header.
    const from = isFirst ? 0 : start;
    const place = stream.placeOf(
      row,
      from,
      Math.min(window.rowStart(this.rowAt(this.nextCut)), from + ANCHOR_BYTES),
    );
    const resume = plainCopy(this.resumption(place));
    // A handler that reads field by field is not run, so what its cells show is not known.
    if (!isFirst && !cells.columns.length && !cells.placements.anyField)
      Object.assign(resume.conventions, { columns: [], isBlind: true });
    cuts.push({
      resume,
      record: this.counted + 1,
      landmark: this.landmarks.before(input.offset + from),
      sourceBytes: this.landmarks.sourceBytes,
      reach: 0,
    });
  }
}
