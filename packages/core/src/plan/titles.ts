// Without a model, only their shapes tell titles and remarks from the header. In doubt, the first line is the header.
import type { Window } from '../scan/window.js';
import { commonestWidth, REMARK } from './regularity.js';
import { contentRows, fieldsOf } from './sample.js';

/** At most this many lines are titles, besides any remarks. As many rows below a header show what it heads. */
const MAX_TITLES = 30;

interface Outline {
  readonly row: number;
  readonly cells: readonly string[];
  /** How many cells hold something, or are quoted. */
  readonly filled: number;
  /** It reads as a label and its value. */
  readonly isLabel: boolean;
  /** A space follows some delimiter, as in a sentence. */
  readonly isSpaced: boolean;
  readonly isRemark: boolean;
}

/** A row of names, with what the rows below it show. */
interface Candidate extends Outline {
  /** Some column has only values below its name, so the row is not just one more record of text. */
  readonly isConfirmed: boolean;
  /** How many cells most of those rows fill. */
  readonly usualFill: number;
}

/** A number, a date or a time. A year may well name a column. */
function isValue(cell: string): boolean {
  return (
    /^[^\p{L}\d]*\d[^\p{L}]*(?:T[^\p{L}]+Z?)?$/u.test(cell) && !/^ ?(?:19|20)\d\d(?:[/-]\d\d)?$/.test(cell)
  );
}

function outlineOf(sample: Window, row: number): Outline {
  const cells = fieldsOf(sample, row);
  const isQuoted = (column: number): boolean => sample.isQuoted(sample.firstField(row) + column);
  return {
    row,
    cells,
    filled: cells.filter((cell, column) => cell.trim() || isQuoted(column)).length,
    isLabel: cells[0].trimEnd().endsWith(':') || (cells.length === 2 && isValue(cells[1])),
    isSpaced: cells.some((cell, column) => column && /^ \S/.test(cell) && !isQuoted(column)),
    isRemark: REMARK.test(cells[0]),
  };
}

/** Whether a first record is the header whatever follows the second. Each is the only record of its window. */
function isPlainHeader(first: Window, second: Window | undefined): boolean {
  if (!second) return true;
  const [line, next] = [outlineOf(first, 0), outlineOf(second, 0)];
  const { length } = line.cells;
  if (!next.filled || next.cells.length > length || (next.cells.length === 1 && length > 1)) return false;
  if (line.isLabel || (line.filled < 2 && length > 1 && line.cells[0]) || !line.filled) return false;
  const isAlike = next.cells.length === length && !next.isRemark && line.isSpaced === next.isSpaced;
  return line.isRemark || line.isSpaced ? isAlike && length > 1 : line.filled > 1 || length < 3;
}

/** `mayBeNarrow` allows a title whose only sign is that it has fewer fields than the table. */
function isTitle(line: Outline, header: Candidate, isSetOff: boolean, mayBeNarrow: boolean): boolean {
  const { isConfirmed } = header;
  const shortfall = header.cells.length - line.cells.length;
  const isProse = line.isLabel || (line.isSpaced && !header.isSpaced);
  const words = line.cells[0].trim().split(/\s+/).length;
  if (line.isRemark) {
    // A header may begin with `#` too, and have as many fields as its rows, or one less.
    if (shortfall !== 0 && shortfall !== 1) return true;
    return line.filled < 2 ? shortfall > 0 || words > 1 || isConfirmed : isSetOff || (isProse && isConfirmed);
  }
  if (isSetOff && isConfirmed && (shortfall > 0 || isProse)) return true;
  if (shortfall > 0 && !isSetOff && !mayBeNarrow) return false;
  if (line.filled >= Math.max(header.usualFill, 2) || line.filled * 2 > header.filled)
    return shortfall > 0 && isProse && isConfirmed;
  if (line.filled > 1) return isConfirmed && (isSetOff || isProse);
  if (!line.cells[0] && !isSetOff && header.filled < 3) return false;
  return isConfirmed || isSetOff || isProse || (!header.isSpaced && words + header.filled > 4);
}

function candidateOf(line: Outline, below: readonly Outline[]): Candidate {
  const rows = below.filter(({ cells }) => cells.length >= line.cells.length);
  const holdsValues = (column: number): boolean => {
    const cells = rows
      .map((row) => row.cells[column].trim())
      .filter((cell) => cell && cell !== line.cells[column]);
    return cells.filter((cell) => isValue(cell) || /^\d{4}$/.test(cell)).length * 2 > cells.length;
  };
  const fills = rows.map(({ filled }) => filled).sort((a, b) => a - b);
  return {
    ...line,
    isConfirmed: line.cells.some((name, column) => name && holdsValues(column)),
    usualFill: fills[fills.length >> 1] ?? line.filled,
  };
}

/** The row of a sample that is its header: the first with content, unless all above a row of names are titles. */
function headerRow(sample: Window, mayBeNarrow: boolean): number {
  const rows = contentRows(sample);
  const remarks = rows.findIndex((row) => !REMARK.test(sample.fieldText(sample.firstField(row))));
  const end = Math.max(remarks, 0) + MAX_TITLES;
  const lines = rows.slice(0, end + MAX_TITLES).map((row) => outlineOf(sample, row));
  const [width] = commonestWidth(sample, rows);
  let found = 0;
  /** The lines before this one have a blank line below them. */
  let setOff = 0;
  for (let index = 1; index < Math.min(lines.length, end); index++) {
    const line = lines[index];
    const next: Outline | undefined = lines[index + 1];
    if (line.row > lines[index - 1].row + 1) setOff = index;
    const { length } = line.cells;
    const headsTable =
      length === width || (!!next && next.cells.length >= length && sample.isBare(next.row, length));
    if (!headsTable || line.filled < 2 || line.cells.some(isValue) || index < remarks - 1) continue;
    const header = candidateOf(line, lines.slice(index + 1, index + 1 + MAX_TITLES));
    // A lone full row among sparse ones is a record with notes.
    if (header.usualFill < 2 && index - Math.max(remarks, 0) > 1 && setOff < index) continue;
    const above = lines.slice(found, index);
    if (above.every((title, at) => isTitle(title, header, found + at < setOff, mayBeNarrow))) found = index;
  }
  return rows[found] ?? 0;
}

/** What a handler without a model brings to planning, to have titles above its header passed over. */
export const TITLE_SEARCH = { isPlainHeader, headerRow };
export type TitleSearch = typeof TITLE_SEARCH;
