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
  /** Tabs and no quotes: `\t`, `\n`, `\r` and `\\` spell what would break a line. */
  readonly linearTsv: FormatOptions;
} = {
  rfc4180: { delimiter: ',', quotes: 'strict', crlf: true },
  excel: { crlf: true, bom: true, escapeFormulas: true },
  tsv: { delimiter: '\t' },
  linearTsv: { delimiter: '\t', quote: null, escape: '\\' },
};
