// Without a model, only their shapes tell titles and remarks from the header. In doubt, the first line is the header.
import type { Window } from '../scan/window.js';
import { commonestWidth, REMARK } from './regularity.js';
import { contentRows, fieldsOf } from './sample.js';

/** The header is looked for in this many rows with content. */
const MAX_TITLES = 200;

interface Outline {
  readonly row: number;
  readonly cells: readonly string[];
  /** How many cells hold something, or are quoted. */
  readonly filled: number;
  /** It reads as a sentence, or as a label and its value. */
  readonly isProse: boolean;
  readonly isRemark: boolean;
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
    isProse: cells[0].trimEnd().endsWith(':') || cells.some((cell, column) => column && /^ \S/.test(cell)),
    isRemark: REMARK.test(cells[0]),
  };
}

/** Whether the first record of a window needs nothing below it, but a row that is no wider, to be the header. */
export function isPlainHeader(record: Window): boolean {
  const { cells, filled, isProse, isRemark } = outlineOf(record, 0);
  const isLabel = cells.length === 2 && isValue(cells[1]);
  return filled > 0 && filled * 2 > cells.length && !isLabel && !isRemark && (!isProse || filled > 2);
}

/** `next` is the row below `header`. `mayBeNarrow` allows a title with fewer fields than the table, and no other sign. */
function isTitle(
  line: Outline,
  header: Outline,
  next: Outline | undefined,
  isSetOff: boolean,
  mayBeNarrow: boolean,
): boolean {
  const isNarrow = line.cells.length < header.cells.length;
  const isSparse = line.filled * 2 <= header.filled;
  // Values below a row of names show that it is a header, rather than one more record of text.
  const isConfirmed = !!next?.cells.some(isValue);
  if (line.isRemark && (line.cells.length !== header.cells.length || line.filled < line.cells.length - 1))
    return line.cells.length + 1 !== header.cells.length || line.filled < 2 || line.isProse || isSetOff;
  if (line.isRemark && (line.isProse || (line.filled < 2 && /\s/.test(line.cells[0]))))
    return isConfirmed || (line.cells[0][1] === ' ' && !header.isProse);
  if (line.filled >= header.filled) return isSetOff && isConfirmed && line.isProse;
  if (isSetOff) return isNarrow || (isSparse && !!line.cells[0] && (isConfirmed || header.filled > 2));
  if (!isNarrow) return isSparse && line.cells.length - line.filled > 1;
  const isPhrase = line.isProse || /\S\s+\S/.test(line.cells[0]);
  return mayBeNarrow && (isSparse || line.isProse) && (isConfirmed || (isPhrase && !header.isProse));
}

/** The row of a sample that is its header: the first with content, unless all above a row of names are titles. */
export function headerRow(sample: Window, mayBeNarrow: boolean): number {
  const rows = contentRows(sample);
  const lines = rows.slice(0, MAX_TITLES).map((row) => outlineOf(sample, row));
  const [width] = commonestWidth(sample, rows);
  let found = 0;
  /** The lines before this one have a blank line below them. */
  let setOff = 0;
  for (let index = 1; index < lines.length; index++) {
    const header = lines[index];
    const next: Outline | undefined = lines[index + 1];
    if (header.row > lines[index - 1].row + 1) setOff = index;
    const { length } = header.cells;
    const headsTable =
      length === width || (!!next && next.cells.length >= length && sample.isBare(next.row, length));
    if (!headsTable || header.filled < 2 || header.cells.some(isValue)) continue;
    const above = lines.slice(found, index);
    if (above.every((line, at) => isTitle(line, header, next, found + at < setOff, mayBeNarrow)))
      found = index;
  }
  return rows[found] ?? 0;
}
