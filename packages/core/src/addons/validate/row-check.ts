import { array } from '../../handlers/array.js';
import type { ReadOptions, TabularWarning } from '../../options/options.js';
import type { Header, ReadingHandler } from '../../read/binding.js';
import type { RowValues } from '../../read/row-values.js';
import { ContentCheck, type ReportCell } from './content-check.js';
import { type FindingLog, structureError, structureWarning } from './finding-log.js';
import { checkNames, matchProfile } from './header-check.js';
import type { Profile } from './profile.js';
import { logWarning, widthMessage } from './reader-findings.js';

/**
 * Checks rows as they are read, and gives no records. It logs what it finds and throws nothing, since an error
 * object for each bad cell would cost far more than the check. The reader must keep empty lines for it.
 */
export class RowCheck {
  /** The cells that each row should have, once that is known. */
  width = 0;
  /** The blank lines so far, which the reader counts as records. */
  blankLines = 0;
  private names: readonly string[] = [];
  private content: ContentCheck | undefined;
  private row!: RowValues;
  private isDelimiterNamed = false;
  /** The warning of a detected delimiter, until the first row is seen to hold that delimiter. */
  private guess: TabularWarning | undefined;

  constructor(
    private readonly profile: Profile | undefined,
    private readonly options: ReadOptions,
    private readonly log: FindingLog,
  ) {}

  handler(): ReadingHandler<void> {
    const texts: ReadingHandler<string[]> = array();
    return {
      name: 'validation',
      takesAnyPart: true,
      openReader: (settings) => {
        const binding = texts.openReader!(settings);
        return {
          ...binding,
          header: settings.header ?? true,
          bind: (header) => {
            const bound = binding.bind(header);
            this.begin(settings.header === 'skip' ? undefined : header);
            return { ...bound, read: (row) => this.check(bound.read(row), row) };
          },
        };
      },
    };
  }

  /** Takes a warning of the reader's. A line above the table names its delimiter, or is a title, which one column has none of. */
  warn(warning: TabularWarning): void {
    const { code, message } = warning;
    this.isDelimiterNamed ||= code === 'SKIPPED_LINE';
    const isDelimiter = code === 'DETECTED_DIALECT' && message.startsWith('the delimiter');
    if (isDelimiter && !this.isDelimiterNamed) this.guess = warning;
    else logWarning(this.log, warning);
  }

  private setWidth(width: number): void {
    this.width = width;
    if (width < 2 || !this.guess) return;
    logWarning(this.log, this.guess);
    this.guess = undefined;
  }

  /** To read commas in a lone column as text, a reader takes a delimiter that is not there. RFC 4180 does not. */
  private countCells(cells: readonly string[]): number {
    const { window } = this.row.stream;
    const isLone = this.guess && cells.length === 1 && !window.isQuoted(window.firstField(this.row.row));
    return isLone ? cells[0].split(',').length : cells.length;
  }

  private begin(header: Header | undefined): void {
    const { profile, log } = this;
    this.names = header?.names ?? profile?.fields.map(({ name }) => name) ?? [];
    this.setWidth(this.names.length);
    if (header) checkNames(header, log);
    if (!profile) return;
    const positions = header ? matchProfile(header, profile, log) : [...profile.fields.keys()];
    this.content = new ContentCheck(profile, positions, this.report);
  }

  private check(cells: readonly string[], row: RowValues): void {
    const { window } = row.stream;
    this.row = row;
    if ((cells.length === 1 || !cells[0]) && window.isBare(row.row) && this.passOver(cells.length)) return;
    if (!this.width) this.setWidth(cells.length);
    const found = this.countCells(cells);
    // The cells of a row of the wrong width may have shifted, so that checking them would only add noise.
    if (found !== this.width && !this.admitWidth(found)) return;
    this.content?.check(cells, window.line(row.row));
  }

  /** Deals with a row that holds nothing, and gives whether it is no row at all. */
  private passOver(found: number): boolean {
    const line = this.row.stream.window.line(this.row.row);
    // In a table of one column, a blank line is how an empty cell is spelled.
    const isBlank = found === 1 && !(this.options.skipEmptyLines === false || this.width === 1);
    if (isBlank) this.blankLines++;
    const message = isBlank ? 'This line is blank.' : 'This row has no values.';
    this.log.add(structureWarning('EMPTY_ROW'), message, () => [message, { line }]);
    return isBlank;
  }

  private admitWidth(found: number): boolean {
    const { width, options } = this;
    const isShort = found < width;
    if (isShort ? options.shortRows === 'pad' : options.longRows === 'truncate') return true;
    const category = structureError(isShort ? 'SHORT_ROW' : 'LONG_ROW');
    this.report(category, '', Math.min(found, width), () => widthMessage(found, width));
    return false;
  }

  private readonly report: ReportCell = (category, subject, column, words) =>
    this.log.add(category, subject, () => {
      const { stream, row, recordOffset } = this.row;
      return [
        words(),
        stream.locateCell(row, row + recordOffset - this.blankLines, column, this.names[column]),
      ];
    });
}
