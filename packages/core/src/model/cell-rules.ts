// What an empty cell, a null value and a formula mean. The reader and the writer must agree on these.
import type { FormatOptions } from '@tabulon/decorators';
import type { BuiltInConverter } from '../converters/built-in.js';
import { forPostgres } from '../converters/postgres.js';
import type { MemberPresence } from './description.js';

/** What is known of a column's values. */
export interface ColumnSpec extends MemberPresence {
  readonly converter: BuiltInConverter<unknown>;
  readonly isString?: boolean;
  /** Set for a member of a model, and not for a cell of an untyped row. */
  readonly key?: string;
}

/** The converter that serves a column in a dialect. */
export function converterOf({ converter }: ColumnSpec, format: FormatOptions): BuiltInConverter<unknown> {
  return format.postgres ? forPostgres(converter) : converter;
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

/** Whether the format itself makes this a null, where it has no quotes or escapes, so that it is never text. */
export function isDialectNull(text: string, format: FormatOptions): boolean {
  if (hasEscapedNull(format) && text === ESCAPED_NULL) return true;
  return !!format.postgres && !!format.nullValues?.includes(text);
}

/** The cells that mean no value in a dialect. */
export function allNullValues(format: FormatOptions): readonly string[] | undefined {
  return hasEscapedNull(format) ? [...(format.nullValues ?? []), ESCAPED_NULL] : format.nullValues;
}

/** The cell that is written for `null`, where that is not just left empty. */
export function nullSpelling(format: FormatOptions): string | undefined {
  return allNullValues(format)?.[0];
}

/** The cells that mean no value in a column. In a string that must have one, `NA` is text, but not the `\N` of `COPY`. */
export function nullValuesOf(spec: ColumnSpec, format: FormatOptions): readonly string[] | undefined {
  if (!spec.converter.keepsSpace || absentValue(spec) !== NO_VALUE) return allNullValues(format);
  return format.postgres && hasEscapedNull(format) && spec.key !== undefined ? [ESCAPED_NULL] : undefined;
}

/** Without quotes, and in `COPY`, the empty text is no `""`. Where null has a spelling, it is the empty cell. */
export function bareIsText(
  { converter }: ColumnSpec,
  { quote, quoting, postgres, nullValues }: FormatOptions,
): boolean {
  return (quote === null || quoting === 'never' || !!postgres) && !!nullValues?.[0] && !!converter.readsEmpty;
}

const FORMULA = /^'*[=+\-@\t\r\n＝＋－＠]/;
/** Files hold this unquoted where the `'` is text, so it is a mark only in quotes. */
const MARKED_FULL_WIDTH = /^'+[＝＋－＠]/;
/** A spreadsheet that splits at another list separator would find a formula in this. */
const INNER_FORMULA = /[,;\t|] *[=+\-@＝＋－＠]/;

/** Puts `'` before text that a spreadsheet would run, and before text that would be mistaken for such. */
export function escapeFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** Whether what `escapeFormula` gave is written in quotes, where the dialect has them. */
export function quotesFormula(text: string): boolean {
  return MARKED_FULL_WIDTH.test(text) || INNER_FORMULA.test(text);
}

/** The text within `="00501"`, by which an export keeps a spreadsheet from taking it for a number. */
export function textInFormula(text: string): string | undefined {
  if (text[0] !== '=' || text[1] !== '"' || text.length < 3 || !text.endsWith('"')) return undefined;
  const pieces = text.slice(2, -1).split('""');
  return pieces.some((piece) => piece.includes('"')) ? undefined : pieces.join('"');
}

/** `lacksQuotes` says that the cell has none, although its dialect writes them. */
export function unescapeFormula(text: string, lacksQuotes: boolean): string {
  const isMarked = text[0] === "'" && FORMULA.test(text) && !(lacksQuotes && MARKED_FULL_WIDTH.test(text));
  return isMarked ? text.slice(1) : (textInFormula(text) ?? text);
}
