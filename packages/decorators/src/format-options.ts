/** How a file is spelled. One set of these options serves reading and writing alike. */
export interface FormatOptions {
  /** One or more characters between fields. Default: detected when reading, `,` when writing. */
  readonly delimiter?: string | undefined;
  /** The character around a quoted field; `null` turns quoting off. Default: `"`. */
  readonly quote?: string | null | undefined;
  /**
   * The character that makes the next quote, delimiter, line end or escape plain text. With `quote: null` it
   * also spells tab, LF and CR, as in `\t`. Default: the quote, which is doubled.
   */
  readonly escape?: string | null | undefined;
  /** The only text that ends a record. Default: LF, CRLF and CR when reading, LF when writing. */
  readonly lineTerminator?: string | undefined;
  /** Writes CRLF, and still reads every line end. `lineTerminator` takes precedence. Default: `false`. */
  readonly crlf?: boolean | undefined;
  /** The prefix of an annotation line. Default: none. */
  readonly comment?: string | undefined;
  /**
   * `true` binds columns by name, `false` by order, and `'skip'` drops the header and binds by order.
   * Default: `true` for records, `false` for rows.
   */
  readonly header?: boolean | 'skip' | undefined;
  /**
   * Which quoting is read. `'strict'` is RFC 4180. `'standard'` also takes a quote inside an unquoted field as
   * text. `'lenient'` also re-reads a field whose quoting breaks as unquoted text. Default: `'standard'`.
   */
  readonly quotes?: 'strict' | 'standard' | 'lenient' | undefined;
  /** Which fields are written in quotes. `'never'` throws where that would lose data. Default: `'needed'`. */
  readonly quoting?: 'needed' | 'always' | 'never' | undefined;
  /** Whether a space follows each delimiter. Default: detected from the header, `false` when writing. */
  readonly spaceAfterDelimiter?: boolean | undefined;
  /**
   * Reads a run of delimiters as one, and none at the ends of a line, as in columns aligned with spaces. Default:
   * detected from the header of a model, where the delimiter is a space.
   */
  readonly mergeDelimiters?: boolean | undefined;
  /** A row with too few fields is an error, or is padded with empty cells. Default: `'error'`. */
  readonly shortRows?: 'error' | 'pad' | undefined;
  /** A row with too many fields is an error, or loses the extra ones. Default: `'error'`. */
  readonly longRows?: 'error' | 'truncate' | undefined;
  /** Passes over lines that are empty or hold only spaces. Default: `true`. */
  readonly skipEmptyLines?: boolean | undefined;
  /** Removes the space around unquoted strings. Other types always ignore it. Default: `false`. */
  readonly trim?: boolean | undefined;
  /** How many physical lines to pass over before the header. Default: `0`. */
  readonly skipLines?: number | undefined;
  /** How many lines with content to leave out at the end, whatever their shape. Default: `0`. */
  readonly skipFooter?: number | undefined;
  /** Leaves out each row for whose cells it gives `true`, before its shape is judged. It may be asked twice. */
  readonly skipRow?: ((cells: readonly string[]) => unknown) | undefined;
  /** A WHATWG label. UTF-8 and UTF-16 can be written. Default: by the byte-order mark, else UTF-8. */
  readonly encoding?: string | undefined;
  /** The encoding of input that turns out not to be UTF-8. Default: none, so such input is an error. */
  readonly fallbackEncoding?: string | undefined;
  /** Writes a byte-order mark. Default: `false`. */
  readonly bom?: boolean | undefined;
  /** A language tag, such as `'de-DE'`, for decimal and group signs and the order of day and month. */
  readonly locale?: string | undefined;
  /** Unquoted cells that mean no value, such as `'NA'`. The first is written for `null`. Default: none. */
  readonly nullValues?: readonly string[] | undefined;
  /** Writes `'` before text that a spreadsheet would run, and removes it on reading. Default: `false`. */
  readonly escapeFormulas?: boolean | undefined;
  /** Spells escapes, empty text, dates and bytes as PostgreSQL's `COPY` does. Default: `false`. */
  readonly postgres?: boolean | undefined;
}
