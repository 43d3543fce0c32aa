import type { FormatOptions } from '@tabulon/decorators';
import { excerpt, excerptList } from '../../errors/excerpt.js';
import { TabularError } from '../../errors/tabular-error.js';
import type { TabularSyncSource, TabularSource } from '../../input/source.js';
import type { RecordType, WritableType } from '../../model/handler.js';
import { withPart } from '../../options/part.js';
import { resolveSettings } from '../../options/settings.js';
import type { ReadOptions, WriteOptions } from '../../options/options.js';
import type { TabularSink } from '../../output/sink.js';
import { readRecords } from '../../read/read-records.js';
import type { RecordReader } from '../../read/record-reader.js';
import { stringify, writeRecords } from '../../write/write-records.js';
import { TableRecords, type TableState } from './read-rows.js';
import { TableGrid } from './table-grid.js';
import { TablePlans } from './table-plans.js';
import { rowReader, rowWriter, type Spelling, type TableRow } from './table-rows.js';
import { type PlacedCell, writeRow } from './write-row.js';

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
  private readonly grid = new TableGrid();
  private readonly plans = new TablePlans(this.grid);
  private format: FormatOptions = {};

  /** Starts a table without rows. */
  constructor(headers: readonly string[] = []) {
    Array.from(headers, checkText).forEach((name, column) => this.grid.name(column, name));
  }

  /** Reads a synchronous source. Its first row below any titles is the header, unless `header` is `false`. */
  static parse(input: TabularSyncSource, options?: ReadOptions): Table {
    const [reader, finish] = Table.open(input, options);
    return finish([...reader]);
  }

  /** The same for any source. */
  static async load(source: TabularSource, options?: ReadOptions): Promise<Table> {
    const [reader, finish] = Table.open(source, options);
    return finish(await reader.toArray());
  }

  private static open(
    source: TabularSource,
    options: ReadOptions = {},
  ): [RecordReader<TableRow>, (rows: TableRow[]) => Table] {
    const table = new Table();
    const { grid, plans } = table;
    const spelling: Spelling = {};
    const reader = readRecords(
      rowReader(spelling, (column, text) => {
        plans.noteGone(column, text);
        // The spelling is known from the first row that is kept.
        if (spelling.bom === undefined) plans.noteSkipped(column, text);
      }),
      source,
      options,
    );
    const finish = (rows: TableRow[]): Table => {
      if (options.header !== 'skip') reader.headers?.forEach((name, column) => grid.name(column, name));
      for (const { cells } of (grid.rows = rows)) grid.widen(cells.length);
      const { locale, timeZone, quotedNulls, nullValues, escapeFormulas, quoting, skipEmptyLines, postgres } =
        withPart(resolveSettings(options));
      const { crlf = spelling.crlf, bom = spelling.bom } = options;
      const { encoding, ...dialect } = reader.dialect ?? {};
      const wide = encoding?.startsWith('utf-16') && { encoding, bom: true };
      table.format = {
        ...dialect,
        locale,
        timeZone,
        quotedNulls,
        nullValues,
        escapeFormulas,
        crlf,
        bom,
        quoting,
        skipEmptyLines,
        postgres,
        ...wide,
      };
      plans.delimiter = table.format.delimiter ?? ',';
      plans.isBlind = (options.part?.record ?? 1) > 1;
      return table;
    };
    return [reader, finish];
  }

  /** The names of the columns. Empty for a table without a header. */
  get headers(): string[] {
    return [...this.grid.names];
  }

  /** The number of rows, without the header. */
  get rowCount(): number {
    return this.grid.rows.length;
  }

  /** The number of columns. */
  get columnCount(): number {
    return this.grid.columnCount;
  }

  /** Gives each row. */
  *[Symbol.iterator](): Iterator<string[]> {
    for (let index = 0; index < this.grid.rows.length; index++) yield this.getRow(index);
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
    return Array.from({ length: this.grid.columnCount }, (_, column) => cells[column] ?? '');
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
    this.noteGone(this.grid.rows.splice(row, 1));
    return cells;
  }

  /** Gives the cells of a column, without its name. */
  getColumn(column: number | string): string[] {
    const index = this.columnIndex(column);
    return this.grid.rows.map(({ cells }) => cells[index] ?? '');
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
    if (this.grid.names[index] !== name) this.checkNewName(name);
    this.grid.name(index, name);
    this.plans.forget();
  }

  /** Removes a column, and gives its cells. */
  removeColumn(column: number | string): string[] {
    const index = this.columnIndex(column);
    const removed = this.getColumn(index);
    this.grid.removeColumn(index);
    this.plans.removeColumn(index);
    return removed;
  }

  /** Reads a row as a record. A bad cell throws, with the row as the error's `record`, which counts from 1. */
  getRecord<T>(type: RecordType<T>, row: number): T {
    this.rowAt(row);
    const found = new TableRecords(type, this.state()).read(row);
    if (!found.length)
      throw new TabularError('EMPTY_VALUE', 'the row is empty, or repeats the header', { record: row + 1 });
    return found[0];
  }

  /** Reads all the rows as records. An empty row that the type cannot take is passed over. */
  getRecords<T>(type: RecordType<T>): T[] {
    return this.readAll(type).map(([record]) => record);
  }

  /** Writes a record over its columns of a row. Other columns keep their cells, and the table grows as needed. */
  setRecord<T>(type: WritableType<T>, row: number, record: T): void {
    this.fill(checkIndex(row, 'row'), writeRow<unknown>(type, record, this.state()));
  }

  /** Adds a record as a row, at the end or before row `at`, with any columns that the table lacks. */
  addRecord<T>(type: WritableType<T>, record: T, at?: number): void {
    this.insert(writeRow<unknown>(type, record, this.state()), at);
  }

  /** Removes the rows whose records pass a test, and gives those records. */
  removeRecords<T>(type: RecordType<T>, test: (record: T, row: number) => boolean): T[] {
    const removed = this.readAll(type).filter(([record, row]) => test(record, row));
    const gone = new Set(removed.map(([, row]) => this.grid.rows[row]));
    this.grid.rows = this.grid.rows.filter((row) => !gone.has(row));
    this.noteGone(gone);
    return removed.map(([record]) => record);
  }

  /** Gives the table as text, by default in the dialect that it was read in. */
  toString(options?: WriteOptions): string {
    const format = { ...this.format, encoding: undefined, bom: false, ...options };
    return stringify(rowWriter(this.grid.names, this.grid.columnCount, this.format), this.grid.rows, format);
  }

  /** Writes the table to a sink, and closes that. A failure leaves a file as it was. */
  async save(sink: TabularSink, options?: WriteOptions): Promise<void> {
    await writeRecords(rowWriter(this.grid.names, this.grid.columnCount, this.format), sink, this.grid.rows, {
      ...this.format,
      ...options,
    });
  }

  private state(): TableState {
    return { grid: this.grid, plans: this.plans, format: this.format };
  }

  private readAll<T>(type: RecordType<T>): [record: T, row: number][] {
    const records = new TableRecords(type, this.state());
    return this.grid.rows.flatMap((_, row) => records.read(row).map((record): [T, number] => [record, row]));
  }

  private noteGone(rows: Iterable<TableRow>): void {
    for (const { cells } of rows) cells.forEach((text, column) => this.plans.noteGone(column, text));
    this.plans.noteMoved();
  }

  private rowAt(row: number): TableRow {
    return this.grid.rows[checkIndex(row, 'row', this.grid.rows.length)];
  }

  private columnIndex(column: number | string): number {
    if (typeof column !== 'string') return checkIndex(column, 'column', this.grid.columnCount);
    const index = this.grid.columnOf(column);
    if (index === undefined) {
      const known = this.grid.names.length
        ? `its columns are ${excerptList(this.grid.names)}`
        : 'it has no header';
      throw new TabularError('MISSING_COLUMN', `the table has no column ${excerpt(column)}; ${known}`);
    }
    if (index < 0) {
      throw new TabularError(
        'DUPLICATE_COLUMN',
        `several columns are named ${excerpt(column)}; use an index`,
      );
    }
    return index;
  }

  private checkNewName(name: string): void {
    if (this.grid.columnOf(checkText(name)) === undefined) return;
    throw new TabularError('DUPLICATE_COLUMN', `the table has a column ${excerpt(name)} already`);
  }

  /** Checks a cell before anything changes, so that a refused call leaves the table as it was. */
  private place(column: number | string, text: string): PlacedCell {
    if (typeof column !== 'string') checkIndex(column, 'column');
    else if (this.grid.columnOf(column) !== undefined) column = this.columnIndex(column);
    return { column, text: checkText(text), mark: undefined };
  }

  private insert(cells: readonly PlacedCell[], at: number = this.grid.rows.length): void {
    if (at !== this.grid.rows.length) this.rowAt(at);
    this.grid.rows.splice(at, 0, { cells: [], marks: [] });
    this.plans.noteMoved();
    this.fill(at, cells);
  }

  private fill(index: number, cells: readonly PlacedCell[]): void {
    const { grid, plans } = this;
    while (grid.rows.length <= index) grid.rows.push({ cells: [], marks: [] });
    const row = grid.rows[index];
    for (const { column, text, mark } of cells) {
      const at = this.reach(column);
      const former = row.cells[at];
      row.cells[at] = text;
      row.marks[at] = mark;
      if (former === text) continue;
      plans.noteGone(at, former);
      (row.edits ??= [])[at] = ++plans.edits;
      plans.noteNew(index, at);
    }
  }

  /** Widens the table to an index, or by a new name, and gives the column. */
  private reach(column: number | string): number {
    const { grid } = this;
    const at = typeof column === 'string' ? grid.columnCount : column;
    if (at >= grid.columnCount) this.plans.forget();
    if (typeof column === 'string') grid.name(at, column);
    else grid.widen(at + 1);
    return at;
  }
}
