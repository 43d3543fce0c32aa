import { converters, type TabularConverter } from 'tabulon';

const PLAIN = /^[+-]?[\d.,' ]*\d(?:e[+-]?\d+)?$/i;
const CURRENCY = /\p{L}*\p{Sc}\p{L}*|\p{L}+\/?/gu;
const MAX_LENGTH = 100;

/** Gives the number of an amount as it was written. */
const bareNumber: TabularConverter<string> = { parse: (text) => text, format: (text) => text };

/** What the cells of a column have around their numbers, if they are amounts. */
export class AmountSurvey {
  /** Whether some cell needs `converters.money`. */
  isNeeded = false;
  /** Whether some cell has a currency that could not be the start of a code, as that of `R100` could. */
  isEvident = false;
  currency: string | undefined;
  /** Why amounts are kept as text. */
  note: string | undefined;
  private ofCurrency: TabularConverter<string> | undefined;

  /** The number in a cell, or else the cell. */
  numberIn(text: string): string {
    if (text.length > MAX_LENGTH || PLAIN.test(text)) return text;
    const number = attempt(converters.money(bareNumber), text);
    if (number === undefined) return text;
    const currency = text
      .replace(/\de[+-]?\d/i, '')
      .match(CURRENCY)
      ?.at(-1);
    if (currency) {
      this.currency ??= currency;
      this.ofCurrency ??= converters.money(bareNumber, { currency });
      if (attempt(this.ofCurrency, text) === undefined) {
        this.note = `Text, as the amounts are in both ${this.currency} and ${currency}.`;
        return text;
      }
      this.isEvident ||= /[\p{Sc}\s]|\P{ASCII}/u.test(text);
    }
    this.isNeeded = true;
    return number;
  }

  /** The source of the converter. With the currency, what the class writes loses nothing. */
  get converter(): string {
    return this.currency
      ? `converters.money(converters.decimal, { currency: '${this.currency}' })`
      : 'converters.money()';
  }
}

function attempt(converter: TabularConverter<string>, text: string): string | undefined {
  try {
    return converter.parse(text);
  } catch {
    return undefined;
  }
}
