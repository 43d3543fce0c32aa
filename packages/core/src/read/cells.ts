import type { Convention } from '../converters/built-in.js';
import { excerpt } from '../errors/excerpt.js';
import { locate, type TabularError } from '../errors/tabular-error.js';
import { absentValue, allNullValues, type ColumnSpec, NO_VALUE } from '../model/cell-rules.js';
import type { RowReader } from '../model/fast-path.js';
import { type Group, setOwn } from '../model/layout.js';
import { Column, type ColumnHost } from './column.js';
import { LookAhead } from './look-ahead.js';
import type { RowStream } from './row-stream.js';
import { Slot, SlotKind, Slots } from './slots.js';

/** Thrown out of a handler to leave the record. The cause is in `errors`, or else the look-ahead is waiting. */
export const INTERRUPTED: Error = /* @__PURE__ */ new Error('the record was interrupted');

/** Where a field is found in one input. */
export interface Placement {
  readonly spec: ColumnSpec;
  /** From 0, or -1 where it is not read. */
  readonly position: number;
  readonly name: string | undefined;
  readonly groups?: readonly Group[];
}

/** How the fields of a handler lie in one input. */
export interface ColumnPlan {
  readonly fields: readonly Placement[];
  /** The number of fields in each record, where that is fixed. */
  readonly width: number | undefined;
  readonly groups?: readonly Group[];
  /** The columns that `extra` collects. With `omitEmpty`, an empty cell gives no key. */
  readonly extras?: readonly { readonly field: number; readonly key: string; readonly omitEmpty: boolean }[];
}

/** The current record, as handlers read it. The typed methods are the hot path: V8 inlines them while they are small. */
export class Cells extends Slots implements RowReader {
  row = 0;
  /** The record's first field in the window. */
  base = 0;
  text = '';
  /** What is added to `row` to give the record's number. */
  recordOffset = 1;
  errors: TabularError[] = [];
  lookAhead: LookAhead | undefined = undefined;
  private readonly emptyValues: unknown[];
  /** The unit of text that stands before the content of a quoted field. */
  private readonly quoteUnit: number;
  private readonly host: ColumnHost;
  /** The columns of a handler whose rows have no fixed fields. */
  private readonly loose: Column[] = [];

  constructor(
    stream: RowStream,
    readonly plan: ColumnPlan,
    conventionChanged: () => void,
  ) {
    const host: ColumnHost = {
      conventionChanged: (column) => {
        this.lookAhead?.note(column);
        conventionChanged();
      },
      lookAhead: (...question) => this.ask(...question),
    };
    super(
      stream,
      plan.fields.map(({ spec, position, name }) => new Column(spec, position, name, stream.settings, host)),
      plan.width !== undefined,
    );
    this.host = host;
    this.quoteUnit = stream.window.grammar.quoteUnit;
    this.emptyValues = this.columns.map((column) => column.emptyValue);
  }

  string<T>(field: number): T {
    const at = (this.base + this.offsets[field]) << 1;
    const start = this.words[at];
    const end = this.words[at + 1];
    return start < end ? (this.text.slice(start, end) as T) : this.otherString(field, start);
  }

  number<T>(field: number): T {
    const value = this.numbers[this.base + this.offsets[field]];
    // A double from a typed array is boxed even when whole. As an integer it is stored in the record itself.
    return (value | 0) === value ? ((value | 0) as T) : value === value ? (value as T) : this.other(field);
  }

  boolean<T>(field: number): T {
    const value = this.words[(this.base + this.offsets[field]) << 1];
    return value >= 0 ? ((value > 0) as T) : this.other(field);
  }

  date<T>(field: number): T {
    const time = this.numbers[this.base + this.offsets[field]];
    return time === time ? (new Date(time) as T) : this.other(field);
  }

  value<T>(field: number): T {
    const kind = this.kinds[field];
    if (kind === SlotKind.Number) return this.number(field);
    if (kind === SlotKind.Boolean) return this.boolean(field);
    return kind === SlotKind.Date ? this.date(field) : this.string(field);
  }

  has(group: number): boolean {
    return this.isPresent(this.plan.groups![group]);
  }

  absent<T>(group: number): T {
    return absentValue(this.plan.groups![group].member) as T;
  }

