import { encoder } from '../input/utf8.js';
import { NO_VALUE } from '../model/cell-rules.js';
import { type Kernel, KERNEL_SLOTS } from '../scan/kernel.js';
import type { Column } from './column.js';
import type { RowStream } from './row-stream.js';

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

function convertNumbers({ run }: Kernel, size: number, column: Column): void {
  const { native, convention } = column.converter;
  if (native?.kind === 'integer') return run.convertNumbers(size, 0, 0, native.min, native.max);
  const sign = column.style?.decimal ?? column.answer(convention!);
  run.convertNumbers(
    size,
    (sign ?? '.').charCodeAt(0),
    sign ? 2 : +!!column.assumption(convention!),
    -Infinity,
    Infinity,
  );
}

/**
 * The cells of a run of records, converted a column at a time. Each has eight bytes: a double for a number or a
 * date, 0 or 1 for a boolean, and for a string its start and end in the window's text. Any cell that is not plain is
 * deferred to its `Column`, so this only ever saves time, and never decides a result.
 */
export class Slots {
  words: Int32Array = NO_WORDS;
  numbers: Float64Array = NO_NUMBERS;
  pooled: string[] = [];
  readonly kinds: SlotKind[];
  /** The records that the slots hold. */
  fromRow = 0;
  toRow = 0;
  private readonly nullLengths: number[];
  private own: Int32Array = NO_WORDS;

  constructor(
    readonly stream: RowStream,
    protected readonly columns: readonly Column[],
  ) {
    this.kinds = columns.map((column) => this.kindOf(column));
    this.nullLengths = columns.map(({ nullValues = [] }) =>
      nullValues.reduce((bits, text) => bits | (1 << encoder.encode(text).length), 0),
    );
  }

  /** Converts as many records from `fromRow` as there is room for. */
  fill(fromRow: number): void {
    const { window, kernel } = this.stream;
    const stride = this.columns.length;
    this.fromRow = fromRow;
    this.toRow = Math.min(window.rowCount, fromRow + Math.max(1, Math.floor(KERNEL_SLOTS / stride)));
    if (kernel?.holds(window) && stride <= KERNEL_SLOTS) this.fillInKernel(kernel);
    else this.fillStrings();
  }

  private kindOf({ converter: { native }, position, style }: Column): SlotKind {
    const { transformCell, trim, escapeFormulas } = this.stream.settings;
    if (!native || position < 0 || transformCell) return SlotKind.Other;
    if (native.kind === 'string') return trim || escapeFormulas ? SlotKind.GuardedString : SlotKind.String;
    if (native.kind === 'boolean') return SlotKind.Boolean;
    if (native.kind === 'date') return SlotKind.Date;
    return style && style.decimal > '~' ? SlotKind.Other : SlotKind.Number;
  }

  private fillInKernel(kernel: Kernel): void {
    const { window } = this.stream;
    const { columns, fromRow, toRow } = this;
    const { run } = kernel;
    const source = (window.escapedCount ? kernel.cooked : kernel.input).byteOffset;
    this.words = kernel.slotWords;
    this.numbers = kernel.slotNumbers;
    kernel.onSlotsLost = this.keepSlots;

    this.pooled = [];

    for (let index = 0; index < columns.length; index++) {
      const column = columns[index];
      const kind = this.kinds[index];
      const size = run.gather(
        column.position,
        index,
        columns.length,
        fromRow,
        toRow,
        source,
        window.grammar.quoteEnd,
        this.nullLengths[index],
      );
      if (kind === SlotKind.Number) convertNumbers(kernel, size, column);
      else if (kind === SlotKind.Date) run.convertDates(size);
      else if (kind === SlotKind.Boolean) run.convertBooleans(size);
      else if (kind)
        this.pool(
          kernel,
          run.convertStrings(size, window.spans.byteOffset, kind === SlotKind.GuardedString),
          column,
        );
    }
  }

  /** Makes one string for each distinct cell of a column, while that pays. */
  private pool({ run, distinct }: Kernel, size: number, { pool }: Column): void {
    const cells = size >> 4;
    if (!pool?.wants(cells)) return;
    const { text } = this.stream.window;
    const count = run.poolStrings(size, this.pooled.length);
    pool.judge(cells, count);
    for (let at = 0; at < count * 2; at += 2)
      this.pooled.push(pool.share(text.slice(distinct[at], distinct[at + 1])));
  }

  private readonly keepSlots = (): void => {
    const { words } = this;
    const length = (this.toRow - this.fromRow) * this.columns.length * 2;
    this.useOwn(length).set(words.subarray(0, length));
  };

  private useOwn(length: number): Int32Array {
    if (this.own.length < length) this.own = new Int32Array(length);
    this.numbers = new Float64Array(this.own.buffer);
    return (this.words = this.own);
  }

  /** Without the kernel, numbers and dates are left to their converters. */
  private fillStrings(): void {
    const { window } = this.stream;
    const { columns, fromRow, toRow } = this;
    const { spans } = window;
    const stride = columns.length * 2;
    const words = this.useOwn((toRow - fromRow) * stride).fill(Slot.Deferred, 0, (toRow - fromRow) * stride);
    columns.forEach(({ position, emptyValue, pool }, index) => {
      const isPlain = this.kinds[index] === SlotKind.String && !this.nullLengths[index] && !pool?.isForced;
      for (let row = fromRow, at = index * 2; row < toRow && position >= 0; row++, at += stride) {
        if (position >= window.width(row)) continue;
        const field = window.firstField(row) + position;
        if (spans[field * 2] === spans[field * 2 + 1]) {
          if (emptyValue !== NO_VALUE && !window.isQuoted(field)) words[at] = Slot.Empty;
        } else if (isPlain) {
          words[at] = spans[field * 2];
          words[at + 1] = spans[field * 2 + 1];
        }
      }
    });
  }
}
