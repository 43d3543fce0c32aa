// Under `emitDecoratorMetadata`, a class hands its members' types to `Reflect.metadata`, if that exists when it loads.
// Most programs never do, so none pays for reflect-metadata unasked: Node loads it at the first such call
// (./commonjs.ts), and a bundle that lacks it keeps the types here.

type Member = string | symbol | undefined;

/** What reflect-metadata adds to `Reflect`, once it is loaded. */
interface Reflection {
  metadata?(key: string, value: unknown): (target: object, member?: Member) => void;
  defineMetadata?(key: string, value: unknown, target: object, member?: Member): void;
  getOwnMetadata?(key: string, target: object, member?: Member): unknown;
}

export const reflection = Reflect as Reflection;

/** For each class or prototype, its values by `entryName`. Every copy of the package finds the same ones. */
const emitted = ((globalThis as Record<symbol, WeakMap<object, Record<string, unknown>>>)[
  Symbol.for('tabulon.emitted')
] ??= new WeakMap());

const entryName = (key: string, member: Member): string => `${key} ${String(member)}`;

reflection.metadata ??= (key, value) => (target, member) => {
  emitted.set(target, { ...emitted.get(target), [entryName(key, member)]: value });
  reflection.defineMetadata?.(key, value, target, member);
};

function inherited(key: string, target: object | null, member?: string): unknown {
  if (!target) return undefined;
  const own =
    reflection.getOwnMetadata?.(key, target, member) ?? emitted.get(target)?.[entryName(key, member)];
  return own ?? inherited(key, Object.getPrototypeOf(target), member);
}

/** The constructor that `emitDecoratorMetadata` recorded as the type of a member, or of a parameter by index. */
export function designType(type: { prototype: object }, member: string | number): unknown {
  return typeof member === 'number'
    ? (inherited('design:paramtypes', type) as unknown[] | undefined)?.[member]
    : inherited('design:type', type.prototype, member);
}
