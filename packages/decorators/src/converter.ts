/** What a converter is told about the call that it serves. */
export interface ConverterContext {
  /** The `locale` option, if one was given. */
  readonly locale: string | undefined;
  /** The `timeZone` option, if one was given. */
  readonly timeZone?: string | undefined;
}

/**
 * Turns the text of a cell into a value and back. `null` and `undefined` do not reach a converter, and
 * nor do empty cells unless it has `readsEmpty`.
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
  /**
   * Says that the empty text spells a value, such as an empty list. `parse('')` then gives the value of `""`, and of a
   * bare empty cell whose member has no initializer and cannot be null. Default: `false`, but for a `string` member.
   */
  readonly readsEmpty?: boolean;
}
