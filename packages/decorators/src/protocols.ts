// Compilers call a decorator in one of three ways. Any other call throws, as its facts would be lost in silence.
//
//   standard                (value, context)
//   experimentalDecorators  (class), (class or prototype, key, descriptor?), (class, undefined, parameter's index)
//   the proposal of 2018    (element), which is what Turbopack emits unless experimentalDecorators is on

/** The context of a standard decorator, or an element of 2018. */
interface Described {
  readonly kind?: string;
  readonly name?: PropertyKey;
  readonly static?: boolean;
  readonly metadata?: object;
  readonly key?: PropertyKey;
  readonly placement?: string;
  readonly initializer?: unknown;
  readonly elements?: readonly Described[];
}

/** A decorator as a compiler sees it. */
export type Decorator = (target: unknown, place?: unknown, detail?: unknown) => object | void;

/** Whether a value says what it describes, as a context and an element do, and no options. */
export function isDescribed(value: unknown): value is Described {
  return typeof value === 'object' && !!(value as Described | null)?.kind;
}

function refuse(subject: string): never {
  throw new TypeError(
    `a Tabulon decorator for a ${subject} was called in an unknown form. Put it on a ${subject}, ` +
      'and compile it as TypeScript 5.2 or later does, or with experimentalDecorators',
  );
}

/** Turbopack defines even a `declare` field, which would wipe the value that a base class has given it. */
function keepingValue(element: Described): Described {
  if (element.placement !== 'own' || element.initializer) return element;
  return {
    ...element,
    initializer(this: object): unknown {
      return Object.getOwnPropertyDescriptor(this, element.key!)?.value;
    },
  };
}

/** Under the proposal of 2018 the class does not exist yet. It is handed to the `finisher` that a decorator gives. */
export function classDecorator(apply: (type: { prototype: object }) => void): Decorator {
  return (target, place) => {
    if (isDescribed(target) && target.elements) {
      return { ...target, elements: target.elements.map(keepingValue), finisher: apply };
    }
    const isOnMember = isDescribed(place) ? place.kind !== 'class' : typeof place === 'string';
    if (typeof target !== 'function' || isOnMember) refuse('class');
    return apply(target);
  };
}

/** `apply` takes what owns the metadata, and the member's key there or the index of a constructor parameter. */
export function memberDecorator(apply: (owner: object, member: string | number) => void): Decorator {
  const onMember = (owner: object | undefined, key: unknown, isStatic: boolean | undefined): void =>
    apply(owner ?? refuse('member'), (isStatic ? 'static ' : '') + String(key));

  return (target, place, detail) => {
    const onClass = typeof target === 'function';
    if (isDescribed(place) && place.kind !== 'class')
      return onMember(place.metadata, place.name, place.static);
    if (typeof place === 'object') refuse('member');
    if (place !== undefined) return onMember(onClass ? target : target?.constructor, place, onClass);
    if (onClass && typeof detail === 'number') return apply(target, detail);
    if (!isDescribed(target) || !target.placement) refuse('member');
    return {
      ...target,
      finisher: (type: object) => onMember(type, target.key, target.placement === 'static'),
    };
  };
}
