import { excerpt, printable } from '../errors/excerpt.js';
import { TabularError, type TabularErrorCode } from '../errors/tabular-error.js';

const SPREADSHEET_ERROR = /^#(?:[a-z/]+0?[!?]|n\/a)$/i;
const NO_VALUE = /^(?:n\/?a|n\.a\.|null|nil|none|\\n|[-–—?.])$/i;
/** The first word of a row of totals. */
export const TOTAL: RegExp = /^(?:(?:grand |sub-?)?totals?|sum(?:me|mary)?|gesamt)\b/i;

/** The error for a cell. `predicate` follows the quoted text, as in `is not a number`. */
export function cellError(code: TabularErrorCode, text: string, predicate: string): TabularError {
  return new TabularError(code, `${excerpt(text)} ${predicate}`, { value: text });
}

/** The error for a cell that does not spell what was `expected`. It says what the cell is, where that is plain. */
export function unreadable(text: string, expected: string, advice?: string): TabularError {
  const cell = text.trim();
  if (SPREADSHEET_ERROR.test(cell)) {
    expected = `a spreadsheet's error value, not ${expected}`;
    advice = 'mend the formula, or list it in `nullValues`';
  } else {
    expected = /^#{3,}$/.test(cell)
      ? `a spreadsheet's mark for a narrow column, not ${expected}`
      : `not ${expected}`;
    if (NO_VALUE.test(cell)) advice = 'if it means no value, list it in `nullValues`';
    if (TOTAL.test(cell)) advice = 'if it is a footer, set skipFooter or use skipRow';
    if (cell.startsWith('="')) advice = 'to read the text within, set `escapeFormulas`';
  }
  return cellError('INVALID_VALUE', text, `is ${expected}${advice ? `; ${advice}` : ''}`);
}

/** The class of a built-in object, whichever realm made it. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** The error for a value that is not what a converter writes. */
export function unwritable(value: unknown, expected: string): TabularError {
  return new TabularError('UNWRITABLE_VALUE', `${describeValue(value)} is not ${expected}`);
}

function describeValue(value: unknown): string {
  if (typeof value === 'string') return `the string ${excerpt(value)}`;
  if (value == null) return String(value);
  if (Object(value) !== value) return `the ${typeof value} ${printable(String(value), 60)}`;
  const tag = tagOf(value);
  return tag === 'Date'
    ? `the Date ${(value as Date).toJSON() ?? 'NaN'}`
    : `a value of type ${printable(tag)}`;
}
