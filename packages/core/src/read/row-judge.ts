import { locate, TabularError } from '../errors/tabular-error.js';
import { absentValue, NO_VALUE } from '../model/cell-rules.js';
import type { Sample } from '../plan/conventions.js';
import { SAMPLE_BYTES } from '../plan/sample.js';
import { Shape } from '../plan/shape.js';
import { RowFlag } from '../scan/window.js';
import { strayWord } from './alignment.js';
import type { Header } from './binding.js';
import type { Cells } from './cells.js';
import type { HeaderRow } from './header.js';
import { widthError } from './row-errors.js';
import type { RowStream } from './row-stream.js';
import { markUnreadComma, Seams, startsWithMark } from './suspect-rows.js';

/**
 * What a row is before its handler sees it: no record at all, one to read, or one that cannot be read, with its errors.
 * `'awaited'` says that this depends on rows that have not arrived.
 */
export type RowClass = 'none' | 'record' | 'awaited' | readonly TabularError[];

/** Classes the rows below the header by the plan, and warns of each with content that is not plainly a record. */
export class RowJudge {
  private readonly stream: RowStream;
  readonly shape: Shape | undefined;
  private readonly seams: Seams;
  /** Whether a blank line could be a record without a value. */
  private readonly blankMayBeNull: boolean;
  /** Whether some column may take a point for granted, while another is not read. */
  readonly hasUnreadColumns: boolean;
  /** Whether this window has been searched for their decimal commas. */
  private isWatching = false;
  sawMark = false;

  constructor(
    private readonly cells: Cells,
    private readonly header: Header | undefined,
    /** Where the names stand, if the columns are aligned with spaces. */
    private readonly places: HeaderRow['places'],
    isByOrder: boolean,
  ) {
    const { stream, columns } = cells;
    const { width, fields } = cells.placements;
    const read = fields.filter(({ position }) => position >= 0);
    this.stream = stream;
    this.shape =
      width === undefined ? width : new Shape(width, header?.names.length, isByOrder, stream.settings);
    this.seams = new Seams(header?.cells ?? []);
    this.blankMayBeNull = width === 1 && read.some(({ spec }) => absentValue(spec) !== NO_VALUE);
    this.hasUnreadColumns =
      (read.length < (width ?? 0) || stream.settings.longRows === 'truncate') &&
      columns.some(({ hasConventions, converter }) => hasConventions && converter.convention !== 'dateOrder');
  }

  enterWindow(fromRow: number): void {
    this.seams.mark(this.stream.window, fromRow);
    this.isWatching = false;
    this.watchCommas(fromRow, true);
  }

  /** Has the rest of the window searched for decimal commas in unread columns, if they could matter. */
  watchCommas(fromRow: number, isNewWindow: boolean = false): void {
    const { window, input, conventions } = this.stream;
    if (!this.hasUnreadColumns || this.isWatching || conventions.plan.conventions.showsComma) return;
    // Between commas they must be quoted, and are so rare that a search of every window would not pay.
    this.isWatching = conventions.mayHaveCommas || conventions.plan.conventions.hasAssumed;
    const end = this.isWatching ? Infinity : SAMPLE_BYTES - input.offset;
    // Short of that, only the sample is searched, when its window is entered.
    if (this.isWatching || (isNewWindow && end > 0)) markUnreadComma(window, fromRow, end, conventions);
  }

  /** The rows that may settle a cell of the record at `row`. */
  sample(row: number): Sample | 'awaited' {
    const sample = this.stream.lookAhead.from(row);
    return sample === 'awaited' ? sample : (this.shape?.select(sample) ?? sample);
  }

