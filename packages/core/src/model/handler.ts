import type { RecordModel } from './fast-path.js';

/**
 * Reads and writes records of one type. The generator, `defineRecord`, `reflectHandler`, `defineHandler` and
 * `handlers` make them.
 */
export interface RecordHandler<T> {
  /** What messages call the record. */
  readonly name: string;
  /** Carries the record's type for the compiler. Never set. */
  readonly '~record'?: T;
}

/** A handler that has no members but those of `T`, so that the compiler can check the keys of the option `columns`. */
export interface ModelHandler<T> extends RecordHandler<T> {
  /** Tells it from other handlers, for the compiler. Never set. */
  readonly '~model'?: true;
}

/** A class that records are instances of. */
export type RecordClass<T> = abstract new (...parameters: never[]) => T;

// The last two add no value. They are named so that a union of one with a class gives the `T` that a `RecordHandler` would.
/** A decorated class whose handler is registered, or a handler. */
export type RecordType<T> = RecordClass<T> | RecordHandler<T> | ModelHandler<T> | PlainHandler<T, never>;

/** A handler that reads strings, and writes values of any built-in type. */
export interface PlainHandler<Read, Written> extends RecordHandler<Read> {
  /** Carries the type of what it writes, for the compiler. Never set. */
  readonly '~written'?: Written;
}

/** What the calls that write take as the type of their records. */
export type WritableType<T> = RecordType<T> | PlainHandler<T, T>;

/** A handler that carries its record's description. */
export interface DescribedHandler<T> extends RecordHandler<T> {
  /** Gives the same object on each call. The first call may throw, for a stale or unusable model. */
  model(): RecordModel<T>;
}

export function isDescribed<T>(handler: RecordHandler<T>): handler is DescribedHandler<T> {
  return 'model' in handler;
}
