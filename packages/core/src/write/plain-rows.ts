import type { TabularConverter } from '@tabulon/decorators';
import { refuseOptions } from '../options/settings.js';
import { NamedColumns, type WriteBinding } from './binding.js';
import { CellWriter } from './cell-writer.js';
import type { LineWriter } from './line-writer.js';
import { PlainCells } from './plain-cells.js';
import { unwritable } from './quoting.js';

/** Writes objects under `columns`, or else under the keys of the first. */
export function objectWriter(line: LineWriter, columns?: readonly string[]): WriteBinding<unknown> {
  refuseOptions(line.settings, 'handlers.object()', 'columns');
  const cells = new PlainCells(line);
  let named: NamedColumns;
  return {
    needsRecord: !columns,
    names(first) {
      const names = columns ?? Object.keys(typeof first === 'object' ? (first ?? {}) : {});
      named = new NamedColumns(names, (index, value) => cells.cell(index, names[index], value));
      return names;
    },
    write(row) {
      if (typeof row !== 'object' || !row || row instanceof Map || !named.names.length)
        throw unwritable('a record must be a plain object with at least one key');
      cells.begin(named.names.length);
      named.write(row);
      return named.names.length;
    },
  };
}

/** Writes arrays of any length: through `converter`, or else each value by its own type. */
export function arrayWriter(line: LineWriter, converter?: TabularConverter<unknown>): WriteBinding<unknown> {
  refuseOptions(line.settings, 'handlers.array()', 'columns', 'header');
  const cells = converter ? new CellWriter(line) : new PlainCells(line);
  let known = 0;
  return {
    names: () => undefined,
    write(row) {
      if (!Array.isArray(row) || !row.length)
        throw unwritable('a row must be an array of at least one value');
      for (; converter && known < row.length; known++)
        cells.addColumn({ spec: { converter }, name: undefined, position: known });
      cells.begin(row.length);
      for (let index = 0; index < row.length; index++) {
        if (cells instanceof PlainCells) cells.cell(index, undefined, row[index]);
        else cells.value(index, row[index]);
      }
      return row.length;
    },
  };
}

/** Writes objects or arrays, whichever the first record is. */
export function rowWriter(line: LineWriter): WriteBinding<unknown> {
  let binding: WriteBinding<unknown>;
  return {
    needsRecord: true,
    names: (first) => (binding = Array.isArray(first) ? arrayWriter(line) : objectWriter(line)).names(first),
    write: (row) => binding.write(row),
  };
}
