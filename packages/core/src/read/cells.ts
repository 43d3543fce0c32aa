import { NO_VALUE } from '../model/cell-rules.js';
import { Row } from '../scan/window.js';
import type { RowStream } from './row-stream.js';
import type { Placements } from './row-values.js';
import { Slot, SlotKind, Slots } from './slots.js';

/** The current record of a stream. The typed methods are the hot path: V8 inlines them while they are small. */
export class Cells extends Slots {
  /** The record's first field in the window. */
  base = 0;
  text = '';
  /** Set where the slots hold another window, or were filled before a column learnt something. */
  isStale = true;
  private readonly emptyValues: unknown[];
  /** The unit of text that stands before the content of a quoted field. */
  private readonly quoteUnit: number;

  constructor(stream: RowStream, placements: Placements) {
    super(stream, placements);
    this.quoteUnit = stream.window.grammar.quoteUnit;
    this.emptyValues = this.columns.map((column) => column.emptyValue);
  }

  /** Moves to the record at `row`, whose number is `record`. */
  moveTo(row: number, record: number): void {
    const { window } = this.stream;
    if (this.isStale || row >= this.toRow) this.fill(row);
    this.isStale = false;
    this.text = window.text;
    this.row = row;
    this.base = window.firstField(row);
    this.recordOffset = record - row;
    this.stream.conventions.row = record;
  }

  override string<T>(field: number): T {
    const at = (this.base + this.offsets[field]) << 1;
    const start = this.words[at];
    const end = this.words[at + 1];
    return start < end ? (this.text.slice(start, end) as T) : this.otherString(field, start);
  }

  override number<T>(field: number): T {
    const value = this.numbers[this.base + this.offsets[field]];
    // A double from a typed array is boxed even when whole. As an integer it is stored in the record itself.
    return (value | 0) === value ? ((value | 0) as T) : value === value ? (value as T) : this.other(field);
  }

  override boolean<T>(field: number): T {
    const value = this.words[(this.base + this.offsets[field]) << 1];
    return value >= 0 ? ((value > 0) as T) : this.other(field);
  }

  override date<T>(field: number): T {
    const time = this.numbers[this.base + this.offsets[field]];
    return time === time ? (new Date(time) as T) : this.other(field);
  }

  override value<T>(field: number): T {
    const kind = this.kinds[field];
    if (kind === SlotKind.Number) return this.number(field);
    if (kind === SlotKind.Boolean) return this.boolean(field);
    return kind === SlotKind.Date ? this.date(field) : this.string(field);
  }

  override texts(): string[] {
    const { text, row } = this;
    const { rows, spans } = this.stream.window;
    let at = rows[row * Row.Size] << 1;
    const count = rows[(row + 1) * Row.Size] - (at >> 1);
    const fields = new Array<string>(count);
    for (let index = 0; index < count; index++, at += 2) fields[index] = text.slice(spans[at], spans[at + 1]);
    return fields;
  }

  protected override isConverted(field: number): boolean {
    return field < this.offsets.length && !Number.isNaN(this.numbers[this.base + this.offsets[field]]);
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
}
