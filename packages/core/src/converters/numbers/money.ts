import type { TabularConverter } from '@tabulon/decorators';
import { excerpt } from '../../errors/excerpt.js';
import { badArgument, checkOptions, isConverter } from '../argument.js';
import type { BuiltInConverter } from '../built-in.js';
import { type AnyContext, show, styleOf } from '../column.js';
import type { PostgresAware } from '../postgres.js';
import { withRecipe } from '../recipe.js';
import { cellError, unreadable, unwritable } from '../refusal.js';
import { splitAmount } from './amount.js';
import { currencyName, followsNumber, isCurrency, mayMean, pointInAmounts } from './currency.js';
import { decimal } from './decimal.js';

interface MoneyOptions {
  /** The only currency that is read, and the one that is written: a code such as `'EUR'`, or a sign such as `'$'`. */
  readonly currency?: string | undefined;
}

/** Refuses a cell whose currency is none, or is not that of its column or its converter. */
function checkCurrency(
  text: string,
  names: string[],
  allowed: string | undefined,
  context: AnyContext,
): void {
  const unknown = names.find((name) => name !== allowed && !isCurrency(name));
  if (unknown !== undefined)
    throw unreadable(text, 'an amount', `if ${excerpt(unknown)} is a currency, give it as \`currency\``);
  const name = names.find((candidate) => names.every((other) => mayMean(other, candidate)));
  if (!name) throw unreadable(text, 'an amount', 'it has two currencies');
  if (allowed ? mayMean(name, allowed) : show(context, 'currency', name)) return;
  const conflict = allowed
    ? `its converter takes only ${allowed}; correct the cell`
    : 'its column has another currency; if both mean the same, give its code as `currency`, or else read the column as text';
  throw cellError('INCONSISTENT_COLUMN', text, `is in ${name}, but ${conflict}`);
}

/** Respells the signs that a locale has only for amounts, as Austria has a point between thousands. */
function withNumberSigns(number: string, context: AnyContext): string {
  const style = styleOf(context);
  if (!style || style.decimal === '.' || style.group === '.' || !number.includes('.')) return number;
  const role = pointInAmounts(context!.locale!);
  return role ? number.replaceAll('.', style[role]) : number;
}

/** Between commas, `1.234` is taken for a decimal without a word. As an amount, it may well be thousands. */
function warnOfAssumedPoint(context: AnyContext): void {
  if (context?.state?.decimalSign.status !== 'assumed') return;
  context.warn?.(
    'ASSUMED_CONVENTION',
    'the point is read as a decimal sign, though few amounts have three places; set `locale` to be sure',
  );
}

function withCurrency(number: string, currency: string, locale: string | undefined): string {
  if (locale && followsNumber(locale)) return `${number} ${currency}`;
  // A spreadsheet would run `-CHF 5` as a formula.
  if (!/^\p{Sc}$/u.test(currency)) return `${currency} ${number}`;
  return number[0] === '-' ? `-${currency}${number.slice(1)}` : currency + number;
}

function makeMoney<T>(inner: TabularConverter<T>, currency: string | undefined): PostgresAware<T> {
  const allowed = currency && currencyName(currency);
  const bare: BuiltInConverter<T> = {
    convention: 'currency',
    numeric: true,
    parse(text, context) {
      const amount = splitAmount(text);
      if (!amount) throw unreadable(text, 'an amount');
      if (amount.currencies.length)
        checkCurrency(text, amount.currencies.map(currencyName), allowed, context);
      const value = inner.parse(
        'convention' in inner ? withNumberSigns(amount.number, context) : amount.number,
        context,
      );
      warnOfAssumedPoint(context);
      return value;
    },
    format(value, context) {
      const number = inner.format(value, context);
      if (splitAmount(number)?.currencies.length !== 0) throw unwritable(value, 'a finite amount');
      return number;
    },
  };
  if (!currency) return bare;
  return {
    ...bare,
    format: (value, context) => withCurrency(bare.format(value, context), currency, context?.locale),
    // A numeric column takes no currency.
    postgres: bare,
  };
}

/** At field level a column is known by its converter, so `read(converters.money())` must get the same one each time. */
const withoutCurrency = new WeakMap<object, TabularConverter<unknown>>();

/**
 * An amount such as `$1,234.50`, `(45.00)`, `50.00-` or `12,50 €`, as an exact decimal in a string. A column may have
 * only one currency, which is not part of the value.
 *
 * @example
 * ```ts
 * converters.money();
 * converters.money(converters.float64, { currency: 'EUR' });
 * ```
 */
export function money(inner?: undefined, options?: MoneyOptions): TabularConverter<string>;
/** An amount whose number goes through `inner`. */
export function money<T>(inner: TabularConverter<T>, options?: MoneyOptions): TabularConverter<T>;
/** An amount in one currency, as an exact decimal in a string. */
export function money(options: MoneyOptions): TabularConverter<string>;
export function money(
  inner: TabularConverter<unknown> | MoneyOptions = decimal,
  options?: MoneyOptions,
): TabularConverter<unknown> {
  if (!isConverter(inner)) {
    if (options === undefined && inner && typeof inner === 'object') return money(decimal, inner);
    throw badArgument('money', 'the first argument must be the converter of a number');
  }
  if (options !== undefined) checkOptions('money', options, ['currency']);
  const currency = options?.currency;
  if (currency === undefined) {
    if (!withoutCurrency.has(inner))
      withoutCurrency.set(inner, withRecipe(makeMoney(inner, undefined), 'money', inner));
    return withoutCurrency.get(inner)!;
  }
  const found = typeof currency === 'string' ? splitAmount(`${currency} 1`)?.currencies[0] : undefined;
  if (!found || found.normalize('NFKC') !== currency.normalize('NFKC'))
    throw badArgument('money', "`currency` must be a code or a sign, such as 'EUR' or '$'");
  return withRecipe(makeMoney(inner, currency), 'money', inner, currency);
}
