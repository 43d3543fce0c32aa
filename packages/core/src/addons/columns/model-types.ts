// How the types of the columns follow from the type of a record.
import type {
  ArrayColumn,
  BigIntColumn,
  BooleanColumn,
  Column,
  DateColumn,
  DictionaryColumn,
  NumberColumn,
  StringColumn,
} from './column-types.js';

/** Whether a type lists its values. A record of any other has no key that it must have. */
type IsListed<Value> = Value extends string | number
  ? Record<never, never> extends Record<Value, 1>
    ? false
    : true
  : Value extends boolean | bigint
    ? bigint extends Value
      ? false
      : true
    : false;

type ByValue<Value, T> = [Value] extends [boolean]
  ? boolean extends Value
    ? BooleanColumn<T>
    : DictionaryColumn<T>
  : [IsListed<Value>] extends [true]
    ? DictionaryColumn<T>
    : [Value] extends [number]
      ? NumberColumn<T>
      : [Value] extends [string]
        ? StringColumn<T>
        : [Value] extends [Date]
          ? DateColumn<T>
          : [Value] extends [bigint]
            ? BigIntColumn<T> | ArrayColumn<T>
            : [Value] extends [object]
              ? ArrayColumn<T>
              : Column<T>;

/** The column of a member whose type is `T`. */
export type ColumnOf<T> = unknown extends T ? Column<T> : ByValue<NonNullable<T>, T>;

/** Objects that converters make, and that are no nested records. */
type Converted =
  | string
  | number
  | boolean
  | bigint
  | Date
  | URL
  | Iterable<unknown>
  | { readonly [Symbol.toStringTag]: string }
  | { toFixed(): string };

type MayBeRecord<Value> = [Value] extends [object]
  ? [Extract<Value, Converted>] extends [never]
    ? string extends keyof Value
      ? false
      : true
    : false
  : false;

type Missing<T> = Extract<T, null | undefined>;

/** An object with one key for each column of a member. `Depth` ends the walk of a type that contains itself. */
type MemberColumns<Value, Path extends string, Absent, Depth extends unknown[]> = unknown extends Value
  ? { readonly [Key in Path]: Column<Value> }
  : [NonNullable<Value>] extends [(...values: never[]) => unknown]
    ? never
    : [MayBeRecord<NonNullable<Value>>, Depth['length']] extends [true, 0 | 1 | 2 | 3 | 4 | 5]
      ? // The compiler cannot tell a nested record from an object that a converter makes, which is one column.
        | { readonly [Key in Path]?: ArrayColumn<Value | Absent> }
        | RecordColumns<NonNullable<Value>, `${Path}.`, Absent | Missing<Value>, [...Depth, 1]>
      : { readonly [Key in Path]: ColumnOf<Value | Absent> };

type RecordColumns<T, Prefix extends string, Absent, Depth extends unknown[]> = {
  [Key in keyof T & (string | number)]: MemberColumns<T[Key], `${Prefix}${Key}`, Absent, Depth>;
}[keyof T & (string | number)];

type Joined<Union> = (Union extends unknown ? (all: Union) => void : never) extends (all: infer All) => void
  ? { [Key in keyof All]: All[Key] }
  : never;

type ColumnsByPath<T> = unknown extends T
  ? { readonly [path: string]: Column<T> }
  : [T] extends [readonly (infer Item)[]]
    ? { readonly [index: number]: ColumnOf<Item | undefined> }
    : [T] extends [Converted]
      ? { readonly value: ColumnOf<T> }
      : string extends keyof T
        ? { readonly [name: string]: ColumnOf<T[keyof T]> }
        : Joined<RecordColumns<T, '', never, []>>;

/** The rows of a table, or of one batch, as columns. `T` is the type of its records. */
export interface Columns<T = unknown> {
  /** The length of each column. */
  readonly rowCount: number;
  /** A column for each member. Those of a nested record have their paths for keys, as in `home.city`. */
  readonly columns: ColumnsByPath<T>;
}
