import type { RecordHandler } from '../model/handler.js';
import { invalidOption, isTexts, refuseOptions } from '../options/settings.js';
import type { ReadingHandler } from '../read/binding.js';
import { objectReader } from '../read/object-reader.js';
import { NamedColumns, type WritingHandler } from '../write/binding.js';
import { CellWriter } from '../write/cell-writer.js';
import { unwritable } from '../write/quoting.js';

const NAME = 'handlers.object()';

type Row = Record<string, string>;

/**
 * Objects of strings, keyed by the header. Any name, even `__proto__`, is an ordinary key.
 *
 * @param columns The header to write, or to read a file that has none by. Default: the first record's keys.
 * @example
 * ```ts
 * const [{ title }] = parse(handlers.object(), 'author,title\nAusten,Emma\n');
 * ```
 */
export function object(columns?: readonly string[]): RecordHandler<Record<string, string>> {
  if (columns && (!isTexts(columns) || new Set(columns).size < columns.length))
    throw invalidOption(`the columns of ${NAME} must be an array of strings that differ`);
  const handler: ReadingHandler<Row> & WritingHandler<Row> = {
    ...objectReader(columns),
    openWriter(line) {
      refuseOptions(line.settings, NAME, 'columns');
      const cells = new CellWriter(line);
      let named: NamedColumns;
      return {
        needsRecord: !columns,
        names: (first) => (named = new NamedColumns(columns ?? Object.keys(first ?? {}), cells, 0, 0)).names,
        write(row) {
          if (typeof row !== 'object' || !row || !named.names.length)
            throw unwritable('a record must be an object with at least one key');
          cells.begin(named.names.length);
          named.write(row);
          return named.names.length;
        },
      };
    },
  };
  return handler;
}
