import type { TabularConverter } from '@tabulon/decorators';
import { withOriginal } from './native.js';
import { unwritable } from './refusal.js';

/** The text as it is. The default for `string`. */
export const string: TabularConverter<string> = /* @__PURE__ */ withOriginal<string>({
  native: { kind: 'string' },
  readsEmpty: true,
  keepsSpace: true,
  parse: (text) => text,
  format(value) {
    if (typeof value !== 'string') throw unwritable(value, 'a string');
    return value;
  },
});
