import { excerpt } from '../errors/excerpt.js';
import { TabularError } from '../errors/tabular-error.js';
import { quotesFormula } from '../model/cell-rules.js';
import { findConflict, invalidOption, type Settings } from '../options/settings.js';

const SEQUENCES: Readonly<Record<string, string>> = { '\t': 't', '\n': 'n', '\r': 'r' };

export function unwritable(reason: string): TabularError {
  return new TabularError('UNWRITABLE_VALUE', reason);
}

function firstCharacters(tokens: readonly (string | null | undefined)[]): string[] {
  return [...new Set(tokens.flatMap((token) => (token ? [...token][0] : [])))];
}

function anyOf(characters: readonly string[]): RegExp {
  return new RegExp(
    `[${characters.map((character) => `\\u{${character.codePointAt(0)!.toString(16)}}`).join('')}]`,
    'gu',
  );
}

/** How one dialect spells a text as a field. The fast paths only ever take the cases that this leaves plain. */
export class Quoting {
  readonly delimiter: string;
  /** The delimiter, with any space after it. */
  readonly separator: string;
  readonly terminator: string;
  /** `undefined` where fields are never quoted. */
  readonly quote: string | undefined;
  /** `undefined` where the quote is doubled. */
  readonly escape: string | undefined;
  /** Every character that a plain field may not hold, and a few that it may. */
  readonly markup: readonly string[];
  private readonly suspect: RegExp;
  private readonly escapable: RegExp;

  constructor(private readonly settings: Settings) {
    const { delimiter = ',', quote = '"', escape, lineTerminator, comment } = settings;
    const conflict = findConflict({ ...settings, delimiter });
    if (conflict) throw invalidOption(`options ${conflict} contradict each other`);
    this.delimiter = delimiter;
    this.separator = settings.spaceAfterDelimiter ? `${delimiter} ` : delimiter;
    this.terminator = lineTerminator ?? (settings.crlf ? '\r\n' : '\n');
    this.quote = settings.quoting === 'never' ? undefined : (quote ?? undefined);
    this.escape = escape === quote ? undefined : (escape ?? undefined);
    const tokens = [delimiter, quote, this.escape, lineTerminator, '\r', '\n', quote === null ? '\t' : ''];
    this.markup = firstCharacters(tokens);
    this.escapable = anyOf(this.markup);
    this.suspect = anyOf(firstCharacters([...tokens, comment]));
  }

  /** `reason` says why the text would be misread without quotes, where the caller knows of one. */
  spell(text: string, isFirst: boolean, reason?: string): string {
    const { quote, escape, settings } = this;
    const isSuspect = text.search(this.suspect) >= 0;
    if (isFirst && this.opensAnnotation(text)) reason ??= 'it would be read as an annotation';
    if (quote) {
      if (settings.escapeFormulas && quotesFormula(text)) reason ??= 'a spreadsheet might run it';
      if (!reason && settings.quoting !== 'always' && !(isSuspect && this.breaks(text, true))) return text;
      const inner = escape ? text.replaceAll(escape, () => escape + escape) : text;
      return quote + (isSuspect ? inner.replaceAll(quote, () => (escape ?? quote) + quote) : inner) + quote;
    }
    if (isSuspect && !escape && this.breaks(text, false))
      reason ??= 'it holds a delimiter, a quote or a line end';
    if (reason) throw unwritable(`${excerpt(text)} cannot be written without quotes: ${reason}`);
    if (!isSuspect || !escape) return text;
    return text.replace(
      this.escapable,
      (character) => escape + ((settings.quote === null && SEQUENCES[character]) || character),
    );
  }

  /** Whether a null value can be written just as it is. An escape before a capital or a digit, as in `\N`, is text. */
  standsBare(text: string, isFirst: boolean): boolean {
    if (isFirst && this.opensAnnotation(text)) return false;
    const rest = text[0] === this.escape && /^.[A-Z\d]/.test(text) ? text.slice(1) : text;
    return rest.search(this.suspect) < 0 || !this.breaks(rest, false);
  }

  private opensAnnotation(text: string): boolean {
    const { comment } = this.settings;
    return !!comment && (text + this.separator).startsWith(comment);
  }

  /** Whether a reader would cut the text, or take part of it for markup. `eagerly` adds what other readers might. */
  private breaks(text: string, eagerly: boolean): boolean {
    const { delimiter, terminator, escape } = this;
    const { quote = '"', quotes, lineTerminator } = this.settings;
    if ((eagerly || !lineTerminator) && /[\r\n]/.test(text)) return true;
    if (escape && text.includes(escape)) return true;
    if (quote && (eagerly || quotes === 'strict' ? text.includes(quote) : text.trimStart().startsWith(quote)))
      return true;
    // A token of several characters may also begin in the text and end in what follows it, whatever that is.
    return [delimiter, terminator].some((token) => {
      for (let length = 1; length < token.length; length++) {
        const rest = token.slice(length);
        const continues = [this.separator, terminator].some(
          (next) => next.startsWith(rest) || rest.startsWith(next),
        );
        if (continues && text.endsWith(token.slice(0, length))) return true;
      }
      return text.includes(token);
    });
  }
}
