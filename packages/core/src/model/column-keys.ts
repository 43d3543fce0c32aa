// Lets the compiler refuse a misspelt key of the option `columns`. Any type may stand for one with more members, as
// `typeof Base` does for a subclass, so a key that resembles no member is left to the check at run time.
import type { ModelHandler } from './handler.js';
import type { Meant } from './slips.js';

/**
 * Adds nothing to what a call takes, but has it infer `Type`, the argument's own. `ModelHandler` is named so that a union
 * of one with a class gives the `T` that a `RecordHandler` would.
 */
export type Revealing<T, Type> = ModelHandler<T, never> | Type;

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

/** The paths of a class's or a handler's members. A `RecordHandler<T>` may have others than those of `T`. */
export type PathsOf<Type> = Type extends { readonly prototype: infer Instance }
  ? InstancePaths<Instance, [1, 2]>
  : Type extends ModelHandler<unknown, infer Path extends string>
    ? Path
    : string;

/** An empty object fits the keys of an index signature, which are computed and may be anything. */
type Misspelt<Key, Path extends string> = Key extends Path
  ? never
  : Key extends string
    ? Record<never, never> extends Record<Key, true>
      ? never
      : [Meant<Key, Path>] extends [never]
        ? never
        : Key
    : never;

/** No value has this type, whose name the compiler shows. */
interface DidYouMean<Path> {
  readonly '~meant': Path;
}

interface Outcomes<Keys, Path extends string> {
  readonly sound: unknown;
  readonly [other: number]: { readonly [Key in Misspelt<Keys, Path>]?: DidYouMean<Meant<Key, Path>> };
}

/**
 * Generic code leaves a condition open, and nothing fits an open condition. As an index, though, it counts as its
 * branches, and `any` is the one branch that the compiler leaves out. So only what is sure to be misspelt is refused.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Verdict<Keys, Path extends string> = [Misspelt<Keys, Path>] extends [never] ? 'sound' : any;

/** Added to a call's options, it shows the `Keys` of `columns` and holds them against the members of `Type`. */
export interface CheckedColumns<Type, Keys extends PropertyKey> {
  readonly columns?:
    | (({ readonly [Key in Keys]?: unknown } | object) &
        Outcomes<Keys, PathsOf<Type>>[Verdict<Keys, PathsOf<Type>>])
    | undefined;
}
