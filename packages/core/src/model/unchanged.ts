// The compiler's half of noticing a stale handler. It compares no more of a type than a handler depends on.

/** Stands for the type of a member whose converter the user chose. */
export interface Converted {
  /** Tells it from other types. */
  readonly '~converted': true;
}

/** Stands for a class of the platform, which a generated module may have no way to name. */
export interface BuiltIn<Name> {
  /** Its `Symbol.toStringTag`. */
  readonly '~builtIn': Name;
}

/** Whether a key or a primitive is no literal: `string`, a template, or a brand. */
type IsOpen<T> = T extends object
  ? true
  : Record<never, never> extends Record<T & PropertyKey, 1>
    ? true
    : false;

/** The keys that are written out, as text. */
type NamedKeys<T> = keyof {
  [Key in keyof T as Key extends string | number ? (IsOpen<Key> extends true ? never : `${Key}`) : never]: 1;
};

/** The same without those of functions, which are never columns. */
type DataKeys<T> = NamedKeys<{
  [
    Key in keyof T as 0 extends 1 & T[Key]
      ? Key
      : NonNullable<T[Key]> extends (...values: never[]) => unknown
        ? never
        : Key
  ]: 1;
}>;

/** What a converter sees in a type: neither brands nor the names of enums. */
type Sketch<T> = T extends string
  ? { text: IsOpen<T> extends true ? string : `${T}` }
  : T extends number
    ? { number: IsOpen<T> extends true ? string : `${T}` }
    : T extends bigint
      ? { bigint: T extends object ? bigint : T }
      : T extends boolean
        ? { boolean: T extends true ? true : false }
        : ObjectSketch<T>;

type ObjectSketch<T> = T extends Date
  ? 'Date'
  : T extends readonly (infer Item)[]
    ? { items: Item extends readonly unknown[] ? unknown : Sketch<Item> }
    : T extends BuiltIn<infer Name>
      ? Name
      : T extends { href: string; searchParams: object }
        ? 'URL'
        : T extends { readonly [Symbol.toStringTag]: infer Tag }
          ? Tag
          : { keys: NamedKeys<T> };

type Same<A, B> = [A, B] extends [B, A] ? true : false;

/** Without `strictNullChecks` the compiler cannot tell. */
type Absent<T> = null extends string
  ? never
  : T extends null
    ? 'null'
    : T extends undefined
      ? 'undefined'
      : never;

/** The generator sees no value in `void`, which `NonNullable` keeps. */
type Present<T> = Exclude<NonNullable<T>, void>;

type Fits<Now, Seen> = unknown extends Now
  ? true
  : Same<Absent<Now>, Absent<Seen>> extends false
    ? false
    : [NonNullable<Seen>] extends [Converted]
      ? true
      : Same<Sketch<Present<Now>>, Sketch<NonNullable<Seen>>>;

/** A key such as `0` may be declared as a number or as text. */
type MemberOf<T, Key> = Key extends keyof T
  ? [T[Key]]
  : Key extends `${infer Index extends number & keyof T}`
    ? [T[Index]]
    : Key extends number
      ? MemberOf<T, `${Key}`>
      : 'gone';

type Retyped<T, Seen> = keyof {
  [
    Key in keyof Seen as unknown extends Seen[Key]
      ? never
      : MemberOf<T, Key> extends [infer Now]
        ? Fits<Now, Seen[Key]> extends true
          ? never
          : Key
        : Key
  ]: 1;
};

type Verdict<Keys> = [Keys] extends [never]
  ? true
  : `${Keys & (string | number)} has changed. Run: npx tabulon generate`;

/**
 * `true` while `T` has the members that the generator saw, and else a message that names those that differ.
 * In `Seen`, `unknown` stands for a member that is no column. `Fields` is `T` without its methods and getters.
 */
export type Unchanged<T, Seen, Fields = T> = Verdict<
  Retyped<T, Seen> | Exclude<DataKeys<Fields>, NamedKeys<Seen>>
>;
