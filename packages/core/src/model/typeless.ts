/**
 * A parameter of an overload that takes no record type. In a call it is `Value`, as nothing infers `Unused`.
 *
 * A function that needs a record type must still fit `typeof parse`. The compiler holds it against each overload with `any`
 * for every type parameter, and this type then gives way. All overloads have the type parameters of the other calls, so
 * that a union such as `typeof parse | typeof readRecords` can be called.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Typeless<Value, Unused> = 0 extends 1 & Unused ? any : Value;
