import type { FormatOptions } from '@tabulon/decorators';
import { string } from '../../converters/string.js';
import { array } from '../../handlers/array.js';
import {
  bareIsText,
  ESCAPED_NULL,
  escapeFormula,
  hasEscapedNull,
  isDialectNull,
  nullSpelling,
} from '../../model/cell-rules.js';
import { fieldsOf } from '../../plan/sample.js';
import type { ReadingHandler } from '../../read/binding.js';
import type { RowStream } from '../../read/row-stream.js';
import { Byte } from '../../scan/grammar.js';
import type { Window } from '../../scan/window.js';
import type { WritingHandler } from '../../write/binding.js';

/** What is known of a cell beyond its text. */
export const enum Mark {
  /** It is in quotes or escaped. That tells `""` from a null, and the text `"NA"` from a null value. */
  Quoted = 1,
  /** It is empty for a record's null, where `""` would be text. */
  Null,
}

/** The cells of a row. It may be shorter than its table is wide. */
export interface TableRow {
  readonly cells: string[];
  readonly marks: (Mark | undefined)[];
  /** For each cell that was set after loading, the number of that edit. */
  edits?: number[];
}

const NUMBER = /^[+-]?[\d.,]+(?:e[+-]?\d+)?$/i;

/** What the bytes of an input show beyond its dialect. */
export interface Spelling {
  crlf?: boolean;
  bom?: boolean;
}

/** A last row may have no line end. Then the one before it tells. */
function hasCrlf(window: Window, row: number): boolean {
  const end = window.rowEnd(row);
  return window.bytes[end < window.rowStart(row + 1) ? end : window.rowStart(row) - 2] === Byte.CR;
}

/**
 * Reads rows as wide as the header, or of any length without one. It fills in `spelling` at the first,
 * and gives `leftOut` the cells that `skip` and `take` keep out of the table, since those may settle its columns.
 */
export function rowReader(
  spelling: Spelling,
  leftOut: (column: number, text: string) => void,
): ReadingHandler<TableRow> {
  const texts: ReadingHandler<string[]> = array();
  return {
    name: 'a table',
    takesAnyPart: true,
    openReader(settings) {
      const binding = texts.openReader!(settings);
      return {
        ...binding,
        header: settings.header ?? true,
        bind(header) {
          const bound = binding.bind(header);
          const width = header?.names.length;
          return {
            ...bound,
            width,
            notice: (window, row) => fieldsOf(window, row).forEach((text, column) => leftOut(column, text)),
            read(row) {
              const cells = bound.read(row);
              cells.length = Math.min(cells.length, width ?? Infinity);
              const { window, input } = row.stream as RowStream;
              spelling.crlf ??= hasCrlf(window, row.row);
              spelling.bom ??= input.decoder.markLength > 0;
              const first = window.firstField(row.row);
              const marks: TableRow['marks'] = [];
              for (let at = 0; at < cells.length; at++) {
                const isEscaped = cells[at] === ESCAPED_NULL && window.wasEscaped(first + at);
                if (isEscaped || window.isQuoted(first + at)) marks[at] = Mark.Quoted;
              }
              return { cells, marks };
            },
          };
        },
      };
    },
  };
}

const emptyIsText = (format: FormatOptions): boolean => bareIsText({ converter: string }, format);

/** Writes rows at one width, with the quotes that they had. `format` is the table's own, in which its cells spell null. */
export function rowWriter(
  headers: readonly string[],
  width: number,
  format: FormatOptions,
): WritingHandler<TableRow> {
  return {
    name: 'a table',
    openWriter(line) {
      const { settings } = line;
      const mayQuote = !!line.quoting.quote && settings.quoting !== 'never';
      // Alone on its line, an empty cell is put in quotes, and would then be text.
      const keepsBare = settings.postgres || (width === 1 && settings.skipEmptyLines === false);
      const quotesEmpty = emptyIsText(format) && !emptyIsText(settings);
      const write = (text: string, mark: Mark | undefined): void => {
        const isBare = mark !== Mark.Quoted && !(quotesEmpty && !text && !mark);
        if (isBare && isDialectNull(text, format) && isDialectNull(text, settings))
          return line.raw(text, !text);
        if ((mark === Mark.Null && !text) || (isBare && isDialectNull(text, format)))
          return line.raw(nullSpelling(settings) ?? '', true);
        if (isBare && !text && keepsBare && !format.postgres) return line.raw('', true);
        const isText = !isBare || (isDialectNull(text, settings) && !hasEscapedNull(settings));
        line.cell(
          settings.escapeFormulas && !NUMBER.test(text) ? escapeFormula(text) : text,
          mayQuote && isText ? 'it was quoted' : undefined,
        );
      };
      return {
        names: () => (headers.length ? headers : undefined),
        write({ cells, marks }) {
          for (let at = 0; at < width; at++) write(cells[at] ?? '', marks[at]);
          return width;
        },
      };
    },
  };
}
