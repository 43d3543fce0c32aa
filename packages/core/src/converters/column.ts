import type { ConverterContext, TabularConverter } from '@tabulon/decorators';
import { localeStyle, type LocaleStyle } from '../options/locale.js';
import type { Settings } from '../options/settings.js';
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

/** Asks the column about a cell with two readings. Without a column, only a point is taken for a decimal sign. */
export function settle(context: AnyContext, convention: Convention, sign?: string): string | undefined {
  if (context?.settle) return context.settle(convention, sign);
  return sign === '.' ? sign : undefined;
}

/** The part of a context that follows from the options. */
export function contextOf({
  locale,
  limits,
}: Settings): Pick<ColumnContext, 'locale' | 'style' | 'maxDigits'> {
  return { locale, style: locale ? localeStyle(locale) : undefined, maxDigits: limits.bigintDigits };
}

/** What the options of a context say, without its column. */
export function withoutColumn(context: AnyContext): NonNullable<AnyContext> {
  const maxDigits = context?.maxDigits;
  return { locale: context?.locale, style: styleOf(context), ...(maxDigits !== undefined && { maxDigits }) };
}

/** What one cell says about its column. */
export interface Evidence {
  /** The answers that it shows, in order. A list may show several. */
  readonly answers: [convention: Convention, answer: string][];
  doubts: boolean;
  /** The sign that it holds, where it is a number with two readings. */
  asks?: string | undefined;
}

/** Runs a converter on a cell only to hear what that shows. No column learns of it, and a bad cell shows nothing more. */
export function evidenceOf(
  converter: TabularConverter<unknown>,
  text: string,
  context: AnyContext,
): Evidence {
  const evidence: Evidence = { answers: [], doubts: false };
  const listener: AnyContext = {
    ...withoutColumn(context),
    show: (convention, answer) => evidence.answers.push([convention, answer]) > 0,
    doubt: () => void (evidence.doubts = true),
    settle: (_, sign) => (evidence.asks = sign) ?? 'dmy',
  };
  try {
    converter.parse(text, listener);
  } catch {
    // The cell is refused when its own record is read.
  }
  return evidence;
}
