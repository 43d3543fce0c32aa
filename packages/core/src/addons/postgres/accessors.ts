/** A member that a class keeps behind a getter, where `Object.keys` does not see it. */
export interface Accessor {
  readonly key: string;
  /** It has no setter, so it may be worked out from the others. */
  readonly isReadOnly: boolean;
}

const known = new WeakMap<object, readonly Accessor[]>();

/** The accessors that objects inherit from `prototype`. */
export function accessorsOf(prototype: object | null): readonly Accessor[] {
  if (prototype === null) return [];
  let accessors = known.get(prototype);
  if (!accessors) {
    const own = Object.entries(Object.getOwnPropertyDescriptors(prototype))
      .filter(([key, { get }]) => get && key !== '__proto__')
      .map(([key, { set }]) => ({ key, isReadOnly: !set }));
    const inherited = accessorsOf(Object.getPrototypeOf(prototype));
    accessors = [...own, ...inherited.filter(({ key }) => !Object.hasOwn(prototype, key))];
    known.set(prototype, accessors);
  }
  return accessors;
}
