import type { TabularConverter } from '@tabulon/decorators';
import { TabularError } from '../errors/tabular-error.js';

/** The error for a bad argument of a function that makes a converter. */
export function badArgument(factory: string, problem: string): TabularError {
  return new TabularError('INVALID_OPTION', `converters.${factory}: ${problem}`);
}

/** Refuses options that are not an object, or that have a key other than the `known` ones. */
export function checkOptions(factory: string, options: unknown, known: readonly string[]): void {
  const keys = known.map((key) => `\`${key}\``).join(' and ');
  if (typeof options !== 'object' || options === null) {
    throw badArgument(factory, `the options must be an object with ${keys}`);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw badArgument(factory, `unknown option \`${unknown}\`; it takes ${keys}`);
}

/** Gives a converter that a caller passed, once it has proved to be one. */
export function checkedConverter<T>(converter: TabularConverter<T>): TabularConverter<T> {
  if (isConverter(converter)) return converter;
  throw new TabularError('INVALID_OPTION', 'a converter is needed, with the methods parse and format');
}

export function isConverter(value: unknown): value is TabularConverter<unknown> {
  const converter = value as Partial<TabularConverter<unknown>> | null | undefined;
  return typeof converter?.parse === 'function' && typeof converter.format === 'function';
}
