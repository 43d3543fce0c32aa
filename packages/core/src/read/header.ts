import { fieldsOf } from '../plan/sample.js';
import { TabularError } from '../errors/tabular-error.js';
import { headerNames } from '../plan/header-match.js';
import type { Header } from './binding.js';
import type { RowStream } from './row-stream.js';

/** Reads the record at `row` as the header. */
export function readHeader(stream: RowStream, row: number): Header {
  const { window, settings } = stream;
  const fault = stream.faultOf(row);
  if (fault) throw fault;

  const error: Header['error'] = (code, reason, column) =>
    new TabularError(
      code,
      reason,
      column === undefined
        ? stream.locate(row, undefined)
        : stream.locateCell(row, undefined, column, undefined),
    );
  const isQuoted = (column: number): boolean => window.isQuoted(window.firstField(row) + column);
  const cells = fieldsOf(window, row);
  const fields = cells.map((name, column) => (settings.trim && !isQuoted(column) ? name.trim() : name));
  const { headerLength } = settings.limits;
  const long = fields.findIndex((name) => name.length > headerLength);
  if (long >= 0) {
    throw error(
      'LIMIT_EXCEEDED',
      `the name is longer than ${headerLength} characters; raise limits.headerLength to read it`,
      long,
    );
  }
  let namedWidth = fields.length;
  while (namedWidth && !fields[namedWidth - 1] && !isQuoted(namedWidth - 1)) namedWidth--;

  const line = window.line(row);
  return {
    names: headerNames(fields, settings),
    cells,
    namedWidth,
    error,
    warn: (warning) => stream.warn({ ...warning, line }),
  };
}
