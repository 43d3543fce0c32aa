import type { TabularConverter } from '@tabulon/decorators';
import type { BuiltInConverter } from './built-in.js';
import { unwritable } from './refusal.js';

/** The text as it is. The default for `string`. */
export const string: TabularConverter<string> = {
  native: { kind: 'string' },
  readsEmpty: true,
  keepsSpace: true,
  parse: (text) => text,
  format(value) {
    if (typeof value !== 'string') throw unwritable(value, 'a string');
    return value;
  },
} as BuiltInConverter<string>;
