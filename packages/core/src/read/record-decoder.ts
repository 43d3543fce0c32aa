import { TabularError } from '../errors/tabular-error.js';
import { otherPart } from '../options/part.js';
import type { Settings } from '../options/settings.js';
import { SAMPLE_REACH } from '../plan/look-ahead.js';
import { copyOf } from '../plan/plan.js';
import { RowFlag } from '../scan/window.js';
import type { BoundReader, ReadBinding, ReadingHandler, Refinement } from './binding.js';
import { Cells } from './cells.js';
import { type HeaderRow, headerOf, readHeaderRow } from './header.js';
import type { Place, Resumption, Standing } from './resumption.js';
import { thrownErrors } from './row-errors.js';
import { RowJudge } from './row-judge.js';
import { RowStream } from './row-stream.js';
import { POSTPONED } from './row-values.js';

/** What `RecordDecoder.next` gives when it has no record: it needs input, awaits `pending`, or is `done`. */
export const PAUSED: unique symbol = /* @__PURE__ */ Symbol();

/**
 * Turns buffered input into records, one at a time. It does no I/O. `row` moves on, and a row is counted, only once
 * its class is known: no record at all, skipped, refused or delivered.
 */
export class RecordDecoder<T> {
  readonly stream: RowStream;
  headers: readonly string[] | undefined = undefined;
  done = false;
  /** A validator's answer, which must be awaited before the next call. */
  pending: Promise<void> | undefined = undefined;
  delivered = 0;
  errorCount = 0;
  /** While set, it pauses once the columns are bound. */
  stopAtHeader = false;
  /** Called before each window. */
  onWindow: (() => void) | undefined = undefined;

  // Columns read runs of plain records themselves, and move these three on as `readPlainRecord` does.
  cells!: Cells;
  /** The next record in the window. */
  row = 0;
  /** The records from `row` up to this one have the right shape and filled slots, and need only be read. */
  plainEnd = 0;
  /** Asked before the record at `row` is made. Any answer is given in its place, and leaves the row to the one who answered. */
  offerRun: (() => unknown) | undefined = undefined;

  judge!: RowJudge;
  read!: (cells: Cells) => T;
  private bound: BoundReader<T> | undefined = undefined;
  protected headerRow: HeaderRow | undefined = undefined;
  /** Where it stood when it stopped, after which the window is gone. */
  private lastPlace: Place | undefined = undefined;
  /** How many records `skip` had passed over before this part. */
  private readonly skippedBefore: number;
  protected skipped = 0;
  private refused = 0;
  /** The errors of the row at `row` are with the caller. */
  private isReporting = false;
  private verdict: Refinement<T> | undefined = undefined;

  constructor(
    readonly handler: ReadingHandler<T>,
    private readonly binding: ReadBinding<T>,
    private readonly settings: Settings,
  ) {
    this.stream = new RowStream(settings, binding, !handler.takesAnyPart);
    const { resumed } = this.stream;
    if (resumed && !resumed.header !== !binding.header) throw otherPart('with another option header');
    this.skippedBefore = resumed?.skip && resumed.skip[0] === settings.skip ? resumed.skip[1] : 0;
  }

  get isBound(): boolean {
    return !!this.bound;
  }

  /** The line of the last record, while it is in the window. */
  get line(): number | undefined {
    return this.row && !this.done ? this.stream.window.line(this.row - 1) : undefined;
  }

  get hasPlainRecord(): boolean {
    return this.row < this.plainEnd;
  }

  /** Reads such a record. What it throws must be given to `recover`. */
  readPlainRecord(): T {
    const { cells } = this;
    cells.row = this.row;
    cells.base += cells.width;
    const record = this.read(cells);
    this.row++;
    this.delivered++;
    return record;
  }

  next(): T | typeof PAUSED {
    if (this.hasPlainRecord) {
      try {
        return this.readPlainRecord();
      } catch (thrown) {
        this.recover(thrown);
      }
    }
    return this.nextWithCare();
  }

  /** Adds the records that have arrived to `records`, until that has `size`. */
  gather(records: T[], size: number): void {
    while (records.length < size) {
      try {
        while (this.row < this.plainEnd && records.length < size) records.push(this.readPlainRecord());
      } catch (thrown) {
        this.recover(thrown);
      }
      const record = records.length < size ? this.nextWithCare() : PAUSED;
      if (record === PAUSED) return;
      records.push(record);
    }
  }

