import type { BuiltInConverter, Native } from './built-in.js';

/** Notes the methods that a converter's `native` speaks for. */
export function withOriginal<T>(converter: BuiltInConverter<T>): BuiltInConverter<T> {
  return { ...converter, original: converter };
}

/** How the engine may stand in for a method: not at all where a user's copy of the converter has replaced that. */
export function nativeOf<T>(converter: BuiltInConverter<T>, method: 'parse' | 'format'): Native | undefined {
  return converter[method] === converter.original?.[method] ? converter.native : undefined;
}
