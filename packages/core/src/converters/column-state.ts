import { type LocaleStyle, localeStyle } from '../options/locale.js';
import type { Settings } from '../options/settings.js';
import type { ColumnContext, Convention } from './built-in.js';

/** What a column has shown of its conventions so far. On its own it never looks ahead. */
export class ColumnState implements ColumnContext {
  readonly locale: string | undefined;
  readonly style: LocaleStyle | undefined;
  readonly maxDigits: number;
  /** The answers that cells have given, and those that were only taken for granted. */
  private shown: Map<Convention, string> | undefined = undefined;
  private assumed: Map<Convention, string> | undefined = undefined;

  constructor({ locale, limits }: Settings) {
    this.locale = locale;
    this.style = locale ? localeStyle(locale) : undefined;
    this.maxDigits = limits.bigintDigits;
  }

  answer(convention: Convention): string | undefined {
    return this.shown?.get(convention);
  }

  assumption(convention: Convention): string | undefined {
    return this.assumed?.get(convention);
  }

  show(convention: Convention, answer: string): boolean {
    const shown = this.answer(convention);
    if ((shown ?? this.assumption(convention) ?? answer) !== answer) return false;
    if (!shown) {
      (this.shown ??= new Map()).set(convention, answer);
      this.changed();
    }
    return true;
  }

  settle(convention: Convention, assumed?: string): string | undefined {
    const shown = this.answer(convention);
    if (shown || !assumed || this.assumption(convention)) return shown ?? assumed;
    (this.assumed ??= new Map()).set(convention, assumed);
    this.changed();
    return assumed;
  }

  /** Called when the column learns something. */
  protected changed(): void {}
}
