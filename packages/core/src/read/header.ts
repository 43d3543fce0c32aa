import { fieldsOf } from '../plan/sample.js';
import { TabularError } from '../errors/tabular-error.js';
import { headerNames } from '../plan/header-match.js';
import { Byte } from '../scan/grammar.js';
import { placesOf } from './alignment.js';
import type { Header } from './binding.js';
import type { RowStream } from './row-stream.js';

/** What is kept of the row that is the header. */
export interface HeaderRow {
  readonly cells: readonly string[];
  /** The same after `trim`, where that is set. */
  readonly trimmed: readonly string[] | undefined;
  readonly namedWidth: number;
  /** Where the names stand, if the columns are aligned with spaces. */
  readonly places: [start: number, end: number][] | undefined;
}

function errorsAt(stream: RowStream, row: number | undefined): Header['error'] {
  return (code, reason, column) => {
    if (row === undefined) return new TabularError(code, reason, { source: stream.name });
    const details =
      column === undefined
        ? stream.locate(row, undefined)
        : stream.locateCell(row, undefined, column, undefined);
    return new TabularError(code, reason, details);
  };
}

/** Reads the record at `row` as the header. */
export function readHeaderRow(stream: RowStream, row: number): HeaderRow {
  const { window, settings } = stream;
  const fault = stream.faultOf(row);
  if (fault) throw fault;

  const isQuoted = (column: number): boolean => window.isQuoted(window.firstField(row) + column);
  const cells = fieldsOf(window, row);
  const trimmed = settings.trim
    ? cells.map((name, column) => (isQuoted(column) ? name : name.trim()))
    : undefined;
  const fields = trimmed ?? cells;
  const { headerLength } = settings.limits;
  const long = fields.findIndex((name) => name.length > headerLength);
  if (long >= 0) {
    const reason = `the name is longer than ${headerLength} characters; raise limits.headerLength to read it`;
    throw errorsAt(stream, row)('LIMIT_EXCEEDED', reason, long);
  }
  let namedWidth = fields.length;
  while (namedWidth && !fields[namedWidth - 1] && !isQuoted(namedWidth - 1)) namedWidth--;
  const { merges, delimiter } = window.grammar;
  const places = merges && delimiter[0] === Byte.Space ? placesOf(window, row) : undefined;
  return { cells, trimmed, namedWidth, places };
}

/** The header as a handler sees it. One that a part brings has no `row`, and its warnings have been given. */
export function headerOf(stream: RowStream, { cells, trimmed, namedWidth }: HeaderRow, row?: number): Header {
  const line = row === undefined ? row : stream.window.line(row);
  return {
    names: headerNames([...(trimmed ?? cells)], stream.settings),
    cells,
    namedWidth,
    error: errorsAt(stream, row),
    warn: (warning) => void (line && stream.warn({ ...warning, line })),
  };
}
