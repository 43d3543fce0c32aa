// The words and positions for records that are refused as a whole.
import { excerpt, printable } from '../errors/excerpt.js';
import { locate, TabularError } from '../errors/tabular-error.js';
import type { BoundReader, RecordIssue } from './binding.js';
import type { Cells } from './cells.js';
import type { RowStream } from './row-stream.js';

/** The error of a record that does not have `expected` fields, unless the options let it pass. */
export function widthError(
  stream: RowStream,
  row: number,
  record: number,
  expected: number,
): TabularError | undefined {
  const { window, settings } = stream;
  const found = window.width(row);
  const isShort = found < expected;
  if (found === expected || (isShort ? settings.shortRows === 'pad' : settings.longRows === 'truncate'))
    return undefined;

  let remedy = isShort
    ? "add the missing ones, or set shortRows: 'pad'"
    : "quote any cell that holds the delimiter, or set longRows: 'truncate'";
  if (found === 1 && window.fieldText(window.firstField(row)).startsWith('```'))
    remedy = 'it is a Markdown code fence: remove it';
  const reason = `the row has ${found} field${found === 1 ? '' : 's'}, not ${expected}; ${remedy}`;
  return new TabularError(isShort ? 'SHORT_ROW' : 'LONG_ROW', reason, stream.locate(row, record));
}

/** What a handler or a constructor threw for the current record, with that record's position. */
export function handlerError(
  thrown: unknown,
  { stream, row, recordOffset }: Cells,
  handler: string,
): TabularError {
  const details = stream.locate(row, row + recordOffset);
  // An error with a line may also come from other input, which the handler parsed for itself.
  const isPlaced =
    thrown instanceof TabularError &&
    thrown.line !== undefined &&
    thrown.source === details.source &&
    thrown.raw === details.raw;
  return isPlaced ? thrown : locate(thrown, 'INVALID_RECORD', `${handler} refused the row`, details);
}

/** A validator's issue with the current record, at the cell that its path leads to. */
export function issueError(
  { message, path }: RecordIssue,
  { stream, row, recordOffset }: Cells,
  { paths = [], fields }: BoundReader<unknown>,
): TabularError {
  const key = path.map(String).join('.');
  const field = fields.find(
    ({ name, position }, index) => position >= 0 && `${key}.`.startsWith(`${paths[index] ?? name}.`),
  );
  const position = field?.position ?? (fields.length || typeof path[0] !== 'number' ? undefined : path[0]);
  const reason = printable(message, 300);
  const record = row + recordOffset;
  return position === undefined
    ? new TabularError(
        'INVALID_RECORD',
        path.length ? `${excerpt(key)}: ${reason}` : reason,
        stream.locate(row, record),
      )
    : new TabularError('INVALID_VALUE', reason, stream.locateCell(row, record, position, field?.name));
}