  /** `record` is its number, if it is one. The errors of a row that `isSkipped` are not worked out. */
  classOf(row: number, record: number, isSkipped: boolean): RowClass {
    const { stream, shape } = this;
    const { window } = stream;
    const flags = window.flags(row);
    if (flags & RowFlag.Annotation) return 'none';
    if (stream.isSkippedBlank(row)) {
      if (this.blankMayBeNull)
        this.pass(row, 'is blank', '; if it stands for no value, set skipEmptyLines: false');
      return 'none';
    }
    if (stream.isLeftOut(row)) return 'none';
    const isMarked = !!(flags & RowFlag.Suspect) && startsWithMark(window, row);
    if (isMarked && this.passHeader(row)) return 'none';
    if (shape && shape.trailing === undefined && !(flags & RowFlag.Fault) && !window.isBare(row)) {
      if (!shape.settle(window, row, () => stream.lookAhead.from(row))) return 'awaited';
      if (shape.trailing && this.header)
        stream.warn({
          code: 'DETECTED_DIALECT',
          message: 'empty cells end each row past the last column, and make no column',
        });
    }

    const fault = stream.faultOf(row, record, (column) => this.nameOf(column));
    if (fault?.code === 'LIMIT_EXCEEDED') throw fault;
    if (fault) return [fault];
    if (shape && !shape.fits(window, row)) return isSkipped ? [] : [widthError(stream, row, record, shape)];
    const stray = this.places ? strayWord(window, row, this.places) : -1;
    if (stray >= 0) {
      const reason =
        'the word stands under the name before this one; put a cell of several words in quotes, and write an empty one as ""';
      return [
        new TabularError('SHORT_ROW', reason, stream.locateCell(row, record, stray, this.nameOf(stray))),
      ];
    }
    if (isMarked && !this.sawMark) {
      this.sawMark = true;
      this.warnOf(
        row,
        'starts with a byte-order mark, which is kept as text; if files were joined here, remove it',
      );
    }
    return this.takeUnreadCells(row, record, isSkipped);
  }

  /** Where the records after `row` that are just like it end, at `limit` or before. */
  endOfRun(row: number, limit: number): number {
    const { shape, stream } = this;
    if (this.places || stream.settings.skipRow) return 0;
    if (shape && shape.trailing === undefined && stream.window.width(row) >= shape.width) return 0;
    if (!shape?.trailing) return limit;
    let end = row + 1;
    while (end < limit && shape.fits(stream.window, end)) end++;
    return end;
  }

  /** Whether a row is one that is no record where the handler refuses it. */
  mayBeFiller(row: number): boolean {
    return this.isBareRow(row) || this.seams.compare(this.stream.window, row) !== 'other';
  }

  /** Passes over a refused row that holds only delimiters or the header, and gives whether it was such. */
  passFiller(row: number): boolean {
    if (this.isBareRow(row)) return this.pass(row, 'holds only delimiters');
    return !(this.stream.window.flags(row) & RowFlag.Fault) && this.passHeader(row);
  }

  /** Takes note of a row that is delivered. */
  noteRecord(row: number): void {
    const likeness = this.seams.compare(this.stream.window, row);
    if (likeness === 'other') return;
    const what = likeness === 'same' ? 'repeats the header' : 'has the names of the header in another order';
    this.warnOf(row, `${what}, and was read as a record; if files were joined here, read them one by one`);
  }

  private isBareRow(row: number): boolean {
    const { window } = this.stream;
    return window.width(row) > 1 && window.isBare(row);
  }

  /** Passes over a row that is the header of a second file, and gives whether it was. */
  private passHeader(row: number): boolean {
    const { stream } = this;
    const likeness = this.seams.compare(stream.window, row);
    if (likeness !== 'reordered') return likeness === 'same' && this.pass(row, 'repeats the header');
    const reason =
      'a second header has the columns in another order; read the files that were joined here one by one';
    throw new TabularError('HEADER_MISMATCH', reason, stream.locate(row, undefined));
  }

  /** Lets the conventions learn from the cells that no column will convert. */
  private takeUnreadCells(row: number, record: number, isSkipped: boolean): RowClass {
    const { stream, cells } = this;
    const { window, conventions } = stream;
    const isUnread = isSkipped && !cells.columns.length && !cells.placements.anyField;
    const isMarked = this.hasUnreadColumns && window.flags(row) & RowFlag.Suspect;
    const column = isUnread || isMarked ? conventions.unreadComma(window, row) : -1;
    try {
      conventions.row = record;
      if (column >= 0) conventions.noteComma();
      return 'record';
    } catch (thrown) {
      return [
        locate(
          thrown,
          'INCONSISTENT_COLUMN',
          '',
          stream.locateCell(row, record, column, this.nameOf(column)),
        ),
      ];
    }
  }

  private pass(row: number, what: string, advice: string = ''): true {
    const line = this.stream.window.line(row);
    this.stream.warn({
      code: 'SKIPPED_LINE',
      line,
      message: `line ${line} ${what} and was passed over${advice}`,
    });
    return true;
  }

  private warnOf(row: number, what: string): void {
    const line = this.stream.window.line(row);
    this.stream.warn({ code: 'SUSPECT_ROW', line, message: `line ${line} ${what}` });
  }

  private nameOf(column: number): string | undefined {
    return (
      this.cells.placements.fields.find(({ position }) => position === column)?.name ??
      this.header?.names[column]
    );
  }
}
