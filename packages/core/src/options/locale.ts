/** How a locale spells numbers and dates. */
export interface LocaleStyle {
  readonly decimal: string;
  readonly group: string;
  readonly dateOrder: 'dmy' | 'mdy' | 'ymd';
  readonly dateSeparator: '/' | '.' | '-';
  /** What its own calendar calls 1970: 2513 in Thailand, 1348 in Iran. */
  readonly epochYear: number;
}

const styles = new Map<string, LocaleStyle>();

/** Asks `Intl` about a language tag. Gives `undefined` for one that it would replace with the machine's own. */
export function localeStyle(locale: string): LocaleStyle | undefined {
  let style = styles.get(locale);
  if (style || !isSupported(locale)) return style;

  const number = new Intl.NumberFormat(locale, { numberingSystem: 'latn' }).formatToParts(1234567.5);
  const date = new Intl.DateTimeFormat(locale, { calendar: 'gregory', timeZone: 'UTC' }).formatToParts(0);
  const first = date.find(({ type }) => type !== 'literal' && type !== 'era')?.type;
  const separator = date.find(({ type }) => type === 'literal')?.value.match(/[./-]/)?.[0] ?? '/';
  const own = new Intl.DateTimeFormat(locale, { numberingSystem: 'latn', timeZone: 'UTC' }).formatToParts(0);
  style = {
    decimal: number.find(({ type }) => type === 'decimal')?.value ?? '.',
    group: number.find(({ type }) => type === 'group')?.value ?? ' ',
    dateOrder: first === 'day' ? 'dmy' : first === 'month' ? 'mdy' : 'ymd',
    dateSeparator: separator as LocaleStyle['dateSeparator'],
    epochYear: Number(own.find(({ type }) => type === 'year')?.value),
  };
  styles.set(locale, style);
  return style;
}

function isSupported(locale: string): boolean {
  try {
    return Intl.NumberFormat.supportedLocalesOf(locale).length > 0;
  } catch {
    return false;
  }
}
