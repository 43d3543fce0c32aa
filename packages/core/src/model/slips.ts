// Tells, in types, whether one name is a slip of the fingers away from another.

type Without<Text extends string, Sign extends string> = Text extends `${infer Head}${Sign}${infer Tail}`
  ? Without<`${Head}${Tail}`, Sign>
  : Text;

type Folded<Name extends string> = Lowercase<Without<Without<Without<Name, '_'>, '-'>, ' '>>;

/** What is left of two names from the first place where they differ. */
type Rests<A, B> = A extends `${infer First}${infer RestOfA}`
  ? B extends `${First}${infer RestOfB}`
    ? Rests<RestOfA, RestOfB>
    : [A, B]
  : [A, B];

/** A digit tells members apart, as in `line1` and `line2`. */
type AfterLetter<Text> = Text extends `${infer First}${infer Rest}`
  ? First extends `${bigint}`
    ? never
    : Rest
  : never;

type Swapped<Text> = Text extends `${infer First}${infer Second}${infer Rest}`
  ? `${First}${Second}` extends `${bigint}`
    ? never
    : `${Second}${First}${Rest}`
  : never;

type Meets<A, B> = [A & B] extends [never] ? false : true;

type IsLong<Name> =
  AfterLetter<AfterLetter<AfterLetter<AfterLetter<Name>>>> extends infer Rest ? Meets<Rest, string> : never;

/** Short names, such as `x` and `z`, are all one letter apart. */
type IsSlip<A, B> =
  Rests<A, B> extends [infer RestOfA, infer RestOfB]
    ? | Meets<RestOfA, RestOfB | Swapped<RestOfB>>
      | (true extends IsLong<A> | IsLong<B>
          ? Meets<RestOfA | AfterLetter<RestOfA>, RestOfB | AfterLetter<RestOfB>>
          : false)
    : never;

/**
 * The names that `Key` may be a misspelling of. They differ from it in case and separators, by two letters that are swapped,
 * or by one letter that is added, missing or wrong.
 */
export type Near<Key extends string, Name extends string> = Name extends unknown
  ? true extends IsSlip<Folded<Key>, Folded<Name>>
    ? Name
    : never
  : never;