  /** Makes the next call take the careful path. */
  interrupt(): void {
    this.plainEnd = 0;
  }

  /** All that another decoder needs to go on from `row`, once the columns are bound. */
  resumption(place: Place = this.lastPlace ?? this.stream.placeOf(this.row)): Resumption {
    const { plan, unrefuted } = this.stream.conventions;
    const { shape } = this.judge;
    const { skip } = this.settings;
    return {
      place,
      stop: this.stream.resumed?.stop,
      dialect: plan.layout.dialect,
      header: this.headerRow,
      shape: shape && { trailing: shape.trailing, lacksName: shape.lacksName, firstCell: shape.firstCell },
      conventions: copyOf((this.isReporting && unrefuted) || plan.conventions),
      skip: skip ? [skip, Math.min(skip, this.skippedBefore + this.skipped)] : undefined,
    };
  }

  standing(): Standing {
    return { record: this.counted + 1, resume: this.bound && this.resumption() };
  }

  stop(): void {
    if (this.bound && !this.settings.isCollecting) this.lastPlace ??= this.stream.placeOf(this.row);
    this.done = true;
    this.interrupt();
    this.stream.release();
  }

  /** Deals with what a handler threw for the record at `row`. */
  recover(thrown: unknown): void {
    const errors = thrownErrors(thrown, this.cells, this.handler.name);
    this.interrupt();
    if (thrown === POSTPONED) this.stream.conventions.isWaiting = false;
    else this.refuse(errors);
  }

  /** How many rows have been counted as records, good or bad. */
  get counted(): number {
    return this.stream.recordsBefore + this.skipped + this.refused + this.delivered;
  }

  protected get isSkipping(): boolean {
    return this.skippedBefore + this.skipped < (this.settings.skip ?? 0);
  }

  /** How many more records `take` allows. After `skip`, which counts bad records, they count too, so pages fit together. */
  private get room(): number {
    const { skip, take = Infinity } = this.settings;
    return take - this.delivered - (skip === undefined ? 0 : this.refused);
  }

  private nextWithCare(): T | typeof PAUSED {
    const { stream } = this;
    for (;;) {
      this.plainEnd = 0;
      if (this.done || this.pending || (this.stopAtHeader && this.bound)) return PAUSED;
      this.settings.signal?.throwIfAborted();
      if (this.bound && this.room <= 0 && !this.bound.notice) return this.finish();
      if (stream.lookAhead.isAwaited) return PAUSED;

      if (this.row >= stream.window.rowCount) {
        this.row = 0;
        const hasRows = this.advance();
        if (!hasRows && !stream.done) return PAUSED;
        if (!this.bound && stream.resumed) this.bind(stream.resumed.header);
        if (!hasRows) return this.finish();
        if (this.bound) this.enterWindow();
        this.onWindow?.();
      } else if (this.bound && this.room <= 0) {
        return this.noticeRest() ? this.finish() : PAUSED;
      } else if (this.bound) {
        const record = this.verdict ? this.accept(this.verdict) : this.takeRow();
        if (record !== PAUSED) return record;
      } else {
        this.bindColumns();
      }
    }
  }

  private finish(): typeof PAUSED {
    if (!this.bound && this.binding.header) {
      if (this.settings.quotes === 'strict') {
        throw new TabularError('MISSING_HEADER', 'the input is empty, so it has no header', {
          source: this.stream.name,
        });
      }
      this.stream.warn({ code: 'EMPTY_INPUT', message: 'the input is empty' });
    }
    this.done = true;
    return PAUSED;
  }

  private bindColumns(): void {
    const { stream, binding, row } = this;
    stream.window.decode();
    if (binding.header) {
      this.row++;
      const flags = stream.window.flags(row);
      if (flags & RowFlag.Annotation || (!(flags & RowFlag.Fault) && stream.window.isBare(row))) return;
    }
    this.bind(binding.header ? readHeaderRow(stream, row) : undefined, row);
    this.enterWindow();
  }

