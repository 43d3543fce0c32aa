/** A decorator for a class, in either decorator mode. */
export type RecordDecorator = (target: object, context?: ClassDecoratorContext) => void;

/** A decorator for a field, an accessor or a constructor parameter, in either decorator mode. */
export interface MemberDecorator {
  /** As a standard decorator. */
  (target: unknown, context: ClassMemberDecoratorContext): void;
  /** Under `experimentalDecorators`. */
  (target: object, key: string | symbol | undefined, detail?: number | PropertyDescriptor): void;
}

/** No argument has this type, so the compiler shows its name and its parameters in the error. */
interface ConverterDoesNotFitMember<Converts, Member> {
  readonly '~mismatch': [Converts, Member];
}

/** Whether a type narrows a primitive without listing its values, as a brand or a template does. */
type IsOpen<Member> = Member extends object
  ? true
  : Member extends string
    ? Record<never, never> extends Record<Member, 1>
      ? true
      : false
    : false;

/** `unknown` where a member can hold what a converter reads, and else a type that nothing has. */
type Fit<Converts, Member> = unknown extends Converts
  ? unknown
  : [Converts] extends [Member]
    ? unknown
    : [Converts, NonNullable<Member>, IsOpen<NonNullable<Member>>] extends [
          string | number | bigint,
          Converts,
          true,
        ]
      ? unknown
      : ConverterDoesNotFitMember<Converts, Member>;

/** A getter is only written, so it may also be narrower than its converter. */
type FitGetter<Converts, Member> = [NonNullable<Member>] extends [Converts] ? unknown : Fit<Converts, Member>;

/** What `@Converter` gives: a decorator that compiles only on a member that can hold a `T`. */
export interface ConverterDecorator<T> {
  /** As a standard decorator, on a field, an auto-accessor or a setter. */
  <This, Member>(
    target: unknown,
    context: (
      | ClassFieldDecoratorContext<This, Member>
      | ClassAccessorDecoratorContext<This, Member>
      | ClassSetterDecoratorContext<This, Member>
    ) &
      NoInference<Fit<T, Member>>,
  ): void;
  /** As a standard decorator, on a getter. */
  <This, Member>(
    target: unknown,
    context: ClassGetterDecoratorContext<This, Member> & NoInference<FitGetter<T, Member>>,
  ): void;
  /** Under `experimentalDecorators`, on an accessor. */
  <Member>(
    target: object & NoInference<FitGetter<T, Member>>,
    key: string | symbol,
    descriptor: TypedPropertyDescriptor<Member>,
  ): void;
  /** Under `experimentalDecorators`, on a constructor parameter. */
  <Class extends object, Index extends number>(
    target: Class,
    key: undefined,
    index: Index &
      NoInference<
        Class extends abstract new (...values: infer Values) => unknown ? Fit<T, Values[Index]> : unknown
      >,
  ): void;
  /** Under `experimentalDecorators`, on a field. */
  <This extends object, Key extends string | symbol>(
    target: This,
    key: Key & NoInference<Key extends keyof This ? Fit<T, This[Key]> : unknown>,
  ): void;
}

/** The built-in `NoInfer`, for compilers before 5.4. */
type NoInference<T> = [T][T extends unknown ? 0 : never];
