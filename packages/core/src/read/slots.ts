import { nativeOf } from '../converters/native.js';
import { encoder } from '../text/utf8.js';
import type { Kernel } from '../scan/kernel.js';
import { Row } from '../scan/window.js';
import type { Column } from './column.js';
import { numberRuleOf, readPlainNumber } from './plain-number.js';
import type { RowStream } from './row-stream.js';
import { type Placements, RowValues } from './row-values.js';

export const enum SlotKind {
  Other,
  String,
  /** A string that may need trimming, or hold an escaped formula. */
  GuardedString,
  Number,
  Boolean,
  Date,
}

/** The first word of a slot that holds no value. As a double, such a slot is NaN. */
export const enum Slot {
  Deferred = -1,
  Empty = -2,
  /** The first of `pooled`; the others count down from here. */
  Pooled = -3,
}

const NO_WORDS = /* @__PURE__ */ new Int32Array(0);
const NO_NUMBERS = /* @__PURE__ */ new Float64Array(0);

/** A bit for the length in bytes of each text, modulo 32. */
function lengthBits(texts: readonly string[]): number {
  return texts.reduce((bits, text) => bits | (1 << encoder.encode(text).length), 0);
}

/**
 * The cells of a run of records that have one width, converted a column at a time. Each field has eight bytes: a double
 * for a number or a date, 0 or 1 for a boolean, and for a string its start and end in the window's text. Any cell that
 * is not plain is deferred to its `Column`, so this only ever saves time, and never decides a result.
 *
 * The second half of the slots is always deferred. A column that cannot be converted in bulk is pointed there.
 */
export class Slots extends RowValues<RowStream> {
  words: Int32Array = NO_WORDS;
  numbers: Float64Array = NO_NUMBERS;
  /** For each column, where its slot is from that of the record's first field. */
  readonly offsets: number[];
  pooled: string[] = [];
  readonly kinds: SlotKind[];
  /** Where the run ends, and the number of fields in each of its records. */
  toRow = 0;
  width = 0;
  private readonly nullLengths: number[];
  private own: Int32Array = NO_WORDS;

  constructor(stream: RowStream, placements: Placements) {
    super(stream, placements);
    const { columns } = this;
    this.kinds = columns.map((column) => this.kindOf(column));
    this.offsets = columns.map(() => 0);
    this.nullLengths = columns.map(({ nullValues }) => (nullValues ? lengthBits(nullValues) : 0));
  }

  /** Converts the run that starts at `fromRow`. */
  protected fill(fromRow: number): void {
    const { window, kernel } = this.stream;
    const { rows, rowCount } = window;
    const width = (this.width = window.width(fromRow));
    const hasFixedWidth = this.placements.width !== undefined;
    let row = fromRow + 1;
    for (let at = row * Row.Size; row < rowCount && !rows[at + Row.Flags]; row++, at += Row.Size) {
      if (rows[at + Row.Size] - rows[at] !== width && hasFixedWidth) break;
    }
    this.toRow = row;
    if (!this.offsets.length) return;

    const inKernel = kernel?.holds(window) ? kernel : undefined;
    const first = window.firstField(fromRow);
    const end = window.firstField(row);
    if (inKernel) {
      this.words = inKernel.slotsFor(window.fieldCount);
      this.numbers = inKernel.slotNumbers;
      inKernel.onSlotsLost = this.keepSlots;
    } else {
      this.useOwn();
    }
    this.words.set(window.spans.subarray(first * 2, end * 2), first * 2);
    this.pooled = [];
    for (let index = 0; index < this.columns.length; index++) {
      const { position, pool } = this.columns[index];
      const kind = position < width ? this.kinds[index] : SlotKind.Other;
      const isPlain = kind === SlotKind.String && !this.nullLengths[index];
      // Without the kernel, the strings that need any look are left to their converters.
      const isInBulk = inKernel ? kind : kind >= SlotKind.Number || (isPlain && !pool?.isForced);
      this.offsets[index] = isInBulk ? position : this.numbers.length >> 1;
      if (inKernel && kind && (!isPlain || pool?.wants(row - fromRow)))
        this.convertColumn(inKernel, index, first + position, end);
      else if (kind >= SlotKind.Number) this.convertWithoutKernel(index, first + position, end);
      if (kind >= SlotKind.Number)
        this.columns[index].correct(this.numbers, window, first + position, end, width);
    }
  }

