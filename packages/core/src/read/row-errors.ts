// The words and positions for records that are refused as a whole.
import { TOTAL } from '../converters/refusal.js';
import { locate, TabularError } from '../errors/tabular-error.js';
import type { Shape } from '../plan/shape.js';
import { Byte } from '../scan/grammar.js';
import type { RowStream } from './row-stream.js';
import { POSTPONED, REFUSED, type RowValues } from './row-values.js';

/** How a footer, a subtotal or a note tends to start. */
const NOTE = /^(?:[^\p{L}\d\s"'+.-]|--)|:(?:\s|$)|^(?:count|end|eof|note|source)\b/iu;

const opensNote = (cell: string): boolean => NOTE.test(cell) || TOTAL.test(cell);
const isLabel = (cell: string, example: string = ''): boolean => opensNote(cell) && !opensNote(example);

/** Whether a short row is unlike the table's records, of which `example` is a first cell. */
function isNote(cell: string, found: number, example: string | undefined): boolean {
  const kindOf = (text: string): string => `${/\p{L}/u.test(text)} ${/\d/.test(text)}`;
  if (isLabel(cell, example)) return true;
  if (cell && example && kindOf(cell) !== kindOf(example)) return true;
  return found === 1 && cell.split(' ').length > (example ?? '').split(' ').length;
}

/** Padding would make a record of a footer, and cutting would shift the values of a row whose first has no name. */
function widthRemedy({ window }: RowStream, row: number, { width, firstCell, lacksName }: Shape): string {
  const found = window.width(row);
  const cell = window.fieldText(window.firstField(row)).trim();
  const quoting = 'quote any cell that holds the delimiter';
  if (found === 1 && cell.startsWith('```')) return 'it is a Markdown code fence: remove it';
  if (found < width) {
    return isNote(cell, found, firstCell?.trim())
      ? 'if it is a footer, set skipFooter; if it is a note or a subtotal, remove it or use skipRow; else add the missing ones'
      : `add the missing ones, or set shortRows: 'pad'${firstCell === undefined ? '' : '; if it is a footer, set skipFooter'}`;
  }
  if (width === 1 && lacksName) return `${quoting}; if the first line is a title, set skipLines: 1`;
  if (lacksName)
    return `${quoting}; if each row starts with its name, as R writes them, add a name at the start of the header`;
  if (isLabel(cell, firstCell)) return `${quoting}; if it is a footer, set skipFooter or use skipRow`;
  return window.grammar.delimiter[0] === Byte.Space ? quoting : `${quoting}, or set longRows: 'truncate'`;
}

/** The error of a record that does not fit the table. */
export function widthError(stream: RowStream, row: number, record: number, shape: Shape): TabularError {
  const found = stream.window.width(row);
  const reason = `the row has ${found} field${found === 1 ? '' : 's'}, not ${shape.width}; ${widthRemedy(stream, row, shape)}`;
  return new TabularError(found < shape.width ? 'SHORT_ROW' : 'LONG_ROW', reason, stream.locate(row, record));
}

/** Takes the errors of the current record, whose handler or constructor has thrown. */
export function thrownErrors(thrown: unknown, values: RowValues, handler: string): TabularError[] {
  const { stream, row, recordOffset } = values;
  const errors = values.errors.splice(0).sort((first, second) => first.column! - second.column!);
  if (thrown === REFUSED || thrown === POSTPONED) return errors;
  const details = stream.locate(row, row + recordOffset);
  // An error with a position may also come from other input, which the handler parsed for itself.
  const isPlaced =
    thrown instanceof TabularError &&
    thrown.record === details.record &&
    thrown.source === details.source &&
    thrown.raw === details.raw;
  return [
    ...errors,
    isPlaced ? thrown : locate(thrown, 'INVALID_RECORD', `${handler} refused the row`, details),
  ];
}