  extra<T>(): T {
    const values = {};
    for (const { field, key, omitEmpty } of this.plan.extras ?? []) {
      const value = this.string<string>(field);
      if (value || !omitEmpty) setOwn(values, key, value);
    }
    return values as T;
  }

  /** The rules for a column that is not among the plan's fields. */
  looseColumn(position: number, spec: ColumnSpec, name: string | undefined): Column {
    return (this.loose[position] ??= new Column(spec, position, name, this.stream.settings, this.host));
  }

  /** Converts one cell of the record with any column's rules. It notes an error, and gives `NO_VALUE` for it. */
  convert(column: Column): unknown {
    const { stream, row } = this;
    const { window } = stream;
    const { position } = column;
    if (position < 0) return undefined;
    let value: unknown = NO_VALUE;
    try {
      value = column.convert(window, position < window.width(row) ? window.firstField(row) + position : -1);
    } catch (thrown) {
      if (!this.lookAhead?.waiting) {
        const details = stream.locateCell(row, row + this.recordOffset, position, column.name);
        this.errors.push(
          locate(thrown, 'INVALID_VALUE', `${excerpt(details.value ?? '')} was refused`, details),
        );
      }
    }
    // Checked here too, as a user's converter may have caught the signal of a built-in one that it calls.
    if (this.lookAhead?.waiting) throw INTERRUPTED;
    return value;
  }

  private otherString<T>(field: number, start: number): T {
    if (start <= Slot.Pooled) return this.pooled[Slot.Pooled - start] as T;
    const empty = this.emptyValues[field];
    const isBare = start > 0 && this.text.charCodeAt(start - 1) !== this.quoteUnit;
    return start >= 0 && (empty === '' || (isBare && empty !== NO_VALUE))
      ? (empty as T)
      : this.deferred(field);
  }

  private other<T>(field: number): T {
    const empty = this.emptyValues[field];
    const isEmpty = this.words[(this.base + this.offsets[field]) << 1] === Slot.Empty;
    return isEmpty && empty !== NO_VALUE ? (empty as T) : this.deferred(field);
  }

  private deferred<T>(field: number): T {
    const value = this.convert(this.columns[field]);
    if (value === NO_VALUE) this.refuse(field);
    return value as T;
  }

  /** Finds the errors of the fields after a bad one, and leaves the record. */
  private refuse(field: number): never {
    const present = new Map<Group, boolean>();
    const isRead = (group: Group): boolean =>
      present.get(group) ?? present.set(group, this.isPresent(group)).get(group)!;
    for (let next = field + 1; next < this.columns.length; next++) {
      if (this.plan.fields[next].groups?.every(isRead) ?? true) this.convert(this.columns[next]);
    }
    throw INTERRUPTED;
  }

  /** A nested record is absent when it may be and all its cells are empty. `""` counts as a value if all can take it. */
  private isPresent({ member, firstField, endField, firstPosition, endPosition }: Group): boolean {
    const { window } = this.stream;
    if (absentValue(member) === NO_VALUE) return firstPosition < endPosition || firstField === endField;
    const nullValues = allNullValues(this.stream.settings);
    const emptyIsText = !!this.stream.settings.postgres && !!nullValues?.[0];
    let hasEmptyText = false;
    let needsValue = false;
    for (let index = firstField; index < endField; index++) {
      const column = this.columns[index];
      if (column.position < 0) continue;
      const field =
        column.position < window.width(this.row) ? window.firstField(this.row) + column.position : -1;
      const text = column.textOf(window, field);
      const isNull =
        text && nullValues?.includes(text) && !window.isQuoted(field) && !window.wasEscaped(field);
      if (text && !isNull) return true;
      if (column.converter.readsEmpty)
        hasEmptyText ||= text === '' && field >= 0 && (window.isQuoted(field) || emptyIsText);
      else
        needsValue ||=
          absentValue(this.plan.fields[index].spec) === NO_VALUE &&
          this.plan.fields[index].groups!.at(-1)!.member === member;
    }
    return hasEmptyText && !needsValue;
  }

  private ask(
    column: Column,
    convention: Convention,
    assumed: string | undefined,
  ): string | null | undefined {
    this.lookAhead ??= new LookAhead(
      this.stream,
      this.columns.length ? this.columns : this.loose,
      this.plan.width,
    );
    const answer = this.lookAhead.ask(column, this.row, convention, assumed);
    if (this.lookAhead.waiting) throw INTERRUPTED;
    return answer;
  }
}
