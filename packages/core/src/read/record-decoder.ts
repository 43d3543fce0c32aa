import { TabularError } from '../errors/tabular-error.js';
import type { Settings } from '../options/settings.js';
import { RowFlag } from '../scan/window.js';
import type { BoundReader, ReadBinding, ReadingHandler, Refinement } from './binding.js';
import { Cells, INTERRUPTED } from './cells.js';
import { headerNames, readHeader } from './header.js';
import { handlerError, issueError, widthError } from './row-errors.js';
import { RowStream } from './row-stream.js';

/** What `RecordDecoder.next` gives when it has no record: it needs input, awaits `pending`, or is `done`. */
export const PAUSED: unique symbol = /* @__PURE__ */ Symbol();

/** Turns buffered input into records, one at a time. It does no I/O. */
export class RecordDecoder<T> {
  readonly stream: RowStream;
  headers: readonly string[] | undefined = undefined;
  done = false;
  /** A validator's answer, which must be awaited before the next call. */
  pending: Promise<void> | undefined = undefined;
  errorCount = 0;
  /** While set, it pauses once the columns are bound. */
  stopAtHeader = false;
  /** Called before each window. */
  onWindow: (() => void) | undefined = undefined;

  private cells!: Cells;
  private read!: (cells: Cells) => T;
  private bound: BoundReader<T> | undefined = undefined;
  /** The next record in the window. */
  private row = 0;
  /** The records from `row` up to this one have the right shape and filled slots, and need only be read. */
  private plainEnd = 0;
  /** How many records have been passed: delivered, refused or skipped by option. It lags behind `row` in a plain run. */
  private passed = 0;
  private runStart = 0;
  /** How many of them were not delivered. */
  private withheld = 0;
  private slotsAreStale = true;
  /** Bound by order, where the first record had a trailing delimiter. */
  private trailing: boolean | undefined = undefined;
  private verdict: Refinement<T> | undefined = undefined;

  constructor(
    private readonly handler: ReadingHandler<T>,
    private readonly binding: ReadBinding<T>,
    private readonly settings: Settings,
  ) {
    const { header, fit, width } = binding;
    this.stream = new RowStream(settings, {
      header,
      width,
      fit: fit && ((fields) => fit(headerNames(fields, settings))),
    });
  }

