import type { TabularConverter } from '@tabulon/decorators';
import { checkedConverter } from '../converters/argument.js';
import { string } from '../converters/string.js';
import type { RecordHandler } from '../model/handler.js';
import { refuseOptions, type Settings } from '../options/settings.js';
import type { BoundReader, Header, ReadingHandler } from '../read/binding.js';
import type { WritingHandler } from '../write/binding.js';
import { CellWriter } from '../write/cell-writer.js';
import { unwritable } from '../write/quoting.js';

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
 * the first row is kept apart, in the reader's `headers`.
 *
 * @example
 * ```ts
 * const matrix = parse(handlers.array(converters.float64), '1,2\n3,4\n');
 * ```
 */
export function array(): RecordHandler<string[]>;
/** Rows of any length, with every field through `converter`. */
export function array<T>(converter: TabularConverter<T>): RecordHandler<T[]>;
export function array(converter: TabularConverter<unknown> = string): RecordHandler<unknown[]> {
  checkedConverter(converter);
  const handler: ReadingHandler<unknown[]> & WritingHandler<unknown[]> = {
    name: NAME,
    openReader(settings) {
      refuseOptions(settings, NAME, 'columns', 'reuse');
      return { header: settings.header ?? false, bind: (header) => bindRows(converter, settings, header) };
    },
    openWriter(line) {
      refuseOptions(line.settings, NAME, 'columns', 'header');
      const cells = new CellWriter(line);
      let known = 0;
      return {
        names: () => undefined,
        write(row) {
          if (!Array.isArray(row) || !row.length)
            throw unwritable('a row must be an array of at least one value');
          for (; known < row.length; known++)
            cells.addColumn({ spec: { converter }, name: undefined, position: known });
          cells.begin(row.length);
          for (let index = 0; index < row.length; index++) cells.value(index, row[index]);
          return row.length;
        },
      };
    },
  };
  return handler;
}
