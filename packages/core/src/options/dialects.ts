import type { FormatOptions } from '@tabulon/decorators';

/**
 * Sets of options for common formats.
 *
 * @example
 * ```ts
 * stringify(Book, books, { ...dialects.excel, header: false });
 * ```
 */
export const dialects: {
  /** Commas, strict quoting, and CRLF on output. */
  readonly rfc4180: FormatOptions;
  /** What Excel opens safely: CRLF, a byte-order mark and escaped formulas. The delimiter is detected. */
  readonly excel: FormatOptions;
  /** Tabs, with CSV's quoting. */
  readonly tsv: FormatOptions;
  /** Tabs and no quotes: `\t`, `\n`, `\r` and `\\` spell what would break a line, and `\N` is null. */
  readonly linearTsv: FormatOptions;
  /** PostgreSQL's `COPY` with `(FORMAT csv, HEADER)`. Add `header: false` for one without `HEADER`. */
  readonly postgresCsv: FormatOptions;
  /** PostgreSQL's `COPY` in its default format, which has no header. Add `header: true` for one with `HEADER`. */
  readonly postgresText: FormatOptions;
} = {
  rfc4180: { delimiter: ',', quotes: 'strict', crlf: true },
  excel: { crlf: true, bom: true, escapeFormulas: true },
  tsv: { delimiter: '\t' },
  linearTsv: { delimiter: '\t', quote: null, escape: '\\' },
  postgresCsv: {
    delimiter: ',',
    quote: '"',
    nullValues: [''],
    spaceAfterDelimiter: false,
    skipEmptyLines: false,
    postgres: true,
  },
  postgresText: {
    delimiter: '\t',
    quote: null,
    escape: '\\',
    nullValues: ['\\N'],
    header: false,
    spaceAfterDelimiter: false,
    skipEmptyLines: false,
    postgres: true,
  },
};
