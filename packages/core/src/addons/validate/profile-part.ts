import { excerpt } from '../../errors/excerpt.js';
import { TabularError } from '../../errors/tabular-error.js';

/** Properties that describe the data, and ask nothing of it. */
const DESCRIPTIVE =
  /^(?:\$schema|name|title|description|examples?|homepage|version|created|keywords|contributors|licenses|sources|rdfType|categoriesOrdered)$/;

export function isJsonObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** One object in a profile. It remembers which properties were asked for, so that none is ignored in silence. */
export class ProfilePart {
  private readonly source: Record<string, unknown>;
  private readonly unread: Set<string>;

  /** `label` is what messages call it. `unsupported` collects what is not checked. */
  constructor(
    source: unknown,
    private readonly label: string,
    readonly unsupported: string[],
  ) {
    if (!isJsonObject(source)) throw new TabularError('INVALID_PROFILE', `${label} must be a JSON object`);
    this.source = source;
    this.unread = new Set(Object.keys(source).filter((key) => source[key] !== undefined));
  }

  get(key: string): unknown {
    this.unread.delete(key);
    return this.source[key] ?? undefined;
  }

  text(key: string): string | undefined {
    return this.typed(key, (value) => typeof value === 'string', 'a string');
  }

  flag(key: string): boolean | undefined {
    return this.typed(key, (value) => typeof value === 'boolean', 'true or false');
  }

  count(key: string): number | undefined {
    return this.typed(key, (value) => Number.isInteger(value) && Number(value) >= 0, 'a whole number from 0');
  }

  list(key: string): unknown[] | undefined {
    return this.typed(key, Array.isArray, 'an array');
  }

  /** A list whose items may each be wrapped, as in `{ "value": "-99", "label": "refused" }`. */
  values(key: string): unknown[] | undefined {
    return this.list(key)?.map((item) => (isJsonObject(item) ? item.value : item));
  }

  texts(key: string): string[] | undefined {
    const items = this.values(key);
    if (items?.some((item) => typeof item !== 'string'))
      throw this.invalid(key, 'must be an array of strings');
    return items as string[] | undefined;
  }

  invalid(key: string, problem: string): TabularError {
    return new TabularError('INVALID_PROFILE', `${excerpt(key)} in ${this.label} ${problem}`);
  }

  /** Notes that a property, or the given value of it, is not checked. */
  skip(key: string, value?: string): void {
    this.unsupported.push(`${excerpt(key)}${value ? `: ${excerpt(value)}` : ''} in ${this.label}`);
  }

  /** Notes the properties that nothing asked for. */
  finish(): void {
    for (const key of this.unread) if (!DESCRIPTIVE.test(key)) this.skip(key);
  }

  private typed<T>(key: string, fits: (value: unknown) => boolean, expected: string): T | undefined {
    const value = this.get(key);
    if (value !== undefined && !fits(value)) throw this.invalid(key, `must be ${expected}`);
    return value as T | undefined;
  }
}
