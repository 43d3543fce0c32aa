import type { Grid } from '../../scan/window.js';
import { encoder } from '../../text/utf8.js';
import { Mark, type TableRow } from './table-rows.js';

/** A table's cells and names. To a reader's columns it looks as a window of a file does. */
export class TableGrid implements Grid {
  rows: TableRow[] = [];
  /** Empty for a table without a header; otherwise one for each column. */
  readonly names: string[] = [];
  columnCount = 0;
  /** The column of each name, or -1 for a name that several have. */
  private columns: Map<string, number> | undefined = undefined;

  columnOf(name: string): number | undefined {
    if (!this.columns) {
      this.columns = new Map();
      this.names.forEach((each, column) => this.index(each, column));
    }
    return this.columns.get(name);
  }

  /** Names a column, which may be the one after the last. */
  name(column: number, name: string): void {
    this.columnCount = Math.max(this.columnCount, column + 1);
    if (column !== this.names.length) this.columns = undefined;
    while (this.names.length < this.columnCount) this.names.push('');
    this.names[column] = name;
    this.index(name, column);
  }

  widen(count: number): void {
    if (count <= this.columnCount) return;
    if (this.names.length) this.name(count - 1, '');
    this.columnCount = count;
  }

  removeColumn(column: number): void {
    for (const { cells, marks, edits } of this.rows) {
      edits?.splice(column, 1);
      cells.splice(column, 1);
      marks.splice(column, 1);
    }
    this.names.splice(column, 1);
    this.columnCount--;
    this.columns = undefined;
  }

  decode(): void {}

  width(): number {
    return this.columnCount;
  }

  flags(): number {
    return 0;
  }

  /** The line that a row would have in a file without line breaks in its cells. */
  line(row: number): number {
    return row + (this.names.length ? 2 : 1);
  }

  isBare(row: number, from: number = 0): boolean {
    const { cells, marks } = this.rows[row];
    return cells.every(
      (text, column) => column < from || (!/[^ \t]/.test(text) && marks[column] !== Mark.Quoted),
    );
  }

  firstField(row: number): number {
    return row * this.columnCount;
  }

  fieldText(field: number): string {
    return this.rowOf(field).cells[field % this.columnCount] ?? '';
  }

  fieldBytes(field: number): Uint8Array {
    return encoder.encode(this.fieldText(field));
  }

  rawBytes(field: number): Uint8Array {
    const text = this.fieldText(field);
    return encoder.encode(
      this.isQuoted(field) || /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text,
    );
  }

  isQuoted(field: number): boolean {
    return this.rowOf(field).marks[field % this.columnCount] === Mark.Quoted;
  }

  /** An escape that matters is kept as quotes. */
  wasEscaped(): boolean {
    return false;
  }

  private rowOf(field: number): TableRow {
    return this.rows[Math.floor(field / this.columnCount)];
  }

  private index(name: string, column: number): void {
    this.columns?.set(name, this.columns.has(name) ? -1 : column);
  }
}
