import { locate } from '../errors/tabular-error.js';
import { allNullValues, type ColumnSpec } from '../model/cell-rules.js';
import { Kind } from './batch.js';
import { ColumnWriter } from './column-writer.js';
import { FIRST_TIME, LAST_TIME, MAX_DIGITS, writeDate, writeNumber } from './digits.js';
import { Fast, type FastColumn, fastColumnOf, isSimpleDialect } from './fast-column.js';
import type { LineWriter } from './line-writer.js';
import { StringWriter } from './string-writer.js';

const ZERO = 48;

/** The values whose cell is the same each time in one column. */
const enum Fixed {
  Null,
  Undefined,
  Empty,
  False,
  True,
  Count,
}

export interface OutputColumn {
  readonly spec: ColumnSpec;
  readonly name: string | undefined;
  /** From 0, or -1 for a field that is left out. */
  readonly position: number;
  /** Within a nested record that may be absent. */
  readonly isNested?: boolean;
}

/**
 * Writes the values of typed columns. Plain ones go into the buffer or are left to the kernel, and the rest go to their
 * `ColumnWriter`. Every value is checked at once, so that a record is refused by the call that writes it.
 */
export class CellWriter {
  private readonly columns: OutputColumn[] = [];
  private readonly writers: ColumnWriter[] = [];
  private readonly limits: FastColumn[] = [];
  /** Whether the open record may take fast paths. While it may not, `fast` is `none`, so that no field matches one. */
  private isFree = false;
  private fast: readonly Fast[] = [];
  private readonly fastWhenFree: Fast[] = [];
  private readonly none: Fast[] = [];
  /** What each field's `ColumnWriter` wrote for each `Fixed` value, with the separator, once it has met that value. */
  private readonly fixedCells: (string | undefined)[] = [];
  private readonly strings: StringWriter;
  private readonly delimiter: number;
  private readonly isSimple: boolean;
  /** The cells that mean no value, but for the empty one. */
  private readonly nullValues: readonly string[];

  constructor(protected readonly line: LineWriter) {
    this.delimiter = line.quoting.separator.charCodeAt(0);
    this.isSimple = isSimpleDialect(line);
    this.nullValues = allNullValues(line.settings)?.filter((text) => text) ?? [];
    this.strings = new StringWriter(line);
  }

  /** Adds the next field. */
  addColumn(column: OutputColumn): void {
    const { spec, position, isNested } = column;
    const limits = fastColumnOf(spec, this.line, this.nullValues);
    this.columns.push(column);
    this.writers.push(new ColumnWriter(spec, this.line, isNested, position));
    this.limits.push(limits);
    this.none.push(Fast.None);
    this.fastWhenFree.push(this.isSimple && position >= 0 ? limits.fast : Fast.None);
    for (let fixed = 0; fixed < Fixed.Count; fixed++) this.fixedCells.push(undefined);
  }

  /** Starts a record of `width` fields. A lone field always takes care, as it may look like an empty line. */
  begin(width: number): void {
    this.isFree = width > 1 && !this.line.isCareful;
    this.fast = this.isFree ? this.fastWhenFree : this.none;
  }

  string(field: number, value: unknown): void {
    if (typeof value !== 'string' || !value.length) return this.other(field, value);
    const fast = this.fast[field];
    const isPlain = fast === Fast.String || (fast === Fast.CheckedString && this.isPlainText(value));
    if (!isPlain || !this.strings.write(value)) this.careful(field, value);
  }

  number(field: number, value: unknown): void {
    if (typeof value !== 'number') return this.other(field, value);
    const fast = this.fast[field];
    const isPlain = fast === Fast.Float || (fast === Fast.CheckedNumber && this.isPlainNumber(field, value));
    if (!isPlain) return this.careful(field, value);
    const size = Math.abs(value);
    // One digit takes less time to write than to defer.
    if (size < 10 && Object.is(value, size | 0)) return this.line.putPair(ZERO + (size | 0), this.delimiter);
    const isForKernel = size >= 1e-6 && size <= Number.MAX_SAFE_INTEGER;
    if (!isForKernel || !this.line.defer(Kind.Number, value, MAX_DIGITS)) this.directNumber(field, value);
  }

