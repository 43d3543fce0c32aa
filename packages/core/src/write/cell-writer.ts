import { locate } from '../errors/tabular-error.js';
import {
  type ColumnSpec,
  converterOf,
  ESCAPED_NULL,
  hasEscapedNull,
  nullSpelling,
} from '../model/cell-rules.js';
import { ColumnWriter } from './column-writer.js';
import { FIRST_TIME, LAST_TIME, MAX_DIGITS, writeDate, writeNumber } from './digits.js';
import type { LineWriter } from './line-writer.js';
import { StringWriter } from './string-writer.js';

/** Which fast path a field may take. */
const enum Fast {
  None,
  String,
  Float,
  Integer,
  Boolean,
  Date,
  DateTime,
}

/** Which empty values a field writes as a bare empty cell or as `\N`, with nothing to check. */
const enum Bare {
  Null = 1,
  Undefined = 2,
  Text = 4,
}

export interface OutputColumn {
  readonly spec: ColumnSpec;
  readonly name: string | undefined;
  /** From 0, or -1 for a field that is left out. */
  readonly position: number;
  /** Within a nested record that may be absent. */
  readonly isNested?: boolean;
}

/** Writes the values of typed columns. Plain ones go straight into the buffer, and the rest to their `ColumnWriter`. */
export class CellWriter {
  private readonly columns: OutputColumn[] = [];
  private readonly writers: ColumnWriter[] = [];
  /** All zero while the line asks for care, so that no field matches a fast path. */
  private fast: readonly Fast[] = [];
  private bare: readonly number[] = [];
  private readonly fastWhenFree: Fast[] = [];
  private readonly bareWhenFree: number[] = [];
  private readonly none: number[] = [];
  private readonly least: number[] = [];
  private readonly most: number[] = [];
  private readonly strings: StringWriter;
  private readonly delimiter: number;
  /** Whether the dialect lets plain values, and plain strings, be written without a look at the options. */
  private readonly isSimple: boolean;
  private readonly nullCell: string;

  constructor(protected readonly line: LineWriter) {
    const { separator, terminator, escape } = line.quoting;
    const { comment = '', quoting, nullValues = [] } = line.settings;
    const tokens = separator + terminator + (line.settings.quote ?? '') + (escape ?? '') + comment;
    this.delimiter = separator.charCodeAt(0);
    const isNoPlainValue = (text: string): boolean =>
      !text || (text === ESCAPED_NULL && hasEscapedNull(line.settings));
    this.nullCell = nullSpelling(line.settings) ?? '';
    this.isSimple =
      nullValues.every(isNoPlainValue) &&
      separator.length === 1 &&
      quoting !== 'always' &&
      !/[^\0-~]|[\da-z.:+-]/i.test(tokens);
    this.strings = new StringWriter(line);
  }

  /** Adds the next field. */
  addColumn(column: OutputColumn): void {
    const { spec, position, isNested } = column;
    const { settings, quoting } = this.line;
    const { trim, escapeFormulas, locale, timeZone, postgres } = settings;
    const { native } = converterOf(spec, settings);
    const usable = this.isSimple && position >= 0;
    let fast = Fast.None;
    if (native?.kind === 'string') fast = trim || escapeFormulas ? Fast.None : Fast.String;
    else if (native?.kind === 'boolean') fast = Fast.Boolean;
    else if (native?.kind === 'integer') fast = Fast.Integer;
    else if (native?.kind === 'date' && !locale && !timeZone)
      fast = native.alwaysTime ? Fast.DateTime : Fast.Date;
    else if (native?.kind === 'float' && !locale && !this.line.existing?.spell) fast = Fast.Float;

    const mayLack = spec.nullable || spec.optional;
    const absent =
      mayLack && !(spec.initializer && this.nullCell)
        ? Bare.Undefined | (spec.initializer === 'value' ? 0 : Bare.Null)
        : 0;
    const quotesEmpty = mayLack || spec.initializer || isNested || (postgres && quoting.quote);
    const text = fast === Fast.String && !quotesEmpty ? Bare.Text : 0;
    this.columns.push(column);
    this.writers.push(new ColumnWriter(spec, this.line, isNested, position));
    this.none.push(0);
    this.fastWhenFree.push(usable ? fast : Fast.None);
    this.bareWhenFree.push(usable ? absent | text : 0);
    this.least.push(native?.kind === 'integer' ? native.min : 0);
    this.most.push(native?.kind === 'integer' ? native.max : 0);
  }

  /** Starts a record of `width` fields. A lone field always takes care, as it may look like an empty line. */
  begin(width: number): void {
    const isFree = width > 1 && !this.line.isCareful;
    this.fast = isFree ? this.fastWhenFree : this.none;
    this.bare = isFree ? this.bareWhenFree : this.none;
  }

  string(field: number, value: unknown): void {
    if (typeof value !== 'string' || !value.length || this.fast[field] !== Fast.String)
      return this.other(field, value);
    if (!this.strings.write(value)) this.careful(field, value);
  }

  number(field: number, value: unknown): void {
    const fast = this.fast[field];
    if (typeof value !== 'number' || Object.is(value, -0)) return this.other(field, value);
    const fits =
      fast === Fast.Float
        ? value - value === 0
        : fast === Fast.Integer &&
          Number.isInteger(value) &&
          value >= this.least[field] &&
          value <= this.most[field];
    if (!fits) return this.other(field, value);
    const { line } = this;
    line.reserve(MAX_DIGITS);
    const at = writeNumber(line.units, line.at, value);
    line.units[at] = this.delimiter;
    line.at = at + 1;
  }

  boolean(field: number, value: unknown): void {
    if (typeof value !== 'boolean' || this.fast[field] !== Fast.Boolean) return this.other(field, value);
    this.line.put(value ? 'true' : 'false');
    this.separate();
  }

  date(field: number, value: unknown): void {
    const fast = this.fast[field];
    const time = fast >= Fast.Date && value instanceof Date ? value.getTime() : NaN;
    if (!(time >= FIRST_TIME && time <= LAST_TIME)) return this.other(field, value);
    const { line } = this;
    line.reserve(MAX_DIGITS);
    const at = writeDate(line.units, line.at, time, fast === Fast.DateTime);
    line.units[at] = this.delimiter;
    line.at = at + 1;
  }

  value(field: number, value: unknown): void {
    if (typeof value === 'string') this.string(field, value);
    else if (typeof value === 'number') this.number(field, value);
    else if (typeof value === 'boolean') this.boolean(field, value);
    else this.date(field, value);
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

  private separate(): void {
    const { line } = this;
    line.reserve(1);
    line.units[line.at++] = this.delimiter;
  }

  private other(field: number, value: unknown): void {
    const kind =
      value === null ? Bare.Null : value === undefined ? Bare.Undefined : value === '' ? Bare.Text : 0;
    if (!(this.bare[field] & kind)) return this.careful(field, value);
    if (kind !== Bare.Text && this.nullCell) this.line.put(this.nullCell);
    this.separate();
  }
}
