// The text of a PostgreSQL array, as its manual gives it under "Array Input and Output Syntax".

/** The items of an array: texts, nulls, or the arrays of a further dimension. */
export type Items = (string | null | Items)[];

/** PostgreSQL's own limit. */
const MAX_DIMENSIONS = 6;
const SPACE = ' \t\n\r\v\f';
/** Stands before an array whose indexes do not start at 1. */
const BOUNDS = /^(?:\[[+-]?\d+(?::[+-]?\d+)?\]){1,6} *=/;

class ArrayReader {
  constructor(
    private readonly text: string,
    private at: number,
  ) {}

  /** The next character that is not space, or `''` at the end. */
  peek(): string {
    while (this.at < this.text.length && SPACE.includes(this.text[this.at])) this.at++;
    return this.text.charAt(this.at);
  }

  array(dimension: number): Items | undefined {
    if (dimension > MAX_DIMENSIONS || !this.take('{')) return undefined;
    const items: Items = [];
    if (this.take('}')) return items;
    do {
      const item = this.peek() === '{' ? this.array(dimension + 1) : this.item();
      if (item === undefined) return undefined;
      items.push(item);
    } while (this.take(','));
    return this.take('}') ? items : undefined;
  }

  private take(sign: string): boolean {
    const isThere = this.peek() === sign;
    if (isThere) this.at++;
    return isThere;
  }

  private item(): string | null | undefined {
    const { text } = this;
    const isQuoted = this.take('"');
    const stops = isQuoted ? '"' : '{},"';
    const start = this.at;
    let end = start;
    while (this.at < text.length && !stops.includes(text[this.at])) {
      const character = text[this.at];
      this.at += character === '\\' ? 2 : 1;
      if (isQuoted || !SPACE.includes(character)) end = this.at;
    }
    if (isQuoted ? !this.take('"') : end === start) return undefined;
    const raw = text.slice(start, end);
    return !isQuoted && /^null$/i.test(raw) ? null : raw.replace(/\\([^])/g, '$1');
  }
}

/** Gives `undefined` for text that is no array. */
export function splitArray(text: string): Items | undefined {
  const reader = new ArrayReader(text, BOUNDS.exec(text)?.[0].length ?? 0);
  const items = reader.array(1);
  return reader.peek() ? undefined : items;
}

/** Space beyond ASCII is quoted too, which changes nothing for PostgreSQL. */
export function quoteItem(text: string): string {
  return /^(?:null)?$|[{},"\\\s]/i.test(text) ? `"${text.replace(/["\\]/g, '\\$&')}"` : text;
}
