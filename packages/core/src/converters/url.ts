import type { TabularConverter } from '@tabulon/decorators';
import { tagOf, unreadable, unwritable } from './refusal.js';

/** `URL`, in a program that declares it. */
type GlobalUrl = typeof globalThis extends { URL: new (url: string) => infer T } ? T : { href: string };

/** An absolute URL, written as its `href`. The default for `URL`. */
export const url: TabularConverter<GlobalUrl> = {
  parse(text) {
    const cell = text.trim();
    // The URL parser would drop these, and join two addresses on two lines into one.
    if (/[\t\n\r]/.test(cell)) throw unreadable(text, 'a URL', 'it holds a tab or a line break');
    try {
      return new URL(cell);
    } catch {
      throw unreadable(text, 'a URL', cell.includes(':') ? undefined : 'it needs a scheme, such as https://');
    }
  },
  format(value) {
    if (tagOf(value) !== 'URL') throw unwritable(value, 'a URL');
    return value.href;
  },
};
