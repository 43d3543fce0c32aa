// Lets the compiler refuse a misspelt key of the option `columns`. Any type may stand for one with more members, as
// `typeof Base` does for a subclass, so a key that resembles no member is left to the check at run time.
//
// A member's type is looked at only where a key leads through it. It may be large, or be inferred from this very call,
// as that of a getter which writes its own record is.
import type { RecordClass, RecordHandler } from './handler.js';
import type { Near } from './slips.js';

/** What shows the members of a class or a `ModelHandler`. A bare constructor type has `any` as its prototype. */
type ShapeOf<Type> = Type extends { readonly prototype: infer Own } & RecordClass<infer Made>
  ? Own | Made
  : Type extends RecordHandler<infer T>
    ? '~model' extends keyof Type
      ? T
      : unknown
    : unknown;

type Names<T> = T extends unknown
  ? [keyof T] extends [never]
    ? string
    : `${keyof T & (string | number)}`
  : never;

type Member<T, Name> = T extends unknown ? NonNullable<T[Name & keyof T]> : never;

/** The private fields of a class are out of the compiler's sight, and are columns to `reflectHandler`. */
type HasPrivate<T> = T extends unknown ? (Pick<T, keyof T> extends T ? false : true) : never;

type UnlessPrivate<T, Name> = Name extends string ? (true extends HasPrivate<T> ? never : Name) : never;

/** Those of the names that `Below` can follow. A name may have a dot in it, and is then not split in the right place. */
type Leading<T, Name, Below extends string> = Name extends string
  ? `${Below}.` extends `${Names<Member<T, Name>>}.${string}`
    ? Name
    : never
  : never;

/** The paths in `T` that `Key` may be a misspelling of. */
type Meant<T, Key extends string> =
  Key extends Names<T>
    ? never
    : Key extends `${infer Name}.${infer Below}`
      ? Name extends Names<T>
        ? `${Name}.${Meant<Member<T, Name>, Below>}`
        : `${UnlessPrivate<T, Leading<T, Near<Name, Names<T>>, Below>>}.${Below}`
      : UnlessPrivate<T, Near<Key, Names<T>>>;

/** An optional key may be meant for another model, and those of an index signature may be anything. */
type Misspelt<T, Given, Key = keyof Given> = Key extends keyof Given & string
  ? Record<never, never> extends Pick<Given, Key>
    ? never
    : [Meant<T, Key>] extends [never]
      ? never
      : Key
  : never;

/** No value has this type, whose name the compiler shows. */
interface DidYouMean<Path> {
  readonly '~meant': Path;
}

interface Outcomes<T, Keys extends string> {
  readonly sound: unknown;
  readonly [other: number]: { readonly [Key in Keys]?: DidYouMean<Meant<T, Key>> };
}

/**
 * Generic code leaves a condition open, and nothing fits an open condition. As an index, though, it counts as its
 * branches, and `any` is the one branch that the compiler leaves out. So only what is sure to be misspelt is refused.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Verdict<Keys> = [Keys] extends [never] ? 'sound' : any;

type Judged<T, Given> = Outcomes<T, Misspelt<T, Given>>[Verdict<Misspelt<T, Given>>];

/**
 * A call's `Options`, with the keys of `columns` held against the members of its record type. The call infers `Type` and
 * `Given` from its arguments. It is exported for the declarations that a compiler writes: use `ReadOptions` or `WriteOptions`.
 */
export type CheckedOptions<Options, Type, Given> = Options & {
  readonly columns?: ((Given | object) & Judged<ShapeOf<Type>, Given>) | undefined;
};
