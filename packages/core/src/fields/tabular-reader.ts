import { TabularError } from '../errors/tabular-error.js';
import type { TabularSource } from '../input/source.js';
import { guardSource } from '../input/supply.js';
import type { ReadOptions, TabularWarning } from '../options/options.js';
import { makeUsable, type Usable } from '../output/disposal.js';
import { Pump } from '../read/pump.js';
import type { ReaderDialect, RowStream } from '../read/row-stream.js';
import { RowFlag } from '../scan/window.js';
import { keepHiddenClasses } from '../read/specimen.js';
import { FieldCursor } from './field-cursor.js';
import { isSound, openRows } from './field-rows.js';

const NO_INPUT: readonly string[] = [];
/** Keeps this class's hidden class, as `keepHiddenClasses` does those of the rest. */
let specimen: TabularReader | undefined;

/** Where a `TabularReader` stands: before any record, before or on or after a record's fields, or after the last. */
export type ReaderPosition = 'start' | 'recordStart' | 'field' | 'recordEnd' | 'end';

/** It works with `using` and `await using`. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type
export interface TabularReader extends Usable {}

/**
 * Reads any source record by record and field by field, forwards only. The header, if any, is the first record.
 *
 * @example
 * ```ts
 * using reader = new TabularReader('Oslo,59.9\nLima,-12\n');
 * while (reader.nextRecord()) console.log(reader.read(converters.string), reader.read(converters.float64));
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class TabularReader extends FieldCursor {
  /** @internal */
  declare readonly stream: RowStream;
  private readonly pump: Pump;
  private nextRow = 0;
  /** The records from `nextRow` up to this one may be shown without a look at the options. */
  private freeEnd = 0;
  private records = 0;
  private skipped = 0;
  private refused = 0;
  /** How many of `records` were annotations. */
  private annotations = 0;
  private fields = 0;
  private bytesBefore = 0;
  private ended = false;
  private closed = false;
  private isWaiting = false;

  constructor(source: TabularSource, options?: ReadOptions) {
    super(guardSource(source, options, () => openRows(options)));
    this.pump = new Pump(
      source,
      this.stream,
      () => (this.freeEnd = 0),
      () => this.records,
    );
    makeUsable(this);
    keepHiddenClasses();
    if (source !== NO_INPUT) specimen ??= new TabularReader(NO_INPUT, { scanner: 'scalar' });
  }

  /** Moves to the next record of a synchronous source. Gives `false` after the last. An error closes the reader. */
  nextRecord(): boolean {
    const row = this.nextRow;
    if (row < this.freeEnd && !this.stream.window.flags(row)) return this.enter(row);
    this.requireIdle();
    this.pump.requireSync();
    try {
      let found;
      while ((found = this.step()) === undefined) this.pump.pullSync();
      if (!found) this.pump.closeSync();
      return found;
    } catch (error) {
      this.closeSync();
      throw error;
    }
  }

  /** The same for any source. Once it has settled, the record's fields are read without waiting. */
  async nextRecordAsync(): Promise<boolean> {
    this.requireIdle();
    this.isWaiting = true;
    try {
      let found;
      while (!this.closed && (found = this.step()) === undefined) await this.pump.pull();
      if (!found) await this.pump.close();
      return !!found;
    } catch (error) {
      await this.close().catch(() => {});
      throw error;
    } finally {
      this.isWaiting = false;
    }
  }

  /** The kind of place where the reader stands. */
  get position(): ReaderPosition {
    if (this.row < 0) return this.ended || this.closed ? 'end' : this.records ? 'recordEnd' : 'start';
    return !this.column ? 'recordStart' : this.column > this.fieldCount ? 'recordEnd' : 'field';
  }

  /** The bytes of input, as UTF-8, up to the end of the current record. A CRLF's LF counts with the next. */
  get bytesRead(): number {
    const { window, input } = this.stream;
    if (this.row < 0) return this.bytesBefore;
    const end = window.rowEnd(this.row);
    const lineEnd = Math.min(window.rowStart(this.row + 1) - end, window.grammar.terminator.length || 1);
    return input.decoder.markLength + input.offset + end + lineEnd;
  }

  /** The records that it has moved to, annotations included. */
  get recordsRead(): number {
    return this.records;
  }

  /** The fields that it has read or passed over, the rest of each earlier record included. */
  get fieldsRead(): number {
    return this.fields - this.fieldCount + Math.min(this.column, this.fieldCount);
  }

  /** The dialect in use, with what was detected, once reading has begun. */
  get dialect(): ReaderDialect | undefined {
    return this.stream.dialect;
  }

  /** What was detected or passed over so far. */
  get warnings(): readonly TabularWarning[] {
    return this.stream.warnings;
  }

  /** Releases the source. Closing twice is harmless. */
  close(): Promise<void> {
    this.leave();
    this.closed = true;
    return this.pump.close();
  }

  /** The same, without waiting. */
  closeSync(): void {
    this.leave();
    this.closed = true;
    this.pump.closeSync();
  }

  /** @internal */
  protected override requireRecord(): void {
    if (this.row < 0) this.requireIdle();
    super.requireRecord();
  }

  private requireIdle(): void {
    if (this.closed) throw new TabularError('INVALID_STATE', 'the reader is closed');
    if (this.isWaiting)
      throw new TabularError('INVALID_STATE', 'await nextRecordAsync() before the next call');
  }

  private enter(row: number): true {
    this.nextRow = row + 1;
    this.moveTo(row, ++this.records + this.skipped + this.refused + this.stream.recordsBefore);
    this.fields += this.fieldCount;
    return true;
  }

  private leave(): void {
    this.bytesBefore = this.bytesRead;
    this.freeEnd = 0;
    this.moveTo(-1, 0);
  }

  /** How many more records `take` allows. After `skip` it counts what that counts, so that pages fit together. */
  private get room(): number {
    const { skip, take = Infinity } = this.stream.settings;
    return take - this.records - (skip === undefined ? 0 : this.refused - this.annotations);
  }

  /** Classes a row, and gives whether it is one to move to. */
  private admit(row: number): boolean {
    const { stream } = this;
    const { window, conventions } = stream;
    const isSkipped = this.skipped < (stream.settings.skip ?? 0);
    const isAnnotation = window.flags(row) & RowFlag.Annotation;
    if (stream.isSkippedBlank(row) || (isSkipped && isAnnotation) || stream.isLeftOut(row)) return false;
    const isGood = isSound(
      stream,
      row,
      this.records + this.skipped + this.refused + stream.recordsBefore + 1,
      isSkipped,
    );
    if (isSkipped) this.skipped++;
    else if (!isGood) this.refused++;
    else if (isAnnotation) this.annotations++;
    if (isSkipped && isGood) {
      window.decode();
      conventions.passOver(window, row);
    }
    conventions.host.warn ??= (code, message, column) =>
      stream.warnAt(code, message, this.row, column, undefined);
    return isGood && !isSkipped;
  }

  /** Moves to the next record among those that have arrived. Gives `undefined` when that takes more input. */
  private step(): boolean | undefined {
    const { stream } = this;
    const { window, input } = stream;
    this.leave();
    stream.settings.signal?.throwIfAborted();
    while (!this.ended && this.room > 0) {
      const row = this.nextRow++;
      if (row >= window.rowCount) {
        this.nextRow = 0;
        const advanced = stream.advance();
        if (!advanced && !stream.done) return undefined;
        this.ended = !advanced;
        if (!advanced) this.bytesBefore = Math.max(0, input.decoder.markLength) + input.offset;
        this.pump.reportProgress();
      } else if (this.admit(row)) {
        if (!stream.settings.skipRow) this.freeEnd = Math.min(window.rowCount, row + this.room);
        return this.enter(row);
      }
    }
    if (!this.ended) this.pump.reportProgress();
    this.ended = true;
    return false;
  }
}
