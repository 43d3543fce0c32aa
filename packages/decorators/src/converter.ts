/** What a converter is told about the call that it serves. */
export interface ConverterContext {
  /** The `locale` option, if one was given. */
  readonly locale: string | undefined;
}

/**
 * Turns the text of a cell into a value and back. Empty cells, `null` and `undefined` are settled by the
 * member's type, and do not reach a converter.
 *
 * @example
 * ```ts
 * const upperCase: TabularConverter<string> = {
 *   parse: (text) => text.toUpperCase(),
 *   format: (value) => value,
 * };
 * ```
 */
export interface TabularConverter<T> {
  /** Gives the value that `text` spells, or throws. The reader adds the position to the message. */
  parse(text: string, context?: ConverterContext): T;
  /** Gives the text that `parse` reads back as `value`, or throws. The writer does any quoting. */
  format(value: T, context?: ConverterContext): string;
}
