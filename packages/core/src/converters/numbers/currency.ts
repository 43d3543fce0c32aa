/** A currency as it stands beside a number: `$`, `US$`, `CHF`, `kr.` or `S/.`. */
export const CURRENCY = '[A-Z]{0,3}\\p{Sc}[A-Z]{0,2}|\\p{L}{1,8}/?\\.?';

/** The signs and words that stand for one currency only, with its code. */
const CODES: Readonly<Record<string, string>> = {
  '€': 'EUR',
  '₹': 'INR',
  '₽': 'RUB',
  '₺': 'TRY',
  '₴': 'UAH',
  '₪': 'ILS',
  US$: 'USD',
  $US: 'USD',
  CA$: 'CAD',
  $CA: 'CAD',
  A$: 'AUD',
  AU$: 'AUD',
  NZ$: 'NZD',
  HK$: 'HKD',
  MX$: 'MXN',
  R$: 'BRL',
  zł: 'PLN',
  Kč: 'CZK',
  Ft: 'HUF',
  TL: 'TRY',
  RM: 'MYR',
  RMB: 'CNY',
  Rp: 'IDR',
  SFr: 'CHF',
  грн: 'UAH',
  лв: 'BGN',
  円: 'JPY',
  원: 'KRW',
  'S/': 'PEN',
};

/** The words that several currencies share, with the codes of those. */
const SHARED: Readonly<Record<string, string>> = {
  kr: 'SEK NOK DKK ISK',
  Kr: 'SEK NOK DKK ISK',
  Fr: 'CHF',
  Rs: 'INR PKR LKR NPR MUR',
  R: 'ZAR',
  lei: 'RON MDL',
  руб: 'RUB BYN',
  р: 'RUB BYN',
  元: 'CNY TWD',
};

/** Thousands, millions or billions of a currency, as in `K€`, `T€` or `$MM`. */
const MULTIPLE = /^(?:K|M[MN]?|BN)\p{Sc}|\p{Sc}(?:K|M[MN]?|BN?)$|.€|€./u;

let isoCodes: Set<string> | undefined;
const signs = new Map<string, string | undefined>();

const isCode = (name: string): boolean =>
  (isoCodes ??= new Set(Intl.supportedValuesOf('currency'))).has(name);

/** One name for all spellings of a currency: its code, where the spelling leaves no doubt. */
export function currencyName(spelling: string): string {
  // Only a shortened word ends in a point. That of `USD.50` may be a decimal sign.
  const name = spelling.replace(/([\p{Ll}/])\.$/u, '$1').normalize('NFKC');
  return Object.hasOwn(CODES, name) ? CODES[name] : name;
}

/** Whether a name is that of a currency, and not of a unit such as `kg` or a mark such as `CR`. */
export function isCurrency(name: string): boolean {
  return /\p{Sc}/u.test(name) ? !MULTIPLE.test(name) : Object.hasOwn(SHARED, name) || isCode(name);
}

/** Whether a name may stand for a currency, as `$` may for `USD` and for `CAD`. */
export function mayMean(name: string, currency: string): boolean {
  if (name === currency) return true;
  if (!isCode(currency)) return false;
  if (Object.hasOwn(SHARED, name)) return SHARED[name].includes(currency);
  if (!signs.has(currency)) {
    const format = new Intl.NumberFormat('en', {
      style: 'currency',
      currency,
      currencyDisplay: 'narrowSymbol',
    });
    signs.set(currency, format.formatToParts(1).find(({ type }) => type === 'currency')?.value);
  }
  return signs.get(currency) === name;
}

const amounts = new Map<string, Intl.NumberFormatPart[]>();

function amountIn(locale: string): Intl.NumberFormatPart[] {
  if (!amounts.has(locale)) {
    const format = new Intl.NumberFormat(locale, { style: 'currency', currency: 'EUR' });
    amounts.set(locale, format.formatToParts(1234567));
  }
  return amounts.get(locale)!;
}

/** Whether a locale puts the currency after the number. */
export function followsNumber(locale: string): boolean {
  return amountIn(locale).find(({ type }) => type === 'currency' || type === 'integer')?.type === 'integer';
}

/** What a point is in a locale's amounts, if they have one. */
export function pointInAmounts(locale: string): 'decimal' | 'group' | undefined {
  const type = amountIn(locale).find(({ value }) => value === '.')?.type;
  return type === 'decimal' || type === 'group' ? type : undefined;
}
