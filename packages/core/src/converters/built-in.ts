import type { ConverterContext, TabularConverter } from '@tabulon/decorators';
import type { LocaleStyle } from '../options/locale.js';
import type { TabularWarning } from '../options/options.js';

/** A question that a column answers for all its cells: which sign is decimal, whether the day comes first, or its currency. */
export type Convention = 'decimalSign' | 'dateOrder' | 'currency';

/** What a reader passes to built-in converters. A writer passes the first two, and `spell` where it adds to a table. */
export interface ColumnContext extends ConverterContext {
  /** What `locale` means. When it is set, only a currency is shown, and nothing is settled. */
  readonly style: LocaleStyle | undefined;
  /** The `bigintDigits` limit. */
  readonly maxDigits: number;
  /** What the column has found so far. */
  readonly state: { readonly decimalSign: { readonly status: string } };
  /** Tells the one answer that a cell allows. Gives `false` when the column has shown, or been read as, the opposite. */
  show(convention: Convention, answer: string): boolean;
  /** Tells of a cell among which `1.000` is not likely to mean one: a plain integer, or `2.500` where one is needed. */
  doubt(): void;
  /** The column's answer, for a cell with two readings. `sign` is the point or comma that such a number holds. */
  settle(convention: Convention, sign?: string): string | undefined;
  /** Warns of a cell that was read, once for each column and code. */
  warn(code: TabularWarning['code'], message: string): void;
  /** Spells a number so that it reads back in its column. `mayPad` allows a zero after its fraction. */
  spell?(plain: string, mayPad: boolean): string;
}

/**
 * Says that the engine may convert a converter's plain spellings itself, on bytes. It must agree with `parse`
 * and `format` on each of them; every other cell still goes to the converter.
 *
 * - `string`: the text as it is.
 * - `float`: `-?digits[.digits]` is read as `Number(text)`; a finite number is written as `String(value)`.
 * - `integer`: `-?digits` from `min` to `max`.
 * - `boolean`: `true`, `false`, `t`, `f` (any case), `1` and `0` are read; `true` and `false` are written.
 * - `date`: `yyyy-MM-dd`, then optionally `T` or a space, `HH:mm[:ss[.fraction]]` and `Z` or `±HH:mm`, is read.
 *   It is written as `toISOString()` does, or as the date alone at midnight UTC unless `alwaysTime` is set.
 *   Under `timeZone`, a time that is read without a zone must be moved into it, and none is written on bytes.
 */
export type Native =
  | { readonly kind: 'string' | 'float' | 'boolean' }
  | { readonly kind: 'integer'; readonly min: number; readonly max: number }
  | { readonly kind: 'date'; readonly alwaysTime: boolean };

/** What a built-in converter tells the engine beyond `parse` and `format`. */
export interface BuiltInConverter<T> extends TabularConverter<T> {
  readonly native?: Native;
  /** Has the methods that `native` agrees with. */
  readonly original?: TabularConverter<T>;
  /** All the values that it gives. It reads each from `String(value)`. */
  readonly choices?: readonly T[];
  /** The convention that its cells follow. Number converters use the answers `'.'` and `','`; one with a currency has those too. */
  readonly convention?: Convention;
  /** Set where space is part of the value. Other converters get their text trimmed, and may trim it again. */
  readonly keepsSpace?: boolean;
  /** Set where the text is a number, which `escapeFormulas` leaves alone. */
  readonly numeric?: boolean;
}
