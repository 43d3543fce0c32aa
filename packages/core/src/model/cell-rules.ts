// What an empty cell, a null value and a formula mean. The reader and the writer must agree on these.
import type { FormatOptions } from '@tabulon/decorators';
import type { BuiltInConverter } from '../converters/built-in.js';
import type { MemberPresence } from './description.js';

/** What is known of a column's values. */
export interface ColumnSpec extends MemberPresence {
  readonly converter: BuiltInConverter<unknown>;
  readonly isString?: boolean;
}

export const NO_VALUE: unique symbol = /* @__PURE__ */ Symbol();

/** What an empty cell gives a member. `undefined` also leaves its initializer in place. */
export function absentValue({ initializer, nullable, optional }: MemberPresence): unknown {
  return initializer ? undefined : nullable ? null : optional ? undefined : NO_VALUE;
}

/** Whether quotes protect a cell from trimming and from `nullValues`. Around a number or a date they mean nothing. */
export function quotesMatter({ native, numeric, convention }: BuiltInConverter<unknown>): boolean {
  return native ? native.kind === 'string' : !numeric && !convention;
}

/** What means no value in a dialect with backslash escapes and no quotes. */
export const ESCAPED_NULL = '\\N';

export function hasEscapedNull({ quote, escape }: FormatOptions): boolean {
  return quote === null && escape === '\\';
}

/** The cells that mean no value in a dialect. */
export function allNullValues(format: FormatOptions): readonly string[] | undefined {
  return hasEscapedNull(format) ? [...(format.nullValues ?? []), ESCAPED_NULL] : format.nullValues;
}

/** The cells that mean no value in a column. In a string that must have one, `NA` is only text. */
export function nullValuesOf(spec: ColumnSpec, format: FormatOptions): readonly string[] | undefined {
  if (spec.converter.keepsSpace && absentValue(spec) === NO_VALUE) return undefined;
  return allNullValues(format);
}

/** With no quotes, `""` cannot be written. Where null has a spelling of its own, the empty cell stands in for it. */
export function bareIsText(
  { converter }: ColumnSpec,
  { quote, quoting, nullValues }: FormatOptions,
): boolean {
  return (quote === null || quoting === 'never') && !!nullValues?.[0] && !!converter.readsEmpty;
}

/** Puts `'` before text that a spreadsheet would run, and before text that would be mistaken for such. */
export function escapeFormula(text: string): string {
  return /^'*[=+\-@\t\r]/.test(text) ? `'${text}` : text;
}

export function unescapeFormula(text: string): string {
  return /^'+[=+\-@\t\r]/.test(text) ? text.slice(1) : text;
}
