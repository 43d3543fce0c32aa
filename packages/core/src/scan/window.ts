import { tokenAt } from '../text/utf8.js';
import { Byte, type Grammar } from './grammar.js';

/** The parts of a record's entry in `Window.rows`. */
export const enum Row {
  FirstField,
  Start,
  /** Counted from the window's first line. */
  Line,
  Flags,
  Size,
}

export const enum RowFlag {
  Annotation = 1,
  /** It has one field, which does not start with a visible character. */
  MayBeBlank = 2,
  NonstandardQuote = 4,
  /** It has an entry in `Window.faults`. */
  Fault = 8,
  /** Set by a reader on a record that needs a closer look, so that no fast path takes it. */
  Suspect = 16,
}

/** Why a record cannot be read. */
export interface Fault {
  readonly kind:
    'strayQuote' | 'brokenQuote' | 'unclosedQuote' | 'encoding' | 'recordBytes' | 'openAtLimit' | 'columns';
  /** The offset in the window of the byte at fault; for a quoted field, of its opening quote. */
  readonly at: number;
  /** From 0. */
  readonly column: number;
  /** For a broken quote, the offset of what follows the closing quote. */
  readonly after?: number;
}

/** Rows of cells, in a window or in a table. Fields are numbered across the rows. */
export type Grid = Pick<
  Window,
  | 'decode'
  | 'width'
  | 'flags'
  | 'line'
  | 'isBare'
  | 'firstField'
  | 'fieldText'
  | 'fieldBytes'
  | 'rawBytes'
  | 'isQuoted'
  | 'wasEscaped'
>;

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
const NO_INDEX = /* @__PURE__ */ new Int32Array(0);

function grown(index: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(Math.max(16, length * 2));
  larger.set(index);
  return larger;
}

/**
 * Some whole records of the input, and the index that a scanner made of them.
 *
 * While the window holds the kernel, its index lies in the kernel's memory. Another reader can take that away, and
 * so can a user's converter: never keep one of these arrays across a call to a user's code.
 */
export class Window {
  /** The input from the window's first record on, as it was read. */
  bytes: Uint8Array = NO_BYTES;
  /** The same with escapes resolved. Each field starts where it does in `bytes`. */
  cooked: Uint8Array = NO_BYTES;
  /** `cooked`, decoded. */
  text = '';
  /** Start and end of each field's content in `cooked`. */
  bounds: Int32Array = NO_INDEX;
  /** The same in `text`. */
  spans: Int32Array = NO_INDEX;
  /** An entry for each record, and one after the last. */
  rows: Int32Array = NO_INDEX;
  /** The fields that hold an escape. */
  escaped: Int32Array = NO_INDEX;
  faults: Map<number, Fault> | undefined = undefined;

  /** Set while `cooked`, `text`, `spans` and the ends of escaped fields are still to be worked out. */
  undecoded: (() => void) | undefined = undefined;

  rowCount = 0;
  fieldCount = 0;
  escapedCount = 0;
  lineCount = 0;
  /** The bytes that its records take. */
  size = 0;
  /** The physical line of its first record. */
  firstLine = 1;
  private spare: Uint8Array = NO_BYTES;

  constructor(public grammar: Grammar) {}

  clear(): void {
    this.rowCount = this.fieldCount = this.escapedCount = this.lineCount = this.size = 0;
    this.faults = this.undecoded = undefined;
  }

  /** Must come before any field's content is used. Whoever only counts records is spared it. */
  decode(): void {
    const { undecoded } = this;
    this.undecoded = undefined;
    undecoded?.();
  }

  /** Makes `cooked` a copy of the window's part of `source`. */
  cook(source: Uint8Array): Uint8Array {
    if (this.spare.length < this.size) this.spare = new Uint8Array((this.size * 1.25) >>> 0);
    this.spare.set(source.subarray(0, this.size));
    return (this.cooked = this.spare.subarray(0, this.size));
  }

