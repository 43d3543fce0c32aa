import { ColumnBuilder } from './column-builder.js';
import type { Column } from './column-types.js';
import type { Forecast } from './forecast.js';
import type { Member } from './members.js';

/** The columns of a table while they are filled. */
export interface ColumnSet {
  add(row: number, record: unknown): void;
  /** Hands over the first rows of each column, by its path, and starts afresh. */
  finish(rowCount: number): [string, Column][];
}

/** The value that some keys lead to. A nested record that is missing stands for each of its members. */
export function valueAt(record: unknown, keys: readonly string[]): unknown {
  let value = record;
  for (let depth = 0; depth < keys.length && value !== null && value !== undefined; depth++)
    value = (value as Record<string, unknown>)[keys[depth]];
  return value;
}

/** The columns of records whose members are known beforehand. */
export class KnownColumns implements ColumnSet {
  /** One for each member. */
  readonly builders: readonly ColumnBuilder[];

  constructor(
    readonly members: readonly Member[],
    forecast: Forecast,
  ) {
    this.builders = members.map(({ keys, storage }) => new ColumnBuilder(keys.join('.'), storage, forecast));
  }

  add(row: number, record: unknown): void {
    const { members, builders } = this;
    for (let index = 0; index < members.length; index++)
      builders[index].append(row, valueAt(record, members[index].keys));
  }

  finish(rowCount: number): [string, Column][] {
    return this.builders
      .map((builder): [string, Column] => [builder.name, builder.finish(rowCount)])
      .filter(([, column], index) => !this.members[index].omitEmpty || column.nullCount < rowCount);
  }
}
