import { excerpt } from '../errors/excerpt.js';
import { locate, type TabularError, type TabularErrorDetails } from '../errors/tabular-error.js';
import { absentValue, allNullValues, type ColumnSpec, NO_VALUE } from '../model/cell-rules.js';
import type { RowReader } from '../model/fast-path.js';
import { type Group, setOwn } from '../model/layout.js';
import type { Settings } from '../options/settings.js';
import { fieldAt } from '../plan/column-plan.js';
import type { Conventions } from '../plan/conventions.js';
import { fieldsOf } from '../plan/sample.js';
import type { Grid } from '../scan/window.js';
import { Column } from './column.js';

/** Thrown out of a handler to leave a record whose bad cells are in `errors`. */
export const REFUSED: Error = /* @__PURE__ */ new Error('the record has a bad cell');

/** Thrown out of a handler to leave a record that is read again once the look-ahead has its sample. */
export const POSTPONED: Error = /* @__PURE__ */ new Error('the record waits for more input');

/** Rows under a plan, in a stream or in a table, and the position of everything in them. */
export interface RowSource {
  readonly window: Grid;
  readonly settings: Settings;
  readonly conventions: Conventions;
  locate(row: number, record: number | undefined): TabularErrorDetails;
  locateCell(
    row: number,
    record: number | undefined,
    column: number,
    field: string | undefined,
  ): TabularErrorDetails;
}

/** Where a field is found in one input. */
export interface Placement {
  readonly spec: ColumnSpec;
  /** From 0, or -1 where it is not read. */
  readonly position: number;
  readonly name: string | undefined;
  readonly groups?: readonly Group[];
}

/** How the fields of a handler lie in one input. */
export interface Placements {
  readonly fields: readonly Placement[];
  /** For a handler without fixed fields that converts every cell: how it reads the column at `position`. */
  readonly anyField?: ((position: number) => Placement) | undefined;
  /** The number of fields in each record, where that is fixed. */
  readonly width: number | undefined;
  readonly groups?: readonly Group[];
  /** The columns that `extra` collects. With `omitEmpty`, an empty cell gives no key. */
  readonly extras?: readonly { readonly field: number; readonly key: string; readonly omitEmpty: boolean }[];
}

/** The values of one row, as handlers read them, each through its column's rules. `Cells` adds the fast paths. */
export class RowValues<Source extends RowSource = RowSource> implements RowReader {
  row = 0;
  /** What is added to `row` to give the record's number. */
  recordOffset = 1;
  errors: TabularError[] = [];
  /** One for each field. With `anyField`, one for each position so far. */
  readonly columns: Column[];

  constructor(
    readonly stream: Source,
    readonly placements: Placements,
  ) {
    this.columns = placements.fields.map((placement) => this.columnOf(placement));
  }

  string<T>(field: number): T {
    return this.deferred(field);
  }

  number<T>(field: number): T {
    return this.deferred(field);
  }

  boolean<T>(field: number): T {
    return this.deferred(field);
  }

  date<T>(field: number): T {
    return this.deferred(field);
  }

  value<T>(field: number): T {
    return this.deferred(field);
  }

  has(group: number): boolean {
    return this.isPresent(this.placements.groups![group]);
  }

  absent<T>(group: number): T {
    return absentValue(this.placements.groups![group].member) as T;
  }

  extra<T>(): T {
    const values = {};
    for (const { field, key, omitEmpty } of this.placements.extras ?? []) {
      const value = this.string<string>(field);
      if (value || !omitEmpty) setOwn(values, key, value);
    }
    return values as T;
  }

  /** The text of each cell, just as it is. */
  texts(): string[] {
    return fieldsOf(this.stream.window, this.row);
  }

  /** The value of each cell, by `anyField`. */
  values(): unknown[] {
    const values = this.widen()
      .slice(0, this.stream.window.width(this.row))
      .map((column) => this.convert(column));
    if (this.errors.length) throw REFUSED;
    return values;
  }

