import type { Cells } from '../../read/cells.js';
import { Fractions, numberRuleOf } from '../../read/plain-number.js';
import { SlotKind } from '../../read/slots.js';
import type { ColumnBuilder } from './column-builder.js';
import type { Construction } from './construction.js';
import type { Member } from './members.js';
import type { Packer } from './packer.js';
import { Gap, gapOf } from './presence.js';
import { spellingsOf } from './spellings.js';
import type { TypedStore } from './stores.js';
import type { StringStore } from './string-store.js';

/** What the packer makes of an empty cell where that is no `Gap`. */
const enum Empty {
  IsText = 0,
  IsDeferred = 3,
}

/** Past any stretch. `Infinity` would turn the reader's counters into doubles, and change their hidden classes. */
const NO_ROW = 1 << 20;
const NO_ROWS = /* @__PURE__ */ new Uint16Array(0);

/** Numbers, booleans and dates need no slots, unless an option mends those. */
function directKind({ kinds, columns }: Cells, field: number): SlotKind {
  const kind = kinds[field];
  const { nullValues, timeZone } = columns[field];
  const isDirect = kind === SlotKind.Date ? !timeZone : kind >= SlotKind.Number;
  return isDirect && !nullValues ? kind : SlotKind.Other;
}

/**
 * The way of one member's cells from the window into its column, a stretch of rows at a time: `pack` takes all that
 * are plain, the others are `give`n their values one by one, and `settle` puts those in place.
 */
export class Lane {
  /** The next row of the stretch, from 0, that has to be given a value, or `NO_ROW`. */
  awaited = NO_ROW;
  private isPacked = false;
  private deferred: Uint16Array = NO_ROWS;
  private passed = 0;
  private firstRow = 0;
  private rows: number[] = [];
  private values: unknown[] = [];
  private readonly empty: Gap | Empty;
  /** Whether the input lacks the column, and every row has the same gap. */
  private readonly isAbsent: boolean;
  /** Whether each cell is a string just as it stands. */
  private readonly isPlainText: boolean;
  private readonly spellings: Uint8Array | undefined;
  /** What it can convert straight from the input, which is faster than through slots, or else `Other`. */
  private readonly converts: SlotKind;

  constructor(
    readonly member: Member,
    private readonly builder: ColumnBuilder,
    private readonly cells: Cells,
    private readonly packer: Packer,
    construction: Construction | undefined,
  ) {
    const { field, storage } = member;
    this.empty = field === undefined ? Empty.IsDeferred : this.emptyOf(field, construction);
    this.isAbsent = this.empty !== Empty.IsDeferred && cells.columns[field!].position < 0;
    this.isPlainText =
      this.empty === Empty.IsText &&
      cells.kinds[field!] === SlotKind.String &&
      !cells.columns[field!].nullValues;
    this.spellings =
      storage.kind === 'dictionary'
        ? spellingsOf(storage.choices, cells.columns[field!], packer.spellings.length)
        : undefined;
    this.converts = field === undefined ? SlotKind.Other : directKind(cells, field);
  }

  /** Says whether the slots may leave out a column that it can convert itself. A record then has the cell from its converter. */
  spareSlots(isSpared: boolean): void {
    const { cells, converts } = this;
    if (!converts) return;
    const field = this.member.field!;
    cells.kinds[field] = isSpared ? SlotKind.Other : converts;
    if (isSpared) cells.offsets[field] = cells.numbers.length >> 1;
  }

  /** Starts a stretch of `count` rows, whose first field in the window is `base`, at `firstRow` of the column. */
  pack(base: number, count: number, firstRow: number): void {
    const { builder, packer } = this;
    builder.reserve(firstRow + count);
    const deferredCount = this.isAbsent
      ? this.packGaps(count, firstRow)
      : this.packCells(base, count, firstRow);
    this.firstRow = firstRow;
    this.isPacked = deferredCount !== undefined;
    this.deferred = deferredCount ? packer.deferredRows.slice(0, deferredCount) : NO_ROWS;
    this.passed = 0;
    this.awaited = this.isPacked ? this.nextDeferred() : 0;
    if (this.isPacked)
      builder.setGaps(firstRow, count, packer.hasGaps[0] ? packer.gaps.subarray(0, count) : undefined);
  }