  boolean(field: number, value: unknown): void {
    if (typeof value !== 'boolean' || this.fast[field] !== Fast.Boolean) return this.other(field, value);
    this.fixed(field, value, value ? Fixed.True : Fixed.False);
  }

  date(field: number, value: unknown): void {
    const fast = this.fast[field];
    if (fast < Fast.Date || !(value instanceof Date)) return this.other(field, value);
    const time = value.getTime();
    const isPlain = time >= FIRST_TIME && time <= LAST_TIME && !this.mayBeNull(field, time);
    if (!isPlain) return this.careful(field, value);
    const kind = fast === Fast.Date ? Kind.Date : Kind.DateTime;
    if (!this.line.defer(kind, time, MAX_DIGITS)) this.directDate(time, kind);
  }

  value(field: number, value: unknown): void {
    if (typeof value === 'string') this.string(field, value);
    else if (typeof value === 'number') this.number(field, value);
    else if (typeof value === 'boolean') this.boolean(field, value);
    else this.date(field, value);
  }

  private isPlainText(text: string): boolean {
    const { nullValues } = this;
    for (let index = 0; index < nullValues.length; index++)
      if (nullValues[index].length === text.length && nullValues[index] === text) return false;
    return this.strings.hasPlainEnds(text);
  }

  private isPlainNumber(field: number, value: number): boolean {
    const { isWhole, least, most } = this.limits[field];
    if (isWhole && !(Number.isInteger(value) && value >= least && value <= most)) return false;
    return !this.mayBeNull(field, value);
  }

  private mayBeNull(field: number, value: number): boolean {
    const { nullLike } = this.limits[field];
    return nullLike.length > 0 && nullLike.includes(value);
  }

  /** Writes a number that the kernel has not taken. */
  private directNumber(field: number, value: number): void {
    if (!Number.isFinite(value) || Object.is(value, -0)) return this.careful(field, value);
    const { line } = this;
    line.reserve(MAX_DIGITS);
    line.at = writeNumber(line.units, line.at, value);
    line.putUnit(this.delimiter);
  }

  private directDate(time: number, kind: Kind): void {
    const { line } = this;
    line.reserve(MAX_DIGITS);
    line.at = writeDate(line.units, line.at, time, kind === Kind.DateTime);
    line.putUnit(this.delimiter);
  }

  private other(field: number, value: unknown): void {
    if (value === null) return this.fixed(field, value, Fixed.Null);
    if (value === undefined) return this.fixed(field, value, Fixed.Undefined);
    const fast = this.fast[field];
    if (value === '' && (fast === Fast.String || fast === Fast.CheckedString))
      return this.fixed(field, value, Fixed.Empty);
    this.careful(field, value);
  }

  private fixed(field: number, value: unknown, fixed: Fixed): void {
    if (!this.isFree) return this.careful(field, value);
    const slot = field * Fixed.Count + fixed;
    const cell = this.fixedCells[slot];
    if (cell === undefined) this.fixedCells[slot] = this.learn(field, value);
    else if (cell.length === 1) this.line.putUnit(cell.charCodeAt(0));
    else this.line.put(cell);
  }

  /** Writes a value with care, and gives what that wrote. */
  private learn(field: number, value: unknown): string {
    const { line } = this;
    const start = line.at;
    this.careful(field, value);
    return line.textBetween(start, line.at);
  }

  /** Writes a value by its column's rules alone. */
  private careful(field: number, value: unknown): void {
    const { position, name } = this.columns[field];
    if (position < 0) return;
    try {
      this.writers[field].write(value);
    } catch (thrown) {
      const text =
        typeof value === 'object' || typeof value === 'function' || value === undefined
          ? undefined
          : String(value);
      throw locate(thrown, 'UNWRITABLE_VALUE', 'the value was refused', {
        column: position + 1,
        field: name,
        value: text,
      });
    }
  }
}
