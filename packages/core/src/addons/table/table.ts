import type { FormatOptions } from '@tabulon/decorators';
import { excerpt, excerptList } from '../../errors/excerpt.js';
import { TabularError } from '../../errors/tabular-error.js';
import type { TabularSyncSource, TabularSource } from '../../input/source.js';
import type { RecordType } from '../../model/handler.js';
import type { ReadOptions, WriteOptions } from '../../options/options.js';
import type { TabularSink } from '../../output/sink.js';
import { readRecords } from '../../read/read-records.js';
import type { RecordReader } from '../../read/record-reader.js';
import { stringify, writeRecords } from '../../write/write-records.js';
import { ColumnEvidence } from './column-evidence.js';
import { type PlacedCell, readRows, type TableShape, writeRow } from './table-records.js';
import { rowReader, rowWriter, type Spelling, type TableRow } from './table-rows.js';

function checkText(text: unknown): string {
  if (typeof text === 'string') return text;
  const kind = text === null ? 'null' : typeof text;
  throw new TabularError(
    'UNWRITABLE_VALUE',
    `a table holds strings, not ${kind}; convert it, or use addRecord`,
  );
}

function checkIndex(index: number, what: 'row' | 'column', count: number = Infinity): number {
  if (Number.isInteger(index) && index >= 0 && index < count) return index;
  const range = count === Infinity ? 'indexes are whole numbers' : `the table has ${count}`;
  throw new TabularError('OUT_OF_RANGE', `there is no ${what} ${index}: ${range}, counted from 0`);
}

/**
 * A rectangle of text cells in memory, under an optional header. Rows and columns count from 0, and a column is also
 * known by its exact name. Arrays and records that it gives are copies.
 *
 * @example
 * ```ts
 * const table = await Table.load(file('books.csv'));
 * table.setCell(0, 'title', 'Emma');
 * table.addRecord(Book, book);
 * await table.save(file('books.csv'));
 * ```
 */
export class Table implements Iterable<string[]> {
  private readonly rows: TableRow[] = [];
  private readonly evidence = new ColumnEvidence(this.rows);
  private readonly names: string[];
  private width: number;
  private format: FormatOptions = {};

  /** Starts a table without rows. */
  constructor(headers: readonly string[] = []) {
    this.names = Array.from(headers, checkText);
    this.width = headers.length;
  }

  /** Reads a synchronous source. Its first row is the header, unless `header` is `false`. */
  static parse(input: TabularSyncSource, options?: ReadOptions): Table {
    const spelling: Spelling = {};
    const reader = readRecords(rowReader(spelling), input, options);
    return Table.of([...reader], reader, spelling, options);
  }

  /** The same for any source. */
  static async load(source: TabularSource, options?: ReadOptions): Promise<Table> {
    const spelling: Spelling = {};
    const reader = readRecords(rowReader(spelling), source, options);
    return Table.of(await reader.toArray(), reader, spelling, options);
  }

  private static of(
    rows: TableRow[],
    reader: RecordReader<TableRow>,
    spelling: Spelling,
    options: ReadOptions = {},
  ): Table {
    const table = new Table(options.header === 'skip' ? [] : reader.headers);
    for (const row of rows) {
      table.rows.push(row);
      table.width = Math.max(table.width, row.cells.length);
    }
    const { locale, nullValues, escapeFormulas, crlf = spelling.crlf, bom = spelling.bom, quoting } = options;
    const { encoding, ...dialect } = reader.dialect ?? {};
    const wide = encoding?.startsWith('utf-16') && { encoding, bom: true };
    const copy = options.postgres && { postgres: true, skipEmptyLines: options.skipEmptyLines };
    table.format = { ...dialect, locale, nullValues, escapeFormulas, crlf, bom, quoting, ...wide, ...copy };
    return table;
  }

  /** The names of the columns. Empty for a table without a header. */
  get headers(): string[] {
    return [...this.names];
  }

  /** The number of rows, without the header. */
  get rowCount(): number {
    return this.rows.length;
  }

  /** The number of columns. */
  get columnCount(): number {
    return this.width;
  }

  /** Gives each row. */
  *[Symbol.iterator](): Iterator<string[]> {
    for (let index = 0; index < this.rows.length; index++) yield this.getRow(index);
  }

  /** Gives a cell. One outside the table is an error. */
  getCell(row: number, column: number | string): string {
    return this.rowAt(row).cells[this.columnIndex(column)] ?? '';
  }

  /** Sets a cell. The table grows to reach it, and a new name adds a column. */
  setCell(row: number, column: number | string, text: string): void {
    this.fill(checkIndex(row, 'row'), [this.place(column, text)]);
  }

  /** Gives the cells of a row. */
  getRow(row: number): string[] {
    const { cells } = this.rowAt(row);
    return Array.from({ length: this.width }, (_, column) => cells[column] ?? '');
  }

  /** Adds a row, from cells in order or by name, at the end or before row `at`. The table widens to hold it. */
  addRow(cells: readonly string[] | Readonly<Record<string, string>>, at?: number): void {
    const entries = Array.isArray(cells) ? [...cells.entries()] : Object.entries(cells);
    this.insert(
      entries.map(([column, text]) => this.place(column, text)),
      at,
    );
  }

  /** Removes a row, and gives its cells. */
  removeRow(row: number): string[] {
    const cells = this.getRow(row);
    this.rows.splice(row, 1);
    cells.forEach((text, column) => this.evidence.remove(text, column));
    return cells;
  }

  /** Gives the cells of a column, without its name. */
  getColumn(column: number | string): string[] {
    const index = this.columnIndex(column);
    return this.rows.map(({ cells }) => cells[index] ?? '');
  }

