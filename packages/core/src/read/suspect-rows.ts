// Marks the few records of a window that need a closer look. The fast paths stop at any flag, and so check nothing.
import { fieldsOf, scanSample } from '../plan/sample.js';
import type { Conventions } from '../plan/conventions.js';
import { Byte } from '../scan/grammar.js';
import { Row, RowFlag, type Window } from '../scan/window.js';
import { encoder } from '../text/utf8.js';

/** The bytes that a byte-order mark takes in UTF-8. */
const MARK_BYTES = 3;

/** Whether a record of TSV has a quoted cell that runs over lines and holds a whole row's tabs. */
export function swallowsRows(window: Window, row: number): boolean {
  const { bytes, grammar } = window;
  if (grammar.delimiter[0] !== Byte.Tab || window.line(row + 1) - window.line(row) < 2) return false;
  const width = window.width(row);
  for (let field = window.firstField(row); field < window.firstField(row + 1); field++) {
    if (!window.isQuoted(field)) continue;
    const cell = bytes.subarray(window.bounds[field * 2], window.bounds[field * 2 + 1]);
    const tabs = cell.reduce((count, byte) => count + +(byte === Byte.Tab), 0);
    if (tabs && tabs >= width - 1 && (cell.includes(Byte.LF) || cell.includes(Byte.CR))) return true;
  }
  return false;
}

export function markSwallowedRows(window: Window): void {
  if (window.grammar.delimiter[0] !== Byte.Tab || window.lineCount === window.rowCount) return;
  for (let row = 0; row < window.rowCount; row++)
    if (swallowsRows(window, row)) window.addFlag(row, RowFlag.Suspect);
}

export function startsWithMark({ bytes, rows }: Window, row: number): boolean {
  const at = rows[row * Row.Size + Row.Start];
  return bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf;
}

/** Sorts a name into 512 by its length and its first byte, whatever the case of that. No digit falls with a letter. */
const hashOf = (length: number, first: number): number =>
  ((length & 7) << 6) | ((first & 0x40) >> 1) | (first & 0x1f);

function hashOfName(name: string): number {
  if (!/[\x80-\uffff]/.test(name)) return hashOf(name.length, name.charCodeAt(0));
  const bytes = encoder.encode(name);
  return hashOf(bytes.length, bytes[0]);
}

/** Finds where another file starts within the input: at a byte-order mark, or at the header once more. */
export class Seams {
  /** The last column that has a name, or -1. */
  private readonly lastColumn: number = -1;
  /** A bit for the hash of each name, as it stands, trimmed, and after a space. V8 makes up to 64 bytes quickly. */
  private readonly hashes = new Uint8Array(64);
  /** Made when a row first looks like the header, as that takes longer than reading a small input. */
  private foldedNames: ReadonlySet<string> | undefined = undefined;

  /** `header` has the cells of the header, and is empty where there is none. */
  constructor(private readonly header: readonly string[]) {
    for (let column = 0; column < header.length; column++) {
      const cell = header[column];
      const name = cell.trim();
      if (!name) continue;
      this.lastColumn = column;
      const hash = hashOfName(name);
      this.addHash(hash);
      this.addHash(hashOf((hash >> 6) + 1, Byte.Space));
      if (cell !== name) this.addHash(hashOfName(cell));
    }
  }

  private addHash(hash: number): void {
    this.hashes[hash >> 3] |= 1 << (hash & 7);
  }

  private hasHash(hash: number): boolean {
    return (this.hashes[hash >> 3] & (1 << (hash & 7))) !== 0;
  }

  private get known(): ReadonlySet<string> {
    return (this.foldedNames ??= new Set(folded(this.header)));
  }

  mark(window: Window, fromRow: number): void {
    const { rows, bounds, cooked, text, rowCount } = window;
    const column = this.lastColumn;
    // Only a window that is not all ASCII can hold a mark, and it has fewer units than bytes.
    const mayHaveMark = text.length < window.size;
    if (column < 0 && !mayHaveMark) return;
    for (let row = fromRow; row < rowCount; row++) {
      const at = (rows[row * Row.Size] + column) << 1;
      const isLikeHeader =
        column >= 0 &&
        column < window.width(row) &&
        this.hasHash(hashOf(bounds[at + 1] - bounds[at], cooked[bounds[at]])) &&
        this.known.has(
          window
            .fieldText(at >> 1)
            .trim()
            .toLowerCase(),
        );
      if (isLikeHeader || (mayHaveMark && startsWithMark(window, row))) window.addFlag(row, RowFlag.Suspect);
    }
  }

  /** How a marked record compares with the header, whatever its case, and without any byte-order mark. */
  compare(window: Window, row: number): 'same' | 'reordered' | 'other' {
    if (this.lastColumn < 0 || !(window.flags(row) & RowFlag.Suspect)) return 'other';
    const names = folded(this.header);
    const unmarked =
      startsWithMark(window, row) &&
      window.bytes.subarray(window.rowStart(row) + MARK_BYTES, window.rowEnd(row));
    const cells = folded(
      unmarked ? fieldsOf(scanSample(window.grammar, unmarked, true, 1), 0) : fieldsOf(window, row),
    );
    if (cells.length !== names.length) return 'other';
    if (cells.every((cell, column) => cell === names[column])) return 'same';
    return new Set(cells).size === this.known.size && cells.every((cell) => this.known.has(cell))
      ? 'reordered'
      : 'other';
  }
}

/** In lower case, without the space around each cell, and without the empty cells at the end. */
function folded(cells: readonly string[]): string[] {
  const texts = cells.map((cell) => cell.trim().toLowerCase());
  while (texts.at(-1) === '') texts.pop();
  return texts;
}

/** Marks each record, from `fromRow` on and up to the byte `end`, that has a decimal comma in a column which nothing reads. */
export function markUnreadComma(
  window: Window,
  fromRow: number,
  end: number,
  conventions: Conventions,
): void {
  // Columns leave a window without text until it is asked for.
  window.decode();
  const { text, spans, rowCount } = window;
  const quote = String.fromCharCode(window.grammar.quoteUnit);
  if (fromRow >= rowCount || !text.includes(conventions.mayHaveCommas ? ',' : quote)) return;
  const pattern = conventions.mayHaveCommas ? /\d,\d/g : /["'][^\d,"']{0,4}\d[\d.' ]{0,30},\d/g;
  const startOf = (row: number): number => spans[window.firstField(row) * 2] - 1;
  for (let row = fromRow; row < rowCount; row++) {
    pattern.lastIndex = Math.max(0, startOf(row));
    const found = pattern.exec(text);
    if (!found) return;
    while (row + 1 < rowCount && startOf(row + 1) <= found.index) row++;
    if (window.rowStart(row) >= end) return;
    if (
      !(window.flags(row) & (RowFlag.Annotation | RowFlag.Fault)) &&
      conventions.unreadComma(window, row) >= 0
    )
      window.addFlag(row, RowFlag.Suspect);
  }
}