  /** Takes the value of a row of the stretch. Rows come in rising order. One that is not awaited replaces what was packed. */
  give(row: number, value: unknown): void {
    if (!this.isPacked) {
      this.builder.append(this.firstRow + row, value);
      this.awaited = row + 1;
      return;
    }
    this.rows.push(this.firstRow + row);
    this.values.push(value);
    if (row !== this.awaited) return;
    this.passed++;
    this.awaited = this.nextDeferred();
  }

  /** Ends the stretch, of which the first `count` rows are kept. */
  settle(count: number): void {
    const { rows, values } = this;
    if (!rows.length) return;
    this.rows = [];
    this.values = [];
    this.builder.amend(rows, values, this.firstRow + count);
  }

  private nextDeferred(): number {
    return this.passed < this.deferred.length ? this.deferred[this.passed] : NO_ROW;
  }

  private emptyOf(field: number, construction: Construction | undefined): Gap | Empty {
    const { spec, emptyValue } = this.cells.columns[field];
    if (construction?.takesBlank(field) || this.member.omitEmpty) return Empty.IsDeferred;
    if (emptyValue === '') return Empty.IsText;
    if (emptyValue === undefined && spec.initializer) return Gap.Null;
    return gapOf(emptyValue) || Empty.IsDeferred;
  }

  private packGaps(count: number, firstRow: number): number {
    const { builder, packer } = this;
    const value = this.empty === Gap.Null ? null : undefined;
    for (let row = firstRow; row < firstRow + count; row++) builder.store.clear(row, value);
    packer.gaps.fill(this.empty, 0, count);
    packer.hasGaps[0] = 1;
    return 0;
  }

  /** Gives how many cells were deferred, or `undefined` where the packer cannot serve this column. */
  private packCells(base: number, count: number, row: number): number | undefined {
    const { builder, cells, packer, empty, spellings } = this;
    const { field, storage } = this.member;
    if (field === undefined || builder.storage !== storage) return undefined;
    const { position } = cells.columns[field];
    const { width } = cells;
    const hasSlots = cells.offsets[field] === position;
    if (position < 0 || position >= width || !(hasSlots || spellings || this.converts)) return undefined;

    const { run, kernel } = packer;
    const { escapedCount, grammar } = cells.stream.window;
    const source = (escapedCount ? kernel.cooked : kernel.input).byteOffset;
    const first = base + position;
    if (storage.kind === 'string') {
      const store = builder.store as StringStore;
      const start = store.offsets[row];
      let deferred = 0;
      if (this.isPlainText) run.packPlainStrings(first, width, count, source, start, start / (row + 1));
      else deferred = run.packStrings(first, width, count, empty, source, grammar.quoteEnd, start);
      const size = (packer.ends[count - 1] - start) | 0;
      store.put(packer.bytes.subarray(0, size), start, row + count);
      store.offsets.set(packer.ends.subarray(0, count), row + 1);
      return deferred;
    }

    let deferred: number;
    let packed: Int32Array | Uint8Array | Float64Array;
    if (spellings) {
      packer.spellings.set(spellings);
      deferred = run.packCodes(first, width, count, empty, source, grammar.quoteEnd);
      packed = packer.codes;
    } else if (storage.kind === 'boolean') {
      deferred = hasSlots ? run.packBooleans(first, width, count, empty) : this.convert(first, count, source);
      packed = packer.bytes;
    } else {
      deferred = hasSlots ? run.packNumbers(first, width, count, empty) : this.convert(first, count, source);
      packed = packer.numbers;
    }
    (builder.store as TypedStore).values.set(packed.subarray(0, count), row);
    return deferred;
  }

  private convert(first: number, count: number, source: number): number {
    const { width, columns } = this.cells;
    const { run } = this.packer;
    const listed = run.listCells(first, width, count, this.empty);
    if (this.converts === SlotKind.Date) return run.takeDates(first, width, listed, source);
    if (this.converts === SlotKind.Boolean) return run.takeBooleans(first, width, listed, source);
    const { sign, fractions, least, most } = numberRuleOf(columns[this.member.field!]);
    const left = run.takeShortNumbers(
      first,
      width,
      listed,
      source,
      sign,
      +(fractions === Fractions.All),
      least,
      most,
    );
    return left && run.takeNumbers(first, width, left, source, sign, fractions, least, most);
  }
}
