import { absentValue, NO_VALUE } from '../../model/cell-rules.js';
import type { Cells } from '../../read/cells.js';
import type { RecordDecoder } from '../../read/record-decoder.js';
import type { Construction } from './construction.js';
import { type KnownColumns, valueAt } from './known-columns.js';
import { Lane } from './lane.js';
import type { Packer } from './packer.js';
import { TextSaver } from './text-saver.js';

/** Fewer rows are read faster as records. */
const MIN_ROWS = 4;
/** How many rows are packed after a bad one. What follows the next is packed in vain, so it starts small. */
const FIRST_STRIDE = 32;
/** After so many short runs in a row, most rows are taken to be read as records. */
const SHORT_RUNS = 2;

/** What the decoder gives in place of a record where it has left a row to the run that starts with it. */
export const RUN: unique symbol = /* @__PURE__ */ Symbol();

/**
 * Reads the decoder's runs of plain records without making them. The plain cells are packed a column at a time. Then
 * the others go through their converters, in the order in which records would read them, so that errors, warnings and
 * conventions come out the same. Any row that needs judging stays with the decoder.
 */
export class RunReader {
  private readonly cells: Cells;
  private readonly lanes: readonly Lane[];
  /** The nested records that a row may lack. */
  private readonly doubtfulGroups: readonly number[];
  private readonly visitsEachRow: boolean;
  /** For each lane, the value of the row being read. */
  private readonly values: unknown[] = [];
  private saver: TextSaver | undefined = undefined;
  private stride: number;
  private shortRuns = 0;
  private sparesSlots = false;

  constructor(
    private readonly decoder: RecordDecoder<unknown>,
    { members, builders }: KnownColumns,
    private readonly construction: Construction | undefined,
    private readonly packer: Packer,
  ) {
    const cells = (this.cells = decoder.cells);
    const { groups = [] } = cells.placements;
    this.lanes = members.map(
      (member, index) => new Lane(member, builders[index], cells, packer, construction),
    );
    this.doubtfulGroups = [...groups.keys()].filter(
      (group) => absentValue(groups[group].member) !== NO_VALUE || !cells.has(group),
    );
    this.visitsEachRow = this.doubtfulGroups.length > 0 || !!construction?.hasDefaults;
    this.stride = packer.maxRows;
  }

  /** How many rows `read` could take now. */
  get available(): number {
    const { decoder } = this;
    const rows = decoder.plainEnd - decoder.row;
    const { window } = decoder.stream;
    // Each chunk of input ends in a small window. Records for those alone would have V8 compile all that makes them.
    const least = decoder.plainEnd === window.rowCount ? 1 : MIN_ROWS;
    return rows >= least && this.packer.kernel.holds(window) ? Math.min(rows, this.stride) : 0;
  }

  /**
   * Serves as the decoder's `offerRun`. It accepts the row that has just been judged if that starts a run, as its
   * record would cost as much as dozens of packed rows.
   */
  accept(): typeof RUN | undefined {
    const { decoder, cells } = this;
    const isAccepted = this.available > 0 && !decoder.stream.window.flags(decoder.row);
    this.shortRuns = isAccepted ? 0 : this.shortRuns + 1;
    // Any row may lack a doubtful group, and is then read as a record.
    const sparesSlots = this.shortRuns < SHORT_RUNS && !this.doubtfulGroups.length;
    if (sparesSlots !== this.sparesSlots) for (const lane of this.lanes) lane.spareSlots(sparesSlots);
    this.sparesSlots = sparesSlots;
    if (!isAccepted) return undefined;
    // A run is read from the row before it.
    cells.base -= cells.width;
    return RUN;
  }

  /**
   * Reads up to `count` rows into the columns from `firstRow` on, and gives how many. It stops at a row that throws,
   * and gives that too: the caller passes it to the decoder's `recover`.
   */
  read(count: number, firstRow: number): { readonly rows: number; readonly failure?: { thrown: unknown } } {
    const { decoder, cells, lanes } = this;
    const start = decoder.row;
    this.saver ??= new TextSaver(decoder, this.packer.kernel);
    for (const lane of lanes) lane.pack(cells.base + cells.width, count, firstRow);

    let failure: { thrown: unknown } | undefined;
    // A cell that shows a convention, and the signal, end the run.
    for (let row = 0; row < count && decoder.hasPlainRecord; row++) {
      const next = this.visitsEachRow ? row : this.nextAwaited(count);
      this.pass(next - row);
      row = next;
      if (row === count) break;
      let isWhole: boolean;
      try {
        isWhole = this.readRow(row);
      } catch (thrown) {
        failure = { thrown };
        break;
      }
      this.giveRow(row, isWhole);
    }

    const rows = decoder.row - start;
    for (const lane of lanes) lane.settle(rows);
    this.stride = failure ? FIRST_STRIDE : Math.min(this.stride * 2, this.packer.maxRows);
    return failure ? { rows, failure } : { rows };
  }

  private nextAwaited(limit: number): number {
    let next = limit;
    for (const { awaited } of this.lanes) if (awaited < next) next = awaited;
    return next;
  }

  /** Counts rows as delivered, as `readPlainRecord` does. */
  private pass(count: number): void {
    const { decoder, cells } = this;
    decoder.row += count;
    decoder.delivered += count;
    cells.row = decoder.row - 1;
    cells.base += cells.width * count;
  }

  /** Finds the `values` that lanes await. Where a nested record is missing it makes the record, and gives `true`. */
  private readRow(row: number): boolean {
    const { decoder, cells, lanes, values, construction } = this;
    cells.row = decoder.row;
    for (const group of this.doubtfulGroups) {
      if (cells.has(group)) continue;
      const record = decoder.readPlainRecord();
      lanes.forEach(({ member }, index) => (values[index] = valueAt(record, member.keys)));
      return true;
    }

    cells.base += cells.width;
    this.saver!.prepareRow();
    for (let index = 0; index < lanes.length; index++) {
      if (lanes[index].awaited !== row) continue;
      const { field } = lanes[index].member;
      values[index] = field === undefined ? cells.extra() : cells.value(field);
    }
    construction?.initialize();
    for (let index = 0; index < lanes.length; index++) {
      if (lanes[index].awaited !== row) continue;
      const { field, omitEmpty } = lanes[index].member;
      if (values[index] === undefined) values[index] = construction?.defaultOf(field!);
      else if (omitEmpty) values[index] ||= undefined;
    }
    decoder.row++;
    decoder.delivered++;
    return false;
  }

  private giveRow(row: number, isWhole: boolean): void {
    const { lanes, values } = this;
    for (let index = 0; index < lanes.length; index++) {
      const lane = lanes[index];
      if (lane.awaited === row || (isWhole && lane.member.keys.length > 1)) lane.give(row, values[index]);
    }
  }
}
