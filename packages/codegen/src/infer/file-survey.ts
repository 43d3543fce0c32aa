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
  const cells: string[] = [];
  const quoted: boolean[] = [];
  let rowCount = 0;
  let shortLine: number | undefined;
  let longLine: number | undefined;

  const widen = (width: number): void => {
    while (columns.length < width) columns.push(new ColumnSurvey(format));
  };

  function read(row: FieldReader): void {
    const { fieldCount, line } = row;
    if (!columns.length) widen(row.headers?.length ?? fieldCount);
    for (let at = 0; row.readField(); at++) {
      cells[at] = row.text;
      quoted[at] = row.isQuoted;
    }
    cells.length = fieldCount;
    if (fieldCount < columns.length) shortLine ??= line;
    if (fieldCount > columns.length) {
      longLine ??= line;
      if (format.longRows !== 'truncate' && cells.slice(columns.length).some((cell) => cell.trim())) {
        const counts = `the row has ${fieldCount} fields, not ${columns.length}`;
        throw new TabularError(
          'LONG_ROW',
          `${counts}; quote the cell that holds the delimiter, or set longRows: 'truncate'`,
        );
      }
    }
    // A reader passes over a row of bare delimiters, so that is no reason to make every member nullable.
    if (fieldCount > 1 && cells.every((cell, at) => !cell.trim() && !quoted[at])) return;
    rowCount++;
    columns.forEach((column, at) => column.add(cells[at] ?? '', at < fieldCount && quoted[at], line));
  }

  const reader = readRecords(defineHandler({ read }), source, {
    header: true,
    skipLines: 0,
    shortRows: 'pad',
    longRows: 'truncate',
    ...format,
    ...hooks,
  });
  for await (const batch of reader.batches()) batch.length = 0;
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
      ...format,
      ...(format.header && { header: undefined }),
    },
    notes: [
      ...(pads ? [`Short rows, the first on line ${shortLine}, are padded with empty cells.`] : []),
      ...(truncates
        ? [`Long rows, the first on line ${longLine}, lose their extra cells, all empty here.`]
        : []),
    ],
  };
}
