import {
  defineHandler,
  type FieldReader,
  type FormatOptions,
  type ReadOptions,
  readRecords,
  TabularError,
  type TabularSource,
} from 'tabulon';
import { ColumnSurvey } from './column-survey.js';
import { areFooter, linesOf, MAX_FOOTER_ROWS, mayBeTotal, type SurveyedRow } from './footer.js';

/** A spreadsheet may save many empty rows below a footer. */
const MAX_WAITING_ROWS = 256;

/** A reader passes over a row of bare delimiters, so that is no reason to make every member nullable. */
function isBare({ cells, quoted }: SurveyedRow): boolean {
  return cells.length > 1 && cells.every((cell, at) => !cell.trim() && !quoted[at]);
}

function repeats(cells: readonly string[], headers: readonly string[] | undefined): boolean {
  return cells.length === headers?.length && cells.every((cell, at) => cell === headers[at]);
}

/** What one pass over a file has shown. */
export interface FileSurvey {
  readonly headers: readonly string[] | undefined;
  readonly columns: readonly ColumnSurvey[];
  readonly rowCount: number;
  /** The options that read it: those that were given, and those that turned out to be needed. */
  readonly options: FormatOptions;
  readonly notes: readonly string[];
}

/** Reads a whole source, and looks at every cell. */
export async function surveyFile(
  source: TabularSource,
  format: FormatOptions,
  hooks: Pick<ReadOptions, 'name' | 'onProgress'>,
): Promise<FileSurvey> {
  const columns: ColumnSurvey[] = [];
  /** The rows that wait until it is known that they are no footer. */
  const rows: SurveyedRow[] = [];
  let rowCount = 0;
  let shortLine: number | undefined;
  let longLine: number | undefined;
  let repeatLine: number | undefined;

  const widen = (width: number): void => {
    while (columns.length < width) columns.push(new ColumnSurvey(format));
  };

  /** Cutting would shift the values of a row whose first has no name, and of one with a cell of two words. */
  function longRowRemedy(row: SurveyedRow): string {
    const isOneLonger = ({ cells }: SurveyedRow): boolean => cells.length === columns.length + 1;
    const isGeneral =
      !rowCount && isOneLonger(row) && (rows.length ? rows.every(isOneLonger) : row.quoted[0]);
    if (isGeneral && reader.headers)
      return '; if each row starts with its name, as R writes them, add a name at the start of the header';
    return reader.dialect?.delimiter === ' ' ? '' : ", or set longRows: 'truncate'";
  }

  function add(row: SurveyedRow): void {
    const { cells, quoted, line } = row;
    if (cells.length < columns.length) shortLine ??= line;
    if (cells.length > columns.length) longLine ??= line;
    if (format.longRows !== 'truncate' && cells.slice(columns.length).some((cell) => cell.trim())) {
      const counts = `the row has ${cells.length} fields, not ${columns.length}`;
      throw new TabularError(
        'LONG_ROW',
        `${counts}; quote the cell that holds the delimiter${longRowRemedy(row)}`,
        // The cells stand in for the row's text, in which a backslash before a quote is looked for.
        { source: hooks.name, line, raw: cells.join() },
      );
    }
    if (isBare(row)) return;
    rowCount++;
    columns.forEach((column, at) => column.add(cells[at] ?? '', !!quoted[at], line));
  }

  function read(row: FieldReader): void {
    const { fieldCount, line } = row;
    if (!columns.length) widen(row.headers?.length ?? fieldCount);
    const cells: string[] = [];
    const quoted: boolean[] = [];
    while (row.readField()) {
      cells.push(row.text);
      quoted.push(row.isQuoted);
    }
    // The class passes it over wherever one of its members refuses it, so it says nothing of their types.
    if (repeats(cells, row.headers)) repeatLine ??= line;
    else rows.push({ cells, quoted, line });
  }

  const reader = readRecords(defineHandler({ read }), source, {
    header: true,
    skipLines: 0,
    shortRows: 'pad',
    longRows: 'truncate',
    ...format,
    ...hooks,
  });
  for await (const batch of reader.batches()) {
    batch.length = 0;
    rows.splice(0, rows.length - MAX_WAITING_ROWS).forEach(add);
  }
  const footerIn = (): SurveyedRow[] => {
    const filled = rows.filter((row) => !isBare(row));
    const mayBe = format.skipFooter === undefined && rowCount > 0 && filled.length <= MAX_FOOTER_ROWS;
    return mayBe && areFooter(filled, columns) ? filled : [];
  };
  const last = rows.filter((row) => !isBare(row)).at(-1);
  while (rows.length && !footerIn().length) add(rows.shift()!);
  const footer = footerIn();
  widen(reader.headers?.length ?? 0);

  const { delimiter = ',', quote, spaceAfterDelimiter } = reader.dialect ?? {};
  const pads = shortLine !== undefined && !format.shortRows;
  const truncates = longLine !== undefined && !format.longRows;
  return {
    headers: reader.headers,
    columns,
    rowCount,
    options: {
      // In a file of one column, nothing else tells a reader that a sign in a cell is no delimiter.
      ...((delimiter !== ',' || columns.length === 1) && { delimiter }),
      ...(quote !== '"' && { quote }),
      ...(spaceAfterDelimiter && { spaceAfterDelimiter }),
      ...(pads && { shortRows: 'pad' }),
      ...(truncates && { longRows: 'truncate' }),
      ...(footer.length > 0 && { skipFooter: linesOf(footer) }),
      ...format,
      ...(format.header && { header: undefined }),
    },
    notes: [
      ...(footer.length
        ? [
            `What stands from line ${footer[0].line} on looks like totals or remarks, and is left out. If it is data, infer with --skip-footer 0.`,
          ]
        : []),
      ...(last && !footer.length && format.skipFooter === undefined && mayBeTotal(last)
        ? [`Line ${last.line} is read as a record. If it is a total, infer with --skip-footer 1.`]
        : []),
      ...(repeatLine
        ? [`Line ${repeatLine} repeats the header. It is read as a record only if every member can take it.`]
        : []),
      ...(pads ? [`Short rows, the first on line ${shortLine}, are padded with empty cells.`] : []),
      ...(truncates
        ? [`Long rows, the first on line ${longLine}, lose their extra cells, all empty here.`]
        : []),
    ],
  };
}
