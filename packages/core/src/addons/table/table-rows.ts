import { array } from '../../handlers/array.js';
import { ESCAPED_NULL, escapeFormula, hasEscapedNull } from '../../model/cell-rules.js';
import type { ReadingHandler } from '../../read/binding.js';
import { Byte } from '../../scan/grammar.js';
import type { Window } from '../../scan/window.js';
import type { WritingHandler } from '../../write/binding.js';

/** The cells of a row. It may be shorter than its table is wide. */
export interface TableRow {
  readonly cells: string[];
  /** Which cells are in quotes or escaped. That tells `""` from a null, and the text `"NA"` from a null value. */
  readonly quoted: boolean[];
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

/** Reads rows as wide as the header, or of any length without one. It fills in `spelling` at the first. */
export function rowReader(spelling: Spelling = {}): ReadingHandler<TableRow> {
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
            read(row) {
              const cells = bound.read(row);
              cells.length = Math.min(cells.length, width ?? Infinity);
              const { window, input } = row.stream;
              spelling.crlf ??= hasCrlf(window, row.row);
              spelling.bom ??= input.decoder.markLength > 0;
              const first = window.firstField(row.row);
              const quoted: boolean[] = [];
              for (let at = 0; at < cells.length; at++) {
                const isEscaped = cells[at] === ESCAPED_NULL && window.wasEscaped(first + at);
                if (isEscaped || window.isQuoted(first + at)) quoted[at] = true;
              }
              return { cells, quoted };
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
      const { escapeFormulas, quoting } = line.settings;
      const mayQuote = !!line.quoting.quote && quoting !== 'never';
      const keepsNull = hasEscapedNull(line.settings);
      return {
        names: () => (headers.length ? headers : undefined),
        write({ cells, quoted }) {
          for (let at = 0; at < width; at++) {
            const text = cells[at] ?? '';
            if (keepsNull && text === ESCAPED_NULL && !quoted[at]) {
              line.raw(text);
              continue;
            }
            if (line.settings.postgres && !text && !quoted[at]) {
              line.raw('', true);
              continue;
            }
            line.cell(
              escapeFormulas && !NUMBER.test(text) ? escapeFormula(text) : text,
              mayQuote && quoted[at] ? 'it was quoted' : undefined,
            );
          }
          return width;
        },
      };
    },
  };
}
