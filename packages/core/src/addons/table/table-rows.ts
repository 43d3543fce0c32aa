import { array } from '../../handlers/array.js';
import { ESCAPED_NULL, escapeFormula, hasEscapedNull } from '../../model/cell-rules.js';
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
    openReader(settings) {
      const binding = texts.openReader!(settings);
      return {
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

/** Writes rows at one width, with the quotes that they had. */
export function rowWriter(headers: readonly string[], width: number): WritingHandler<TableRow> {
  return {
    name: 'a table',
    openWriter(line) {
      const { escapeFormulas, quoting, nullValues, skipEmptyLines, postgres } = line.settings;
      const mayQuote = !!line.quoting.quote && quoting !== 'never';
      const keepsNull = hasEscapedNull(line.settings);
      return {
        names: () => (headers.length ? headers : undefined),
        write({ cells, marks }) {
          for (let at = 0; at < width; at++) {
            const text = cells[at] ?? '';
            const isQuoted = marks[at] === Mark.Quoted;
            if (keepsNull && text === ESCAPED_NULL && !isQuoted) {
              line.raw(text);
              continue;
            }
            // Alone on its line, or for `COPY`, an empty cell is put in quotes, and would then be text.
            const isLoneNull = width === 1 && (marks[at] === Mark.Null || skipEmptyLines === false);
            if (!text && !isQuoted && (isLoneNull || postgres)) {
              line.raw((marks[at] && nullValues?.[0]) || '', true);
              continue;
            }
            line.cell(
              escapeFormulas && !NUMBER.test(text) ? escapeFormula(text) : text,
              mayQuote && isQuoted ? 'it was quoted' : undefined,
            );
          }
          return width;
        },
      };
    },
  };
}
