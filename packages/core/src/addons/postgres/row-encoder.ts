import { tagOf } from '../../converters/refusal.js';
import { excerpt, excerptList } from '../../errors/excerpt.js';
import { TabularError } from '../../errors/tabular-error.js';
import { invalidOption } from '../../options/settings.js';
import { RefusedRecord } from '../import/refused-record.js';
import { accessorsOf } from './accessors.js';
import { cellOf } from './cell-text.js';
import type { Table } from './table.js';

/** A cell for each column of the table, or `undefined` for its default. */
export type Row = (string | undefined)[];

export type ColumnChoices = Readonly<Record<string, string | false>>;

/** Where a member goes: into the column of that index, nowhere, or, with no column, member by member. */
type Destination = number | false | Members;

/** The members that have been met in a record, or in one that is nested in it. */
class Members {
  readonly destinations = new Map<string, Destination>();
  constructor(
    readonly path: string,
    /** Whether any column is named after `path`, as `home_city` is after `home`. */
    readonly hasColumns: boolean,
  ) {}
}

/** Makes `placedAt`, `placed_at` and `Placed at` one name. */
const loosely = (name: string): string => name.toLowerCase().replace(/[\s_.-]/g, '');

const isNestedRecord = (value: unknown): value is object => tagOf(value) === 'Object';

/** Whether nothing is lost by leaving a value out, as with a member for extra columns when there are none. */
function isEmpty(value: unknown): boolean {
  if (!isNestedRecord(value)) return value == null;
  return !Object.keys(value).length && !accessorsOf(Object.getPrototypeOf(value)).length;
}

/** Turns records into rows. It finds a member's column when it first meets the member, as records may differ. */
export class RowEncoder {
  private readonly members = new Members('', true);
  private readonly choices: Map<string, string | false>;
  private readonly names: readonly string[];
  /** The member that each column takes. */
  private readonly owners = new Map<number, string>();

  constructor(
    private readonly table: Table,
    choices: ColumnChoices,
  ) {
    this.names = table.columns.map(({ name }) => name);
    this.choices = new Map(Object.entries(choices));
    for (const name of this.choices.values()) {
      if (name === false || this.names.includes(name)) continue;
      throw invalidOption(`option columns names ${excerpt(name)}, but ${this.describeColumns()}`);
    }
  }

  /** Throws a `RefusedRecord` for a bad value, and another error where no record of this shape could be stored. */
  encode(record: object): Row {
    if (typeof record !== 'object' || record === null)
      throw invalidOption('postgresTarget needs records that are objects');
    const row: Row = new Array(this.names.length);
    this.fill(row, record, this.members, record);
    return row;
  }

  private fill(row: Row, object: object, members: Members, record: object): void {
    const values = object as Record<string, unknown>;
    const accessors = accessorsOf(Object.getPrototypeOf(object));
    for (const key of Object.keys(object)) {
      const backsAccessor = key[0] === '_' && accessors.some((accessor) => key === `_${accessor.key}`);
      if (!backsAccessor) this.put(row, values[key], this.destinationOf(members, key), record);
    }
    for (const { key, isReadOnly } of accessors) {
      const destination = this.destinationOf(members, key);
      const isUnwanted = isReadOnly && destination instanceof Members && !destination.hasColumns;
      if (!isUnwanted) this.put(row, values[key], destination, record);
    }
  }

  private put(row: Row, value: unknown, destination: Destination, record: object): void {
    if (destination === false) return;
    if (typeof destination === 'number') row[destination] = this.cell(value, destination, record);
    else if (destination.hasColumns && isNestedRecord(value)) this.fill(row, value, destination, record);
    else if (!isEmpty(value)) throw this.homeless(destination.path);
  }

  private cell(value: unknown, index: number, record: object): string | undefined {
    try {
      return cellOf(value, this.table.columns[index]);
    } catch (error) {
      if (!(error instanceof TabularError)) throw error;
      throw new RefusedRecord(
        error.code,
        `for the column ${excerpt(this.names[index])}, ${error.reason}`,
        record,
      );
    }
  }

  private destinationOf(members: Members, key: string): Destination {
    let destination = members.destinations.get(key);
    if (destination === undefined) {
      const path = members === this.members ? key : `${members.path}.${key}`;
      destination = this.columnOf(path) ?? new Members(path, this.hasColumnsUnder(path));
      const part = this.choiceUnder(path);
      if (part !== undefined && !(destination instanceof Members)) {
        throw invalidOption(
          `option columns names ${excerpt(part)}, but ${excerpt(path)} is stored or left out as a whole`,
        );
      }
      members.destinations.set(key, destination);
    }
    return destination;
  }

  private choiceUnder(path: string): string | undefined {
    return [...this.choices.keys()].find((member) => member.startsWith(`${path}.`));
  }

  private hasColumnsUnder(path: string): boolean {
    return (
      this.choiceUnder(path) !== undefined ||
      this.names.some((name) => loosely(name).startsWith(loosely(path)))
    );
  }

  private columnOf(member: string): number | false | undefined {
    const choice = this.choices.get(member);
    if (choice === false) return false;
    const name = choice ?? this.nameLike(member);
    if (name === undefined) return undefined;
    const index = this.names.indexOf(name);
    const owner = this.owners.get(index);
    if (owner !== undefined) {
      throw invalidOption(
        `${excerpt(owner)} and ${excerpt(member)} would both go into the column ${excerpt(name)}; give one another column, or false, in the target's option columns`,
      );
    }
    this.owners.set(index, member);
    return index;
  }

  private nameLike(member: string): string | undefined {
    if (this.names.includes(member)) return member;
    const similar = this.names.filter((name) => loosely(name) === loosely(member));
    return similar.length === 1 ? similar[0] : undefined;
  }

  private homeless(member: string): TabularError {
    return new TabularError(
      'MISSING_COLUMN',
      `the member ${excerpt(member)} fits no single column: ${this.describeColumns()}; give it one, or false to leave it out, in the target's option columns`,
    );
  }

  private describeColumns(): string {
    return `the writable columns of ${excerpt(this.table.name)} are ${excerptList(this.names)}`;
  }
}
