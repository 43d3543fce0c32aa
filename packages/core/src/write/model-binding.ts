import { excerpt } from '../errors/excerpt.js';
import { locate } from '../errors/tabular-error.js';
import { absentValue, hasEscapedNull, NO_VALUE, nullSpelling } from '../model/cell-rules.js';
import type { RecordDescription } from '../model/description.js';
import type { RecordModel, RowWriter } from '../model/fast-path.js';
import { gapsOf, type Layout, layoutOf } from '../model/layout.js';
import { NamedColumns, type WriteBinding } from './binding.js';
import { CellWriter } from './cell-writer.js';
import { checkAbsent } from './column-writer.js';
import type { LineWriter } from './line-writer.js';
import { unwritable } from './quoting.js';

type Write = (row: RowWriter, record: Record<string, unknown>) => void;

/** Writes records by their description alone. This is the meaning that generated writers must have. */
function interpretWriter(description: RecordDescription<unknown>, next = { field: 0, group: 0 }): Write {
  const gaps = gapsOf(description);
  const steps = description.members.map((member): Write => {
    const { key } = member;
    if (member.kind === 'extra') return (row, record) => row.extra(record[key]);
    if (member.kind === 'column') {
      const field = next.field++;
      return (row, record) => row.value(field, record[key]);
    }
    const group = next.group++;
    const write = interpretWriter(member.record, next);
    return (row, record) => {
      const nested = record[key];
      if (!row.enter(group, nested)) return;
      write(row, nested as Record<string, unknown>);
      row.leave(group);
    };
  });
  return (row, record) => {
    for (let index = 0; index < steps.length; index++) {
      if (gaps[index]) row.gap(gaps[index]);
      steps[index](row, record);
    }
  };
}

class ModelWriter extends CellWriter implements RowWriter {
  extras: NamedColumns | undefined = undefined;
  /** The line's counts at the start of each open nested record. */
  private readonly unitsBefore: number[] = [];
  private readonly cellsBefore: number[] = [];

  constructor(
    line: LineWriter,
    private readonly layout: Layout,
  ) {
    super(line);
    for (const { member, names, position, groups } of layout.fields) {
      const isNested = groups.some((group) => absentValue(group.member) !== NO_VALUE);
      this.addColumn({ spec: member, name: names[0], position, isNested });
    }
  }

  gap(count: number): void {
    for (let left = count; left > 0; left--) this.line.raw('');
  }

  enter<T>(group: number, value: T): value is NonNullable<T> {
    const { member, path, firstPosition, endPosition } = this.layout.groups[group];
    if (firstPosition === endPosition) return false;
    this.unitsBefore[group] = this.line.directUnits;
    this.cellsBefore[group] = this.line.deferredCells;
    if (typeof value === 'object' && value !== null) return true;
    try {
      if (value !== null && value !== undefined)
        throw unwritable(`the value is a ${typeof value}, not a ${member.record.name}`);
      checkAbsent(value as null | undefined, member, false);
    } catch (thrown) {
      throw locate(thrown, 'UNWRITABLE_VALUE', path, { column: firstPosition + 1, field: path });
    }
    const { settings } = this.line;
    const cell = settings.postgres || hasEscapedNull(settings) ? (nullSpelling(settings) ?? '') : '';
    for (let left = endPosition - firstPosition; left > 0; left--) this.line.raw(cell, true);
    return false;
  }

  leave(group: number): void {
    const { member, path, firstPosition, endPosition } = this.layout.groups[group];
    const { line } = this;
    if (absentValue(member) === NO_VALUE) return;
    // The kernel gets only cells that have a value.
    if (line.deferredCells > this.cellsBefore[group]) return;
    const size = line.directUnits - this.unitsBefore[group];
    const { separator } = line.quoting;
    const nullValue = nullSpelling(line.settings) ?? '';
    if (size > (endPosition - firstPosition) * (separator.length + nullValue.length)) return;
    if (
      line
        .textBetween(line.at - size, line.at)
        .split(separator)
        .every((cell) => cell === nullValue || (!cell && !line.settings.postgres))
    ) {
      throw unwritable(
        `${path} has no value in any member, and would be read back as no ${member.record.name} at all`,
      );
    }
  }

  extra(value: unknown): void {
    if (typeof (value ?? {}) !== 'object')
      throw unwritable(`the extra columns are a ${typeof value}, not an object`);
    this.extras!.write(value ?? {});
  }
}

/** The interpreters that were made, so that the engine's code for them outlives a writer. */
const interpreters = /* @__PURE__ */ new WeakMap<RecordDescription<unknown>, Write>();

function interpreterOf(description: RecordDescription<unknown>): Write {
  if (!interpreters.has(description)) interpreters.set(description, interpretWriter(description));
  return interpreters.get(description)!;
}

/** A described record, made ready to be written. It is a class, as code that calls a closure dies with that closure. */
export class ModelBinding<T> implements WriteBinding<T> {
  readonly layout: Layout;
  readonly needsRecord: boolean;
  private readonly cells: ModelWriter;
  private readonly writeCells: (row: RowWriter, record: T) => void;
  private width: number;

  constructor(
    private readonly model: RecordModel<T>,
    private readonly line: LineWriter,
  ) {
    this.layout = layoutOf(model.description, line.settings.columns);
    this.needsRecord = this.layout.hasExtra;
    this.cells = new ModelWriter(line, this.layout);
    this.writeCells =
      model.write ?? (interpreterOf(model.description) as (row: RowWriter, record: T) => void);
    this.width = this.layout.width;
  }

  names(first: T | undefined): (string | undefined)[] {
    const { layout, cells } = this;
    const { header = true } = this.line.settings;
    const names = new Array<string | undefined>(this.width).fill(undefined);
    for (const field of layout.fields) if (field.position >= 0) names[field.position] = field.names[0];
    if (!layout.hasExtra) return names;

    // Bound by order, unknown columns could not be read back.
    const { key } = this.model.description.members.at(-1)!;
    const found = header === true && (first as Record<string, unknown> | undefined)?.[key];
    const keys = typeof found === 'object' && found ? Object.keys(found) : [];
    const taken = keys.find((key) =>
      layout.fields.some((field) => field.position >= 0 && field.names.includes(key)),
    );
    if (taken !== undefined)
      throw unwritable(`the extra column ${excerpt(taken)} has the name of a member's column`);
    cells.extras = new NamedColumns(keys, cells, layout.fields.length, this.width);
    this.width += keys.length;
    return [...names, ...keys];
  }

  write(record: T): number {
    const { cells, writeCells, width } = this;
    if (typeof record !== 'object' || record === null)
      throw unwritable(`the record is ${record === null ? null : typeof record}, not a ${this.layout.name}`);
    cells.begin(width);
    writeCells(cells, record);
    return width;
  }
}
