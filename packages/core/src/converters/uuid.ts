import type { TabularConverter } from '@tabulon/decorators';
import { unreadable, unwritable } from './refusal.js';

const UUID = /^([\da-f]{8})(-?)([\da-f]{4})\2([\da-f]{4})\2([\da-f]{4})\2([\da-f]{12})$/i;

function canonical(text: string): string | undefined {
  const bare =
    text.startsWith('{') && text.endsWith('}') ? text.slice(1, -1) : text.replace(/^urn:uuid:/i, '');
  return UUID.test(bare) ? bare.replace(UUID, '$1-$3-$4-$5-$6').toLowerCase() : undefined;
}

/** A UUID, as a lower-case string with hyphens. Upper case, braces, `urn:uuid:` and 32 bare digits are read too. */
export const uuid: TabularConverter<string> = {
  parse(text) {
    const value = canonical(text.trim());
    if (!value) throw unreadable(text, 'a UUID');
    return value;
  },
  format(value) {
    const text = typeof value === 'string' && canonical(value);
    if (!text) throw unwritable(value, 'a UUID');
    return text;
  },
};
