import type { TabularConverter } from '@tabulon/decorators';
import { checkedConverter } from '../converters/argument.js';
import { string } from '../converters/string.js';
import type { PlainHandler, RecordHandler } from '../model/handler.js';
import { refuseOptions, type Settings } from '../options/settings.js';
import { TITLE_SEARCH } from '../plan/titles.js';
import type { BoundReader, Header, ReadingHandler } from '../read/binding.js';
import type { WritingHandler } from '../write/binding.js';
import { arrayWriter } from '../write/plain-rows.js';

const NAME = 'handlers.array()';

function bindRows<T>(
  converter: TabularConverter<T>,
  settings: Settings,
  header: Header | undefined,
): BoundReader<T[]> {
  const { trim, escapeFormulas, transformCell, stringPool } = settings;
  const isPlain = converter === string && !trim && !escapeFormulas && !transformCell && !stringPool;
  if (isPlain) return { fields: [], width: undefined, read: (cells) => cells.texts() as T[] };
  return {
    fields: [],
    anyField: (position) => ({ spec: { converter }, position, name: header?.names[position] }),
    width: undefined,
    read: (cells) => cells.values() as T[],
  };
}

/**
 * Rows of any length, as arrays of strings or of a converter's values. No header is expected; with `header: true`
 * the first row is kept apart, in the reader's `headers`. Without a converter, values of any built-in type are written.
 *
 * @example
 * ```ts
 * const matrix = parse(handlers.array(converters.float64), '1,2\n3,4\n');
 * ```
 */
export function array(): PlainHandler<string[], readonly unknown[]>;
/** Rows of any length, with every field through `converter`. */
export function array<T>(converter: TabularConverter<T>): RecordHandler<T[]>;
export function array(given?: TabularConverter<unknown>): RecordHandler<unknown[]> {
  const converter = checkedConverter(given === undefined ? string : given);
  const handler: ReadingHandler<unknown[]> & WritingHandler<unknown[]> = {
    name: NAME,
    openReader(settings) {
      refuseOptions(settings, NAME, 'columns', 'reuse');
      return {
        header: settings.header ?? false,
        titleSearch: TITLE_SEARCH,
        bind: (header) => bindRows(converter, settings, header),
      };
    },
    openWriter: (line) => arrayWriter(line, given),
  };
  return handler;
}
