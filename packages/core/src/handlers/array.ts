import type { TabularConverter } from '@tabulon/decorators';
import { checkedConverter } from '../converters/argument.js';
import { string } from '../converters/string.js';
import type { RecordHandler } from '../model/handler.js';
import type { Settings } from '../options/settings.js';
import type { BoundReader, Header, ReadingHandler } from '../read/binding.js';
import { type Cells, INTERRUPTED } from '../read/cells.js';
import { Row } from '../scan/window.js';
import type { WritingHandler } from '../write/binding.js';
import { CellWriter } from '../write/cell-writer.js';
import { unwritable } from '../write/quoting.js';
import { refuseOptions } from './refuse-options.js';

const NAME = 'handlers.array()';

function sliceRow({ stream, row, text }: Cells): string[] {
  const { rows, spans } = stream.window;
  let at = rows[row * Row.Size] << 1;
  const count = rows[(row + 1) * Row.Size] - (at >> 1);
  const fields = new Array<string>(count);
  for (let index = 0; index < count; index++, at += 2) fields[index] = text.slice(spans[at], spans[at + 1]);
  return fields;
}

function bindRows<T>(
  converter: TabularConverter<T>,
  settings: Settings,
  header: Header | undefined,
): BoundReader<T[]> {
  const { trim, escapeFormulas, transformCell, stringPool } = settings;
  const isPlain = converter === string && !trim && !escapeFormulas && !transformCell && !stringPool;
  const convertRow = (cells: Cells): T[] => {
    // All the row's columns exist before the first is converted, so that a look-ahead watches them all.
    const values = Array.from({ length: cells.stream.window.width(cells.row) }, (_, position) =>
      cells.looseColumn(position, { converter }, header?.names[position]),
    ).map((column) => cells.convert(column));
    if (cells.errors.length) throw INTERRUPTED;
    return values as T[];
  };
  return { fields: [], width: undefined, read: isPlain ? (sliceRow as (cells: Cells) => T[]) : convertRow };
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
