/** Control characters, line separators, the marks that reorder text, and halves of surrogate pairs. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu;
const NAMED: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Makes input safe to show in a message: short, on one line, and unable to steer a terminal. */
export function printable(text: string, maxLength: number = 200): string {
  const short = text.length > maxLength ? `${text.slice(0, maxLength).replace(/\p{Cs}$/u, '')}…` : text;
  return short.replace(
    UNPRINTABLE,
    (unit) => NAMED[unit] ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Quotes a piece of input for a message. */
export function excerpt(text: string): string {
  return `"${printable(text, 60)}"`;
}

/** Quotes the first few of some names for a message. */
export function excerptList(names: readonly string[]): string {
  const shown = names.slice(0, 20).map(excerpt).join(', ');
  return names.length > 20 ? `${shown} and ${names.length - 20} more` : shown;
}