  addField(start: number, end: number, escaped: boolean): void {
    const at = this.fieldCount * 2;
    if (at + 2 > this.bounds.length) this.bounds = grown(this.bounds, at);
    this.bounds[at] = start;
    this.bounds[at + 1] = end;
    if (escaped) {
      if (this.escapedCount === this.escaped.length) this.escaped = grown(this.escaped, this.escapedCount);
      this.escaped[this.escapedCount++] = this.fieldCount;
    }
    this.fieldCount++;
  }

  /** Writes the entry after the last record, which tells where that one ends. */
  setNextRow(firstField: number, start: number, flags: number): void {
    const at = this.rowCount * Row.Size;
    if (at + Row.Size > this.rows.length) this.rows = grown(this.rows, at);
    this.rows[at + Row.FirstField] = firstField;
    this.rows[at + Row.Start] = start;
    this.rows[at + Row.Line] = this.lineCount;
    this.rows[at + Row.Flags] = flags;
  }

  /** Keeps a record's first fault. */
  addFault(row: number, fault: Fault): void {
    this.addFlag(row, RowFlag.Fault);
    if (!(this.faults ??= new Map()).has(row)) this.faults.set(row, fault);
  }

  addFlag(row: number, flag: RowFlag): void {
    this.rows[row * Row.Size + Row.Flags] |= flag;
  }

  firstField(row: number): number {
    return this.rows[row * Row.Size];
  }

  width(row: number): number {
    return this.rows[(row + 1) * Row.Size] - this.rows[row * Row.Size];
  }

  flags(row: number): number {
    return this.rows[row * Row.Size + Row.Flags];
  }

  line(row: number): number {
    return this.firstLine + this.rows[row * Row.Size + Row.Line];
  }

  rowStart(row: number): number {
    return this.rows[row * Row.Size + Row.Start];
  }

  /** Where a record ends, without its line end. */
  rowEnd(row: number): number {
    const { bytes } = this;
    const { terminator } = this.grammar;
    const start = this.rowStart(row);
    let end = this.rowStart(row + 1);
    if (terminator.length) {
      const at = end - terminator.length;
      return at >= start && tokenAt(terminator, bytes, at, end, true) ? at : end;
    }
    if (end > start && bytes[end - 1] === Byte.LF) end--;
    return end > start && bytes[end - 1] === Byte.CR ? end - 1 : end;
  }

  fieldText(field: number): string {
    return this.text.slice(this.spans[field * 2], this.spans[field * 2 + 1]);
  }

  /** A field's content, without quotes and escapes. */
  fieldBytes(field: number): Uint8Array {
    return this.cooked.subarray(this.bounds[field * 2], this.bounds[field * 2 + 1]);
  }

  /** A field as it stands in the input. */
  rawBytes(field: number): Uint8Array {
    let end = this.bounds[field * 2 + 1];
    if (this.wasEscaped(field)) while (this.cooked[end] === Byte.Filler) end++;
    return this.bytes.subarray(
      this.rawStart(field),
      end + (this.isQuoted(field) ? this.grammar.quote.length : 0),
    );
  }

  isQuoted(field: number): boolean {
    const { quote } = this.grammar;
    const at = this.bounds[field * 2] - quote.length;
    return at >= 0 && tokenAt(quote, this.bytes, at, this.bytes.length, true) > 0;
  }

  /** Where a field starts in `bytes`, with its quote. */
  rawStart(field: number): number {
    return this.bounds[field * 2] - (this.isQuoted(field) ? this.grammar.quote.length : 0);
  }

  /** Whether resolving escapes has shortened a field. */
  wasEscaped(field: number): boolean {
    const end = this.bounds[field * 2 + 1];
    return this.cooked !== this.bytes && end < this.size && this.cooked[end] === Byte.Filler;
  }

  /** Whether every field of a record, from the column `from` on, is unquoted, and empty or spaces. */
  isBare(row: number, from: number = 0): boolean {
    const { bounds, bytes } = this;
    for (let field = this.firstField(row) + from; field < this.firstField(row + 1); field++) {
      for (let at = bounds[field * 2]; at < bounds[field * 2 + 1]; at++) {
        if (bytes[at] !== Byte.Space && bytes[at] !== Byte.Tab) return false;
      }
      if (this.isQuoted(field)) return false;
    }
    return true;
  }
}