  /** Adds a column at the end, with its cells from the first row on. */
  addColumn(name: string, cells: readonly string[] = []): void {
    const texts = Array.from(cells, checkText);
    this.checkNewName(name);
    const column = this.reach(name);
    texts.forEach((text, row) => this.setCell(row, column, text));
  }

  /** Gives a column another name. */
  renameColumn(column: number | string, name: string): void {
    const index = this.columnIndex(column);
    if (this.names[index] !== name) this.checkNewName(name);
    this.padNames();
    this.names[index] = name;
  }

  /** Removes a column, and gives its cells. */
  removeColumn(column: number | string): string[] {
    const index = this.columnIndex(column);
    const removed = this.getColumn(index);
    for (const { cells, quoted } of this.rows) {
      cells.splice(index, 1);
      quoted.splice(index, 1);
    }
    this.names.splice(index, 1);
    this.width--;
    this.evidence.forget();
    return removed;
  }

  /** Reads a row as a record. A bad cell throws, with the row as the error's `record`, which counts from 1. */
  getRecord<T>(type: RecordType<T>, row: number): T {
    const [found] = readRows(type, this.shape(), [this.rowAt(row)], row);
    if (!found) throw new TabularError('EMPTY_VALUE', 'the row is empty', { record: row + 1 });
    return found[0];
  }

  /** Reads all the rows as records. An empty row that the type cannot take is passed over. */
  getRecords<T>(type: RecordType<T>): T[] {
    return readRows(type, this.shape(), this.rows, 0).map(([record]) => record);
  }

  /** Writes a record over its columns of a row. Other columns keep their cells, and the table grows as needed. */
  setRecord<T>(type: RecordType<T>, row: number, record: T): void {
    this.fill(checkIndex(row, 'row'), writeRow(type, record, this.shape()));
  }

  /** Adds a record as a row, at the end or before row `at`, with any columns that the table lacks. */
  addRecord<T>(type: RecordType<T>, record: T, at?: number): void {
    this.insert(writeRow(type, record, this.shape()), at);
  }

  /** Removes the rows whose records pass a test, and gives those records. */
  removeRecords<T>(type: RecordType<T>, test: (record: T, row: number) => boolean): T[] {
    const removed = readRows(type, this.shape(), this.rows, 0).filter(([record, row]) => test(record, row));
    const gone = new Set(removed.map(([, row]) => row));
    const rows = this.rows.splice(0);
    for (const [index, row] of rows.entries()) if (!gone.has(index)) this.rows.push(row);
    this.evidence.forget();
    return removed.map(([record]) => record);
  }

  /** Gives the table as text, by default in the dialect that it was read in. */
  toString(options?: WriteOptions): string {
    const format = { ...this.format, encoding: undefined, bom: false, ...options };
    return stringify(rowWriter(this.names, this.width), this.rows, format);
  }

  /** Writes the table to a sink, and closes that. A failure leaves a file as it was. */
  async save(sink: TabularSink, options?: WriteOptions): Promise<void> {
    await writeRecords(rowWriter(this.names, this.width), sink, this.rows, { ...this.format, ...options });
  }

  private shape(): TableShape {
    return { headers: this.names, width: this.width, format: this.format, evidence: this.evidence };
  }

  private rowAt(row: number): TableRow {
    return this.rows[checkIndex(row, 'row', this.rows.length)];
  }

  private columnIndex(column: number | string): number {
    if (typeof column !== 'string') return checkIndex(column, 'column', this.width);
    const index = this.names.indexOf(column);
    if (index < 0) {
      const known = this.names.length ? `its columns are ${excerptList(this.names)}` : 'it has no header';
      throw new TabularError('MISSING_COLUMN', `the table has no column ${excerpt(column)}; ${known}`);
    }
    if (this.names.includes(column, index + 1)) {
      throw new TabularError(
        'DUPLICATE_COLUMN',
        `several columns are named ${excerpt(column)}; use an index`,
      );
    }
    return index;
  }

  private checkNewName(name: string): void {
    if (!this.names.includes(checkText(name))) return;
    throw new TabularError('DUPLICATE_COLUMN', `the table has a column ${excerpt(name)} already`);
  }

  /** Checks a cell before anything changes, so that a refused call leaves the table as it was. */
  private place(column: number | string, text: string): PlacedCell {
    if (typeof column !== 'string') checkIndex(column, 'column');
    else if (this.names.includes(column)) column = this.columnIndex(column);
    return { column, text: checkText(text), isQuoted: false };
  }

  private insert(cells: readonly PlacedCell[], at: number = this.rows.length): void {
    if (at !== this.rows.length) this.rowAt(at);
    this.rows.splice(at, 0, { cells: [], quoted: [] });
    this.fill(at, cells);
  }

  private fill(index: number, cells: readonly PlacedCell[]): void {
    while (this.rows.length <= index) this.rows.push({ cells: [], quoted: [] });
    const row = this.rows[index];
    for (const { column, text, isQuoted } of cells) {
      const at = this.reach(column);
      if (row.cells[at] !== text) this.evidence.remove(row.cells[at], at);
      row.cells[at] = text;
      row.quoted[at] = isQuoted;
    }
    this.evidence.add(row);
  }

  /** Widens the table to an index, or by a new name, and gives the column. */
  private reach(column: number | string): number {
    if (typeof column === 'string') {
      this.padNames();
      this.names.push(column);
      return this.width++;
    }
    this.width = Math.max(this.width, column + 1);
    if (this.names.length) this.padNames();
    return column;
  }

  private padNames(): void {
    while (this.names.length < this.width) this.names.push('');
  }
}