  private kindOf({ converter, position, style }: Column): SlotKind {
    const native = nativeOf(converter, 'parse');
    const { transformCell, trim, escapeFormulas } = this.stream.settings;
    if (!native || position < 0 || transformCell) return SlotKind.Other;
    if (native.kind === 'string') return trim || escapeFormulas ? SlotKind.GuardedString : SlotKind.String;
    if (native.kind === 'boolean') return SlotKind.Boolean;
    if (native.kind === 'date') return SlotKind.Date;
    return style && style.decimal > '~' ? SlotKind.Other : SlotKind.Number;
  }

  private convertColumn(kernel: Kernel, index: number, field: number, endField: number): void {
    const { run, distinct } = kernel;
    const { escapedCount, text } = this.stream.window;
    const source = (escapedCount ? kernel.cooked : kernel.input).byteOffset;
    const kind = this.kinds[index];
    let size = run.gather(
      field,
      endField,
      this.width,
      this.nullLengths[index],
      kind <= SlotKind.GuardedString,
    );
    if (kind === SlotKind.Number) {
      const { sign, fractions, least, most } = numberRuleOf(this.columns[index]);
      return run.convertNumbers(size, source, sign, fractions, least, most);
    }
    if (kind === SlotKind.Date) return run.convertDates(size, source);
    if (kind === SlotKind.Boolean) return run.convertBooleans(size, source);
    if (kind === SlotKind.GuardedString) size = run.guardStrings(size, source);

    const { pool } = this.columns[index];
    if (!pool?.wants(size >> 2)) return;
    const count = run.poolStrings(size, source, this.pooled.length);
    pool.judge(size >> 2, count);
    for (let at = 0; at < count * 2; at += 2)
      this.pooled.push(pool.share(text.slice(distinct[at], distinct[at + 1])));
  }

  /** Marks the empty cells and converts the plain numbers. Dates and booleans are left to their converters. */
  private convertWithoutKernel(index: number, firstField: number, endField: number): void {
    const { words, numbers, width } = this;
    const { bounds, cooked } = this.stream.window;
    const nullLengths = this.nullLengths[index];
    const rule = this.kinds[index] === SlotKind.Number ? numberRuleOf(this.columns[index]) : undefined;
    for (let field = firstField; field < endField; field += width) {
      const start = bounds[field * 2];
      const end = bounds[field * 2 + 1];
      const mayBeNull = (nullLengths >> (end - start)) & 1;
      const value = rule && start < end && !mayBeNull ? readPlainNumber(cooked, start, end, rule) : NaN;
      if (value === value) {
        numbers[field] = value;
      } else {
        words[field * 2] = start < end ? Slot.Deferred : Slot.Empty;
        words[field * 2 + 1] = Slot.Deferred;
      }
    }
  }

  private readonly keepSlots = (): void => {
    const { words, offsets } = this;
    const deferred = this.numbers.length >> 1;
    this.useOwn().set(words.subarray(0, this.stream.window.fieldCount * 2));
    offsets.forEach(
      (offset, index) => (offsets[index] = offset === deferred ? this.numbers.length >> 1 : offset),
    );
  };

  private useOwn(): Int32Array {
    const { fieldCount } = this.stream.window;
    if (this.own.length < fieldCount * 4)
      this.own = new Int32Array((fieldCount + (fieldCount >> 2)) * 4).fill(Slot.Deferred);
    if (this.words !== this.own) this.numbers = new Float64Array(this.own.buffer);
    return (this.words = this.own);
  }
}
