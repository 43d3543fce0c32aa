import type { TabularConverter } from '@tabulon/decorators';
import { checkedConverter } from '../converters/argument.js';
import { excerpt } from '../errors/excerpt.js';
import { locate, TabularError } from '../errors/tabular-error.js';
import { Column } from '../read/column.js';
import type { RowSource } from '../read/row-values.js';
import { RowFlag } from '../scan/window.js';

/** The result of `tryGet`. */
export type FieldResult<T> =
  { readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: TabularError };

/** The fields of one record, read forwards. */
export interface FieldReader {
  /** Moves to the next field. Gives `false` after the last. */
  readField(): boolean;
  /** Passes over the next `count` fields, by default one. Gives `false` where the record has fewer. */
  skipField(count?: number): boolean;
  /** Moves to the next field and converts it. A record that has no more is a `SHORT_ROW` error. */
  read<T>(converter: TabularConverter<T>): T;
  /** Converts the current field, or throws an error with its position. An empty cell is an error unless it is text. */
  get<T>(converter: TabularConverter<T>): T;
  /** The same, with `null` for a bare empty cell or a null value. */
  getOrNull<T>(converter: TabularConverter<T>): T | null;
  /** The same as `get`, but gives the error rather than throwing it. */
  tryGet<T>(converter: TabularConverter<T>): FieldResult<T>;
  /** The current field's text, without quotes and escapes. */
  readonly text: string;
  /** The same as UTF-8. It is valid until the next record is read. */
  readonly bytes: Uint8Array;
  /** The current field as it stands in the input, in UTF-8, with quotes and escapes. Valid as long as `bytes`. */
  readonly rawBytes: Uint8Array;
  /** Whether the current field is in quotes. */
  readonly isQuoted: boolean;
  /** Whether the current record holds values, or is an annotation, whose one field is the text after the prefix. */
  readonly fieldKind: 'value' | 'annotation';
  /** The current field's column, from 1; 0 before the first. */
  readonly column: number;
  /** How many fields the current record has. */
  readonly fieldCount: number;
  /** The physical line on which the current record starts. */
  readonly line: number;
  /** The names in the header, where one was read. */
  readonly headers: readonly string[] | undefined;
}

/** Moves over the fields of one record in a window. */
export class FieldCursor implements FieldReader {
  readonly headers: readonly string[] | undefined;
  private currentColumn = 0;
  private width = 0;
  /** @internal The record in the window, or -1 for none. */
  row = -1;
  /** @internal */
  record = 0;
  /** @internal */
  declare readonly stream: RowSource;
  /** The rules for each column, which keep what it has shown of its conventions. */
  private readonly columns: WeakMap<object, [required?: Column, nullable?: Column]>[] = [];

  /** @internal */
  constructor(stream: RowSource, headers?: readonly string[]) {
    this.stream = stream;
    this.headers = headers;
  }

  get column(): number {
    return this.currentColumn;
  }

  get fieldCount(): number {
    return this.width;
  }

  /** @internal */
  moveTo(row: number, record: number): void {
    this.row = row;
    this.record = record;
    this.currentColumn = 0;
    this.width = row < 0 ? 0 : this.stream.window.width(row);
  }

  readField(): boolean {
    this.requireRecord();
    if (this.column <= this.fieldCount) this.currentColumn++;
    return this.column <= this.fieldCount;
  }

  skipField(count: number = 1): boolean {
    this.requireRecord();
    this.currentColumn = Math.min(this.column + Math.max(0, Math.trunc(count) || 0), this.fieldCount + 1);
    return this.column <= this.fieldCount;
  }

  read<T>(converter: TabularConverter<T>): T {
    if (this.readField()) return this.get(converter);
    const reason = `the row has ${this.fieldCount} field${this.fieldCount === 1 ? '' : 's'}, and more are needed`;
    throw new TabularError('SHORT_ROW', reason, this.stream.locate(this.row, this.record));
  }

  get<T>(converter: TabularConverter<T>): T {
    return this.convert(converter, false) as T;
  }

  getOrNull<T>(converter: TabularConverter<T>): T | null {
    return this.convert(converter, true);
  }

  tryGet<T>(converter: TabularConverter<T>): FieldResult<T> {
    this.field();
    checkedConverter(converter);
    try {
      return { ok: true, value: this.get(converter) };
    } catch (error) {
      return { ok: false, error: error as TabularError };
    }
  }

  get text(): string {
    return this.stream.window.fieldText(this.field());
  }

  get bytes(): Uint8Array {
    return this.stream.window.fieldBytes(this.field());
  }

  get rawBytes(): Uint8Array {
    return this.stream.window.rawBytes(this.field());
  }

  get isQuoted(): boolean {
    return this.stream.window.isQuoted(this.field());
  }

  get fieldKind(): 'value' | 'annotation' {
    this.requireRecord();
    return this.stream.window.flags(this.row) & RowFlag.Annotation ? 'annotation' : 'value';
  }

  get line(): number {
    this.requireRecord();
    return this.stream.window.line(this.row);
  }

  /** @internal */
  protected requireRecord(): void {
    if (this.row < 0)
      throw new TabularError('INVALID_STATE', 'there is no current record: call nextRecord() first');
  }

  private field(): number {
    this.requireRecord();
    if (!this.column || this.column > this.fieldCount) {
      throw new TabularError(
        'INVALID_STATE',
        'there is no current field: call readField(), and check that it gives true',
      );
    }
    this.stream.window.decode();
    return this.stream.window.firstField(this.row) + this.column - 1;
  }

  private convert<T>(converter: TabularConverter<T>, nullable: boolean): T | null {
    const { stream } = this;
    const field = this.field();
    const position = this.column - 1;
    const name = this.headers?.[position];
    const known = (this.columns[position] ??= new WeakMap());
    const rules = known.get(converter) ?? known.set(checkedConverter(converter), []).get(converter)!;
    const state = rules[+!nullable]?.state;
    const column = (rules[+nullable] ??= new Column(
      { converter, nullable },
      position,
      name,
      stream.conventions,
      state,
    ));
    try {
      return column.convert(stream.window, field) as T | null;
    } catch (thrown) {
      throw locate(
        thrown,
        'INVALID_VALUE',
        `${excerpt(this.text)} was refused`,
        stream.locateCell(this.row, this.record, position, name),
      );
    }
  }
}
