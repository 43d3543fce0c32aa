import type { Cells } from '../../read/cells.js';
import type { Window } from '../../scan/window.js';
import { utf8Text } from '../../text/strings.js';
import { lengthened } from '../columns/forecast.js';
import { CellFlag, type CellTexts, type RowDetails } from './messages.js';

interface Reading {
  readonly cells: Cells;
  readonly windowByte: number;
}

/** The text of one column's cells, just as a window would give it. */
class TextGatherer {
  private bytes = new Uint8Array(0);
  private offsets = new Int32Array(1);
  private flags = new Uint8Array(0);
  private size = 0;

  grow(rows: number): void {
    this.offsets = lengthened(this.offsets, rows + 1);
    this.flags = lengthened(this.flags, rows);
  }

  /** Adds the rows of a window from `row` up to `end`, the first as number `at`. */
  add(window: Window, position: number, row: number, end: number, at: number): void {
    if (!at) this.size = 0;
    if (this.size + window.size > this.bytes.length)
      this.bytes = lengthened(this.bytes, (this.size + window.size) * 2);
    const { bytes, offsets, flags } = this;
    const { bounds, cooked } = window;
    let { size } = this;
    let units = offsets[at];
    for (; row < end; row++, at++) {
      if (position < 0 || position >= window.width(row)) {
        flags[at] = CellFlag.Missing;
      } else {
        const field = window.firstField(row) + position;
        for (let from = bounds[field * 2], to = bounds[field * 2 + 1]; from < to; from++) {
          const byte = (bytes[size++] = cooked[from]);
          // A character counts at its first byte, and twice where it has four.
          units += byte < 0x80 ? 1 : +(byte >= 0xc0) + +(byte >= 0xf0);
        }
        flags[at] =
          (window.isQuoted(field) ? CellFlag.Quoted : 0) | (window.wasEscaped(field) ? CellFlag.Escaped : 0);
      }
      offsets[at + 1] = units;
    }
    this.size = size;
  }

  take(rows: number): CellTexts {
    const text = utf8Text(this.bytes.subarray(0, rows && this.size));
    return { text, offsets: this.offsets.slice(0, rows + 1), flags: this.flags.slice(0, rows) };
  }
}

/** Notes where each record of a piece starts, and the text of some of its cells. It catches up a run of rows at a time. */
export class RowGatherer {
  private readonly texts: readonly TextGatherer[];
  private bytes = new Int32Array(0);
  private lines = new Int32Array(0);
  private count = 0;
  private pieceByte = 0;
  /** The first row of the window that it has not dealt with. */
  private next = 0;

  constructor(private readonly fields: readonly number[]) {
    this.texts = fields.map(() => new TextGatherer());
  }

  startPiece(byte: number): void {
    this.pieceByte = byte;
    this.count = this.next = 0;
  }

  /** Says that a row of the window gave no record. */
  leaveOut(reading: Reading, row: number): void {
    this.gather(reading, row);
    this.next = row + 1;
  }

  leaveWindow(reading: Reading): void {
    if (reading.cells) this.gather(reading, reading.cells.stream.window.rowCount);
    this.next = 0;
  }

  take(): RowDetails {
    const { count } = this;
    const cells = this.texts.map((texts) => texts.take(count));
    return { bytes: this.bytes.slice(0, count), lines: this.lines.slice(0, count), cells };
  }

  private gather({ cells, windowByte }: Reading, end: number): void {
    const { next, count } = this;
    if (next >= end) return;
    const { window } = cells.stream;
    this.count += end - next;
    if (this.count > this.bytes.length) this.grow(this.count * 2);
    const { bytes, lines } = this;
    const first = (windowByte - this.pieceByte) | 0;
    for (let row = next, at = count; row < end; row++, at++) {
      bytes[at] = first + window.rowStart(row);
      lines[at] = window.line(row);
    }
    this.texts.forEach((texts, index) =>
      texts.add(window, cells.columns[this.fields[index]].position, next, end, count),
    );
  }

  private grow(rows: number): void {
    this.bytes = lengthened(this.bytes, rows);
    this.lines = lengthened(this.lines, rows);
    for (const texts of this.texts) texts.grow(rows);
  }
}
