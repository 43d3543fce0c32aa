import type { ConverterContext, TabularConverter } from '@tabulon/decorators';
import { TabularError } from '../errors/tabular-error.js';
import { badArgument, checkOptions, isConverter } from './argument.js';
import type { BuiltInConverter } from './built-in.js';
import type { AnyContext } from './column.js';
import { type Items, quoteItem, splitArray } from './postgres-array-text.js';
import { forPostgres } from './postgres.js';
import { unreadable, unwritable } from './refusal.js';

interface ArrayConverter<T> extends BuiltInConverter<T[]> {
  readonly dimensions: number;
  /** Converts items that are split already, as those of an inner dimension are. */
  fromItems(items: Items, context: ConverterContext | undefined): T[];
}

/** Says which item failed. Anything but a `TabularError` without a position goes through as it is. */
function eachItem<From, To>(items: readonly From[], convert: (item: From) => To): To[] {
  return Array.from(items, (item, index) => {
    try {
      return convert(item);
    } catch (error) {
      if (!(error instanceof TabularError) || error.line !== undefined) throw error;
      const { code, reason, value, cause } = error;
      throw new TabularError(code, `item ${index + 1} of the array: ${reason}`, { value, cause });
    }
  });
}

/** The items are in PostgreSQL's spelling, whatever the locale of the file and the conventions of the column. */
function itemContext(context: AnyContext): AnyContext {
  return context?.maxDigits === undefined ? undefined : { locale: undefined, maxDigits: context.maxDigits };
}

/** PostgreSQL refuses inner arrays that differ in length, and drops empty ones. */
function isRectangular(values: unknown[], innerDimensions: number): boolean {
  if (!innerDimensions) return true;
  const rows = values as unknown[][];
  const areAlike = rows.every(({ length }) => length && length === rows[0].length);
  return areAlike && isRectangular(rows.flat(), innerDimensions - 1);
}

/**
 * An array as PostgreSQL spells it: `{a,"b,c"}`. For a further dimension, make `item` a `postgresArray` too.
 *
 * @param options - `nullable` lets an item be `NULL`, which is otherwise an error. Default: `false`.
 * @example
 * ```ts
 * converters.postgresArray(converters.string);
 * converters.postgresArray(converters.int32, { nullable: true });
 * ```
 */
export function postgresArray<T>(
  item: TabularConverter<T>,
  options?: { readonly nullable?: false | undefined },
): TabularConverter<T[]>;
/** An array as PostgreSQL spells it, whose items may be `NULL`. */
export function postgresArray<T>(
  item: TabularConverter<T>,
  options: { readonly nullable: boolean },
): TabularConverter<(T | null)[]>;
export function postgresArray(
  item: TabularConverter<unknown>,
  options: { readonly nullable?: boolean | undefined } = {},
): TabularConverter<unknown[]> {
  if (!isConverter(item))
    throw badArgument('postgresArray', 'the first argument must be the converter of an item');
  checkOptions('postgresArray', options, ['nullable']);
  const { nullable = false } = options;
  const inner = forPostgres(item);
  const { fromItems, dimensions = 0 } = inner as Partial<ArrayConverter<unknown>>;
  if (typeof nullable !== 'boolean' || (nullable && fromItems))
    throw badArgument('postgresArray', '`nullable` must be true or false, and is for the innermost array');

  const read = (found: Items[number], context: ConverterContext | undefined): unknown => {
    if (found === null) {
      if (nullable) return null;
      const remedy = 'give converters.postgresArray { nullable: true }';
      throw new TabularError('EMPTY_VALUE', `it is NULL, but a value is required; ${remedy}`);
    }
    if (typeof found === 'string' && !fromItems) return inner.parse(found, context);
    if (typeof found !== 'string' && fromItems) return fromItems(found, context);
    const remedy = 'nest one converters.postgresArray for each';
    throw new TabularError('INVALID_VALUE', `it has ${fromItems ? 'fewer' : 'more'} dimensions; ${remedy}`);
  };

  const write = (value: unknown, context: ConverterContext | undefined): string => {
    if (value == null && nullable) return 'NULL';
    const text = value == null ? undefined : inner.format(value, context);
    if (typeof text !== 'string') throw unwritable(value, 'a value that this array can hold');
    return fromItems ? text : quoteItem(text);
  };

  const converter: ArrayConverter<unknown> = {
    dimensions: dimensions + 1,
    fromItems: (items, context) => eachItem(items, (found) => read(found, context)),
    parse(text, context) {
      const items = splitArray(text.trim());
      if (!items) throw unreadable(text, 'a PostgreSQL array', 'write it as {a,"b,c"}');
      return converter.fromItems(items, itemContext(context));
    },
    format(values, context) {
      if (!Array.isArray(values)) throw unwritable(values, 'an array');
      const texts = eachItem(values, (value) => write(value, itemContext(context)));
      if (!isRectangular(values, dimensions))
        throw unwritable(values, 'an array of arrays that have one length, and are not empty');
      return `{${texts.join()}}`;
    },
  };
  return converter;
}
