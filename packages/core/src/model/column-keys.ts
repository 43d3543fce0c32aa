// Lets the compiler check the keys of the option `columns`. It does so only where a type is sure to list every member:
// that of a class, of a generated handler or of `defineRecord`. A `RecordHandler<T>` may have others than those of `T`.
import type { ModelHandler, RecordClass, RecordHandler } from './handler.js';

/**
 * Adds nothing to what a call takes as its type. The call infers `Members` from it, a class's instance or a handler's
 * paths, which it can do for a type parameter too. `Given` is the argument's own type.
 */
export type Revealing<T, Members, Given = never> =
  ModelHandler<T, Members> | (RecordHandler<T> & { readonly prototype?: Members }) | Given;

type Method = (...values: never[]) => unknown;
type Leaf = string | number | bigint | boolean | Date | readonly unknown[] | Method | null | undefined;

/** Counts the levels that are left. A member's type may be large and circular, as an entity or an element is. */
type Levels = readonly unknown[];

/** The private fields of a class are out of the compiler's sight, and are columns to `reflectHandler`. */
type InstancePaths<T, Left extends Levels> = 0 extends 1 & T
  ? string
  : [keyof T] extends [never]
    ? string
    : Pick<T, keyof T> extends T
      ? { [Key in keyof T & (string | number)]: `${Key}` | `${Key}.${Within<T[Key], Left>}` }[keyof T &
          (string | number)]
      : string;

type Within<T, Left extends Levels> = T extends Leaf
  ? never
  : Left extends readonly [unknown, ...infer Rest]
    ? InstancePaths<T, [Extract<T[keyof T], Method>] extends [never] ? Rest : []>
    : string;

/** The keys that `columns` may have, for what `Revealing` showed. */
export type PathsOf<Members> = unknown extends Members
  ? string
  : Members extends string
    ? Members
    : InstancePaths<Members, [1, 2]>;

type Change = string | false;

type AnyChanges = Readonly<Record<string, Change>>;

type IsAbstract<Type> = Type extends new (...values: never[]) => unknown
  ? false
  : Type extends RecordClass<unknown>
    ? true
    : false;

/** `Members` shows only one type of a union, and an abstract class always stands for a subclass. */
type HidesMembers<Given, Whole = Given> = Given extends unknown
  ? [Whole] extends [Given]
    ? IsAbstract<Given>
    : true
  : never;

/**
 * Both branches fit `AnyChanges`, so that generic code can pass the option on. `?` would let `undefined` into a key
 * such as `home.${string}`, so there a second record, which needs no key, makes those of the first optional.
 */
type Listed<Path extends string, Changes = { readonly [Key in Path]?: Change }> = Changes extends AnyChanges
  ? Changes
  : Readonly<Record<Path, Change> | Record<`~${string}`, Change>>;

/** `Keys` is inferred, and is `string` where a key is computed. Only an index signature keeps its `false` from widening. */
type ColumnChanges<Path extends string, Keys extends PropertyKey, Given> = string extends Path
  ? AnyChanges
  : true extends HidesMembers<Given>
    ? AnyChanges
    : string extends Keys
      ? AnyChanges | Readonly<Record<Keys, Change>>
      : Listed<Path>;

/** `NoInfer`, for compilers before 5.4. */
type Fixed<T> = [T][T extends unknown ? 0 : never];

/** Options whose `columns`, if it is written in place, names only members. */
export type ForMembers<Options, Members, Keys extends PropertyKey, Given = never> = Omit<
  Options,
  'columns'
> & {
  /** Renames the columns of members, or leaves them out with `false`: `{ title: 'Name', 'home.zip': false }`. */
  readonly columns?: ColumnChanges<PathsOf<Fixed<Members>>, Keys, Given> | undefined;
};