  private bind(headerRow: HeaderRow | undefined, row?: number): void {
    const { stream, binding } = this;
    const header = headerRow && headerOf(stream, headerRow, row);
    const bound = binding.bind(header);
    const cells = (this.cells = new Cells(stream, bound));
    const judge = (this.judge = new RowJudge(cells, header, headerRow?.places, binding.width !== undefined));
    if (judge.shape) Object.assign(judge.shape, stream.resumed?.shape);
    this.headerRow = headerRow;
    this.headers = header?.names;
    this.read = bound.read;
    this.bound = bound;
    stream.conventions.host = {
      // A handler that reads field by field would have to be run again for its record.
      sample: cells.columns.length || bound.anyField ? () => judge.sample(this.row) : undefined,
      warn: (code, message, column, name) => stream.warnAt(code, message, this.row, column, name),
      changed: () => {
        cells.isStale = true;
        judge.watchCommas(this.row + 1);
        this.interrupt();
      },
    };
  }

  /** Gives `false` where the rows to be noticed have not arrived. */
  private noticeRest(): boolean {
    const sample = this.judge.sample(this.row);
    if (sample === 'awaited') return false;
    for (const row of sample.rows) this.bound!.notice!(sample.grid, row);
    return true;
  }

  protected advance(): boolean {
    return this.stream.advance();
  }

  private enterWindow(): void {
    this.stream.window.decode();
    this.cells.isStale = true;
    this.judge.enterWindow(this.row);
  }

  /** Classes the row at `row`, and reads it if it is wanted. */
  protected takeRow(): T | typeof PAUSED {
    const { cells, judge, row } = this;
    this.stream.conventions.unrefuted = undefined;
    const outcome = judge.classOf(row, this.counted + 1, this.isSkipping);
    if (outcome === 'awaited') return PAUSED;
    if (outcome === 'none') this.row++;
    else if (outcome !== 'record') this.refuse(outcome);
    if (outcome !== 'record') return PAUSED;

    cells.moveTo(row, this.counted + 1);
    // Only the model can say whether a filler is a record, so it is read also where it is skipped.
    const isWanted = !this.isSkipping || judge.mayBeFiller(row);
    if (!this.isSkipping && !this.handler.refine)
      this.plainEnd = judge.endOfRun(row, Math.min(cells.toRow, row + this.room));
    let record = this.offerRun?.() as T | undefined;
    if (record) return record;
    try {
      if (isWanted) record = this.read(cells);
      else cells.passOver();
      if (!isWanted) this.bound!.notice?.(this.stream.window, row);
    } catch (thrown) {
      this.recover(thrown);
      return PAUSED;
    }
    const verdict = isWanted && this.handler.refine ? this.handler.refine(record) : { value: record as T };
    if (!('then' in verdict)) return this.accept(verdict);
    this.pending = verdict.then((settled) => void (this.verdict = settled));
    return PAUSED;
  }

  private accept(verdict: Refinement<T>): T | typeof PAUSED {
    this.verdict = undefined;
    if (!('value' in verdict)) {
      this.refuse(verdict.errorsAt(this.cells, this.bound!));
      return PAUSED;
    }
    const { isSkipping } = this;
    if (!isSkipping) this.judge.noteRecord(this.row);
    this.row++;
    if (isSkipping) this.skipped++;
    else this.delivered++;
    return isSkipping ? PAUSED : verdict.value;
  }

  /** Deals with the row at `row`, which cannot be read. It stays there if an error is thrown, as a checkpoint must. */
  private refuse(errors: readonly TabularError[]): void {
    if (this.judge.passFiller(this.row)) {
      // It is no record, and is not counted.
    } else if (this.isSkipping) {
      this.skipped++;
    } else {
      this.isReporting = true;
      this.report(errors);
      this.isReporting = false;
      this.refused++;
    }
    this.row++;
  }

  private report(errors: readonly TabularError[]): void {
    const { onError, rejects } = this.settings;
    this.errorCount += errors.length;
    if (!onError && !rejects) {
      // The cell may only lack its answer because the rest of the sample never came.
      const { failure, decodedBytes } = this.stream.input;
      const isCutShort = failure && decodedBytes < SAMPLE_REACH && errors[0].code === 'AMBIGUOUS_VALUE';
      throw isCutShort ? failure.error : errors[0];
    }
    rejects?.add(errors);
    for (const error of errors) onError?.(error);
  }
}
