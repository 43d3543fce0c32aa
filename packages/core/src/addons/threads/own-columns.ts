import { nativeOf } from '../../converters/native.js';
import { setOwn } from '../../model/layout.js';
import { Conventions } from '../../plan/conventions.js';
import { resumePlan } from '../../plan/plan.js';
import { Column } from '../../read/column.js';
import type { RecordDecoder } from '../../read/record-decoder.js';
import type { Grid } from '../../scan/window.js';
import type { ColumnBuilder } from '../columns/column-builder.js';
import type { Construction } from '../columns/construction.js';
import type { KnownColumns } from '../columns/known-columns.js';
import { Gap } from '../columns/presence.js';
import type { Blueprint } from './blueprint.js';
import { conventionsOf } from './knowledge.js';
import { CellFlag, type CellTexts, type Piece } from './messages.js';

/** The cells of one column, numbered by their rows, with as much of a `Grid` as converting them needs. */
class TextGrid implements Pick<Grid, 'fieldText' | 'isQuoted' | 'wasEscaped'> {
  constructor(readonly cells: CellTexts) {}

  fieldText(row: number): string {
    const { text, offsets } = this.cells;
    return text.slice(offsets[row], offsets[row + 1]);
  }

  isQuoted(row: number): boolean {
    return (this.cells.flags[row] & CellFlag.Quoted) !== 0;
  }

  wasEscaped(row: number): boolean {
    return (this.cells.flags[row] & CellFlag.Escaped) !== 0;
  }
}

/** A shared column whose empty cells take what an initializer gives. */
interface Defaulted {
  readonly strip: number;
  readonly field: number;
  readonly builder: ColumnBuilder;
  rows: number[];
  values: unknown[];
}

/** Makes the next call of a method do something else. */
function replaceOnce<T, Key extends keyof T>(target: T, key: Key, act: () => unknown): void {
  const usual = target[key];
  target[key] = (() => {
    target[key] = usual;
    return act();
  }) as T[Key];
}

const throwing = (thrown: unknown) => (): never => {
  throw thrown;
};

/**
 * Runs a user's converters and initializers on the rows of a piece, in the order in which the decoder would. It stops
 * at a row that only the decoder can deal with, and has that told what the user's code has already said of the row.
 */
export class OwnColumns {
  /** Each own field's column, under a copy of the conventions, so that the decoder alone changes the true ones. */
  private columns: readonly Column[] = [];
  private copy!: Conventions;
  /** What the copy was made of; `undefined` once it has changed, or a cell has had more to say than its value. */
  private copied: string | undefined = undefined;
  /** The values of the row, by field. */
  private readonly values: unknown[] = [];
  private readonly ownMembers: readonly number[];
  private readonly defaulted: readonly Defaulted[];

  constructor(
    private readonly decoder: RecordDecoder<unknown>,
    private readonly known: KnownColumns,
    private readonly construction: Construction,
    private readonly blueprint: Blueprint,
  ) {
    const { members, builders } = known;
    const { sharedMembers } = blueprint;
    this.ownMembers = [...members.keys()].filter((index) => !sharedMembers.includes(index));
    this.defaulted = sharedMembers
      .map((index, strip) => ({
        strip,
        field: members[index].field!,
        builder: builders[index],
        rows: [],
        values: [],
      }))
      .filter(({ field }) => construction.takesBlank(field));
  }

  /** Appends rows of a piece to the own columns, which have `at` rows. Gives the row that it stopped at, or `to`. */
  fill({ details, strips }: Piece, from: number, to: number, at: number): number {
    const { construction, defaulted } = this;
    const grids = details!.cells.map((cells) => new TextGrid(cells));
    this.copyConventions();
    for (let row = from; row < to; row++, at++) {
      if (!this.convert(grids, row) || !this.initialize()) {
        // The decoder must make this row's record, as a run would pass by what was replaced for it.
        replaceOnce(this.decoder, 'offerRun', () => undefined);
        return row;
      }
      this.append(at);
      for (let index = 0; index < defaulted.length; index++) {
        const { strip, field, rows, values } = defaulted[index];
        if (strips[strip].gaps?.[row] !== Gap.Undefined) continue;
        rows.push(at);
        values.push(construction.defaultOf(field));
      }
    }
    return to;
  }

  /** Puts the defaults of those rows into the shared columns, once these have their `rowCount`. */
  settle(rowCount: number): void {
    for (const column of this.defaulted) {
      if (column.rows.length) column.builder.amend(column.rows, column.values, rowCount);
      column.rows = [];
      column.values = [];
    }
  }

  private copyConventions(): void {
    const { decoder } = this;
    const { conventions, settings } = decoder.stream;
    const current = conventionsOf(decoder);
    if (current === this.copied) return;
    const spoil = (): void => void (this.copied = undefined);
    this.copied = current;
    this.copy = new Conventions(resumePlan(conventions.plan.layout, JSON.parse(current)), settings, {
      changed: spoil,
      warn: spoil,
      sample: () => (spoil(), 'awaited'),
    });
    this.copy.row = 1;
    this.columns = this.blueprint.ownFields.map((field) => {
      const { spec, position, name, warned } = decoder.cells.columns[field];
      return Object.assign(new Column(spec, position, name, this.copy), { warned: new Set(warned) });
    });
  }

  private convert(grids: readonly TextGrid[], row: number): boolean {
    const { columns, values } = this;
    const { ownFields } = this.blueprint;
    const { conventions } = this.copy.plan;
    const { showsComma } = conventions;
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index];
      if (column.position < 0) continue;
      const grid = grids[index];
      const { firstShown } = column.state;
      let failure: (() => never) | undefined;
      try {
        const field = grid.cells.flags[row] & CellFlag.Missing ? -1 : row;
        values[ownFields[index]] = column.convert(grid as unknown as Grid, field);
      } catch (thrown) {
        failure = throwing(thrown);
      }
      // The host does not hear of these two.
      if (conventions.showsComma !== showsComma || column.state.firstShown !== firstShown)
        this.copied = undefined;
      if (this.copied && !failure) continue;
      this.replay(index);
      if (this.copied) replaceOnce(this.decoder.cells.columns[ownFields[index]], 'convert', failure!);
      return false;
    }
    return true;
  }

  private initialize(): boolean {
    try {
      this.construction.initialize();
      return true;
    } catch (thrown) {
      replaceOnce(this.decoder, 'read', throwing(thrown));
      return false;
    }
  }

  /** Gives the decoder the row's first `count` own values, as a converter may keep count of its calls. */
  private replay(count: number): void {
    for (const field of this.blueprint.ownFields.slice(0, count)) {
      const column = this.decoder.cells.columns[field];
      const value = this.values[field];
      if (column.position >= 0 && !nativeOf(column.converter, 'parse'))
        replaceOnce(column, 'convert', () => value);
    }
  }

  private append(at: number): void {
    const { ownMembers, values, construction } = this;
    const { members, builders } = this.known;
    for (let index = 0; index < ownMembers.length; index++) {
      const member = ownMembers[index];
      const { field } = members[member];
      const value = field === undefined ? this.extra() : values[field];
      builders[member].append(at, value === undefined ? construction.defaultOf(field!) : value);
    }
  }

  private extra(): object {
    const unknown = {};
    for (const { field, key, omitEmpty } of this.decoder.cells.placements.extras ?? [])
      if (this.values[field] || !omitEmpty) setOwn(unknown, key, this.values[field]);
    return unknown;
  }
}
