import type { ConverterContext } from '@tabulon/decorators';
import { localeStyle, type LocaleStyle } from '../options/locale.js';
import { TabularError } from '../errors/tabular-error.js';
import { excerpt } from '../errors/excerpt.js';
import type { ColumnContext, Convention } from './built-in.js';

/** A context as a converter may meet it: from the engine, from a user's own call, or not at all. */
export type AnyContext = (ConverterContext & Partial<ColumnContext>) | undefined;

/** What the call's `locale` means, if it has one. */
export function styleOf(context: AnyContext): LocaleStyle | undefined {
  const locale = context?.locale;
  const style = context?.style;
  if (style || locale === undefined) return style;
  const found = localeStyle(locale);
  if (!found) throw new TabularError('INVALID_OPTION', `\`locale\` ${excerpt(locale)} is not known`);
  return found;
}

/** Tells the column what a cell shows. Gives `false` when the column disagrees. */
export function show(context: AnyContext, convention: Convention, answer: string): boolean {
  return context?.show?.(convention, answer) ?? true;
}

/** Asks the column about a cell with two readings. Without a column there is only the assumption. */
export function settle(context: AnyContext, convention: Convention, assumed?: string): string | undefined {
  return context?.settle ? context.settle(convention, assumed) : assumed;
}
