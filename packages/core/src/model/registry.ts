import { TabularError } from '../errors/tabular-error.js';
import type { RecordClass, RecordHandler, RecordType } from './handler.js';

/** A generated handler. Its class is asked for late, as the module that declares it may still be loading. */
export interface ClassHandler<T> extends RecordHandler<T> {
  type(): RecordClass<T>;
}

interface Registrations {
  readonly handlers: WeakMap<object, RecordHandler<unknown>>;
  waiting: ClassHandler<unknown>[];
}

/** Every copy of the package finds the registrations under this key, so their shape must never change. */
const KEY = Symbol.for('tabulon.registry');

let shared: Registrations | undefined;

function registrations(): Registrations {
  return (shared ??= (globalThis as { [KEY]?: Registrations })[KEY] ??=
    {
      handlers: new WeakMap(),
      waiting: [],
    });
}

function findHandler<T>(type: RecordClass<T>): RecordHandler<T> | undefined {
  const state = registrations();
  if (!state.handlers.has(type)) {
    state.waiting = state.waiting.filter((handler) => {
      try {
        if (!state.handlers.has(handler.type())) state.handlers.set(handler.type(), handler);
        return false;
      } catch {
        return true; // Its class is not defined yet.
      }
    });
  }
  return state.handlers.get(type) as RecordHandler<T> | undefined;
}

function isHandler(value: unknown): boolean {
  return typeof value === 'object' && typeof (value as RecordHandler<unknown> | null)?.name === 'string';
}

/**
 * Finds the handler of a class, by its constructor. Importing the generated index fills it.
 *
 * @example
 * ```ts
 * TabularRegistry.register(Book, reflectHandler(Book));
 * const books = parse(Book, text);
 * ```
 */
export const TabularRegistry = {
  /** Makes `handler` the one for `type`, in place of any other. A subclass needs a handler of its own. */
  register<T>(type: RecordClass<T>, handler: RecordHandler<T>): void {
    if (typeof type !== 'function' || !isHandler(handler)) {
      throw new TabularError('INVALID_MODEL', 'TabularRegistry.register takes a class, then its handler');
    }
    registrations().handlers.set(type, handler);
  },

  /** Gives the handler of `type`, if it has one. */
  get<T>(type: RecordClass<T>): RecordHandler<T> | undefined {
    return findHandler(type);
  },

  /** Tells whether `type` has a handler. */
  has(type: RecordClass<unknown>): boolean {
    return findHandler(type) !== undefined;
  },
};

/** Registers generated handlers. One that `TabularRegistry.register` was given for the same class is kept. */
export function registerGenerated(handlers: readonly RecordHandler<unknown>[]): void {
  registrations().waiting.push(...(handlers as ClassHandler<unknown>[]));
}

/** Gives the handler that the first argument of a call stands for. */
export function resolveHandler<T>(type: RecordType<T>): RecordHandler<T> {
  if (isHandler(type)) return type;
  if (typeof type !== 'function') {
    throw new TabularError(
      'NO_HANDLER',
      `the first argument must be a record class or a handler, such as handlers.object(), but its type is ${typeof type}`,
    );
  }
  const handler = findHandler(type as RecordClass<T>);
  if (handler) return handler;
  throw new TabularError(
    'NO_HANDLER',
    `${type.name || 'the class'} has no handler. Mark it with @TabularRecord(), run "npx tabulon generate", ` +
      'and import the module that it writes (by default src/generated/tabulon/index.ts)',
  );
}