  /** How many records have been delivered. */
  get delivered(): number {
    return this.passed + this.row - this.runStart - this.withheld;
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
    cells.row = this.row++;
    cells.base += cells.width;
    return this.read(cells);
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

  stop(): void {
    this.done = true;
    this.interrupt();
    this.stream.release();
  }

  private nextWithCare(): T | typeof PAUSED {
    const { stream, settings } = this;
    for (;;) {
      this.passed += this.row - this.runStart;
      this.runStart = this.row;
      this.plainEnd = 0;
      if (this.done || this.pending || (this.stopAtHeader && this.bound)) return PAUSED;
      settings.signal?.throwIfAborted();
      if (this.verdict) {
        const record = this.accept(this.verdict);
        if (record !== PAUSED) return record;
      }
      if (this.bound && this.delivered >= (settings.take ?? Infinity)) return this.finish();
      if (this.bound && this.cells.lookAhead?.proceed() === false) return PAUSED;

      if (this.row >= stream.window.rowCount) {
        this.row = this.runStart = 0;
        this.slotsAreStale = true;
        if (!stream.advance()) return stream.done ? this.finish() : PAUSED;
        stream.window.decode();
        this.onWindow?.();
      } else if (!this.bound) {
        this.bindColumns();
      } else if (this.admit()) {
        const record = this.readRow();
        if (record !== PAUSED) return record;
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
    if (binding.header) {
      this.runStart = ++this.row;
      const flags = stream.window.flags(row);
      if (flags & RowFlag.Annotation || (!(flags & RowFlag.Fault) && stream.window.isBare(row))) return;
    }
    const header = binding.header ? readHeader(stream, row) : undefined;
    const bound = binding.bind(header);
    this.headers = header?.names;
    this.cells = new Cells(stream, bound, () => {
      this.slotsAreStale = true;
      this.interrupt();
    });
    this.read = bound.read;
    this.bound = bound;
  }

  /** Whether the record at `row` is one to read. Where it is not, this deals with it and moves on. */
  private admit(): boolean {
    const { stream, settings, row } = this;
    const { window } = stream;
    if (window.flags(row) & RowFlag.Annotation || stream.isSkippedBlank(row)) {
      this.runStart = ++this.row;
      return false;
    }
    const error = stream.faultOf(row, this.passed + 1, (column) => this.nameOf(column));
    if (error?.code === 'LIMIT_EXCEEDED') throw error;
    const isSkipped = this.passed < (settings.skip ?? 0);
    const refusal = error ?? (isSkipped ? undefined : this.shapeError());
    if (!refusal && !isSkipped) return true;
    this.row++;
    this.withheld++;
    if (refusal) this.refuse([refusal]);
    return false;
  }

  private shapeError(): TabularError | undefined {
    const { stream, row } = this;
    const { window } = stream;
    const expected = this.bound!.width;
    if (expected === undefined) return undefined;
    if (this.binding.width !== undefined) {
      const last = window.firstField(row) + expected;
      const hasTrailing =
        window.width(row) === expected + 1 && !window.fieldText(last).trim() && !window.isQuoted(last);
      if ((this.trailing ??= hasTrailing) && hasTrailing) return undefined;
    }
    return widthError(stream, row, this.passed + 1, expected);
  }

  /** Reads the admitted record, and marks out the plain run that follows it. */
  private readRow(): T | typeof PAUSED {
    const { cells, row, handler } = this;
    if (this.slotsAreStale || row >= cells.toRow || row < cells.fromRow) cells.fill(row);
    this.slotsAreStale = false;
    cells.text = this.stream.window.text;
    cells.row = this.row++;
    cells.base = this.stream.window.firstField(row);
    cells.recordOffset = this.passed + 1 - row;
    // The rest of the run has this record's width, so it is admitted too.
    const left = (this.settings.take ?? Infinity) - this.delivered;
    if (!handler.refine && !this.trailing) this.plainEnd = Math.min(cells.toRow, this.row + left);

    let record: T;
    try {
      record = this.read(cells);
    } catch (thrown) {
      this.recover(thrown);
      return PAUSED;
    }
    if (!handler.refine) return record;
    const verdict = handler.refine(record);
    if (!('then' in verdict)) return this.accept(verdict);
    this.withheld++;
    this.pending = verdict.then((settled) => {
      this.withheld--;
      this.verdict = settled;
    });
    return PAUSED;
  }

  /** Deals with what a handler threw for the record before `row`. */
  recover(thrown: unknown): void {
    const { cells } = this;
    const errors = cells.errors.splice(0).sort((first, second) => first.column! - second.column!);
    this.interrupt();
    if (cells.lookAhead?.waiting) {
      this.row--;
      return;
    }
    this.withheld++;
    if (thrown !== INTERRUPTED) errors.push(handlerError(thrown, cells, this.handler.name));
    this.refuse(errors);
  }

  private accept(verdict: Refinement<T>): T | typeof PAUSED {
    this.verdict = undefined;
    if ('value' in verdict) return verdict.value;
    this.withheld++;
    this.refuse(verdict.issues.map((issue) => issueError(issue, this.cells, this.bound!)));
    return PAUSED;
  }

  /** Reports the errors of the record before `row`, which has been counted as withheld. */
  private refuse(errors: readonly TabularError[]): void {
    const { stream, settings } = this;
    const row = this.row - 1;
    if (stream.window.width(row) > 1 && stream.window.isBare(row)) {
      // A row of bare delimiters that the model cannot take is no record at all.
      const line = stream.window.line(row);
      this.withheld--;
      this.passed--;
      stream.warn({
        code: 'SKIPPED_LINE',
        line,
        message: `line ${line} holds only delimiters and was passed over`,
      });
      return;
    }
    this.errorCount += errors.length;
    if (!settings.onError && !settings.rejects) throw errors[0];
    settings.rejects?.add(errors);
    for (const error of errors) settings.onError?.(error);
  }

  private nameOf(column: number): string | undefined {
    return this.bound!.fields.find(({ position }) => position === column)?.name ?? this.headers?.[column];
  }
}