  /** Lets the columns learn from a row whose record is not wanted. It may throw `POSTPONED`. */
  passOver(): void {
    const { window, conventions } = this.stream;
    const columns = this.widen();
    for (let field = 0; field < columns.length; field++) {
      const column = columns[field];
      if (!column.hasConventions || this.isConverted(field)) continue;
      column.passOver(window, fieldAt(window, this.row, column.position));
      if (conventions.isWaiting) throw POSTPONED;
    }
  }

  /** Whether a field of this row has been converted in bulk, which only a cell that shows nothing new is. */
  protected isConverted(field: number): boolean {
    return field < 0;
  }

  protected deferred<T>(field: number): T {
    const value = this.convert(this.columns[field]);
    if (value === NO_VALUE) this.refuse(field);
    return value as T;
  }

  private columnOf({ spec, position, name }: Placement): Column {
    return new Column(spec, position, name, this.stream.conventions);
  }

  /** The columns, with one for each cell of this row where the handler takes any. */
  widen(): readonly Column[] {
    const { columns } = this;
    const { anyField } = this.placements;
    while (anyField && columns.length < this.stream.window.width(this.row))
      columns.push(this.columnOf(anyField(columns.length)));
    return columns;
  }

  /** Converts one cell. It notes an error, and gives `NO_VALUE` for it. */
  private convert(column: Column): unknown {
    const { stream, row } = this;
    const { window, conventions } = stream;
    const { position } = column;
    if (position < 0) return undefined;
    let value: unknown = NO_VALUE;
    try {
      value = column.convert(window, fieldAt(window, row, position));
    } catch (thrown) {
      const details = stream.locateCell(row, row + this.recordOffset, position, column.name);
      this.errors.push(
        locate(thrown, 'INVALID_VALUE', `${excerpt(details.value ?? '')} was refused`, details),
      );
    }
    // Whatever the converter made of having no answer yet does not count.
    if (conventions.isWaiting) throw POSTPONED;
    return value;
  }

  /** Finds the errors of the fields after a bad one, and leaves the record. */
  private refuse(field: number): never {
    const present = new Map<Group, boolean>();
    const isRead = (group: Group): boolean =>
      present.get(group) ?? present.set(group, this.isPresent(group)).get(group)!;
    for (let next = field + 1; next < this.columns.length; next++) {
      if (this.placements.fields[next].groups?.every(isRead) ?? true) this.convert(this.columns[next]);
    }
    throw REFUSED;
  }

  /** A nested record is absent when it may be and all its cells are empty. `""` counts as a value if all can take it. */
  private isPresent({ member, firstField, endField, firstPosition, endPosition }: Group): boolean {
    const { window, settings } = this.stream;
    if (absentValue(member) === NO_VALUE) return firstPosition < endPosition || firstField === endField;
    const nullValues = allNullValues(settings);
    const emptyIsText = !!settings.postgres && !!nullValues?.[0];
    let hasEmptyText = false;
    let needsValue = false;
    for (let index = firstField; index < endField; index++) {
      const column = this.columns[index];
      if (column.position < 0) continue;
      const field = fieldAt(window, this.row, column.position);
      const text = column.textOf(window, field);
      const isQuoted = field >= 0 && !settings.quotedNulls && window.isQuoted(field);
      const isNull = text && nullValues?.includes(text) && !isQuoted && !window.wasEscaped(field);
      if (text && !isNull && !column.isNullNumber(text)) return true;
      const { spec, groups } = this.placements.fields[index];
      if (column.converter.readsEmpty)
        hasEmptyText ||= text === '' && field >= 0 && (isQuoted || emptyIsText);
      else needsValue ||= absentValue(spec) === NO_VALUE && groups!.at(-1)!.member === member;
    }
    return hasEmptyText && !needsValue;
  }
}
