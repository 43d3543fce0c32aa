// Spells values as PostgreSQL reads them, whatever its `TimeZone` and `DateStyle`.
import { json } from '../../converters/json.js';
import { unwritable } from '../../converters/refusal.js';
import { hexOf, isDate, isExactTime, ownText } from '../import/value-kinds.js';
import type { TableColumn } from './table.js';

export const NULL_CELL = '\\N';

const JSON_TEXT = /* @__PURE__ */ json();
const TIME_TYPES = ['timestamptz', 'timestamp', 'date', 'time', 'timetz'];
const WITHOUT_ZONE = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?$/;
const NEEDS_CARE = /[\\\t\n\r\ud800-\udfff]/;
const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

const isJson = (type: string): boolean => type === 'json' || type === 'jsonb';

/** A cell of `COPY`'s text format. */
export function escapeCell(text: string): string {
  if (!NEEDS_CARE.test(text)) return text;
  if (/\p{Cs}/u.test(text)) throw unwritable(text, 'well-formed Unicode');
  return text.replace(/[\\\t\n\r]/g, (character) => ESCAPES[character]);
}

/** PostgreSQL has no year 0, and takes no sign before a year. */
export function dateText(date: Date, type: string): string {
  if (Number.isNaN(date.getTime())) throw unwritable(date, 'a valid date');
  const iso = date.toISOString();
  if (!TIME_TYPES.includes(type)) return iso;
  const year = date.getUTCFullYear();
  const digits = String(year > 0 ? year : 1 - year).padStart(4, '0');
  return `${digits}${iso.slice(-20, -14)} ${iso.slice(-13)}${year > 0 ? '' : ' BC'}`;
}

function stringText(text: string, type: string): string {
  // As in reading, no zone means UTC.
  if (type === 'timestamptz' && WITHOUT_ZONE.test(text)) return `${text} UTC`;
  // PostgreSQL wants the sign of an ISO 8601 duration on each of its numbers.
  if (type === 'interval' && text.startsWith('-P')) return text.slice(1).replace(/[\d.]+/g, '-$&');
  return text;
}

function objectText(value: object, type: string): string {
  if (isDate(value)) return dateText(value, type);
  if (ArrayBuffer.isView(value)) {
    if (type !== 'bytea') throw unwritable(value, `a value of type ${type}: bytes need a bytea column`);
    return `\\x${hexOf(value)}`;
  }
  if (isExactTime(value) && type.startsWith('timestamp')) return String(value.toInstant?.() ?? value);
  return stringText(ownText(value) ?? JSON_TEXT.format(value), type);
}

function valueText(value: NonNullable<unknown>, type: string): string {
  if (typeof value === 'string') return stringText(value, type);
  if (typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  if (isJson(type)) return JSON_TEXT.format(value);
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : String(value);
  if (typeof value === 'object') return objectText(value, type);
  throw unwritable(value, 'a value that a column can hold');
}

function arrayText(items: readonly unknown[], type: string): string {
  const texts = Array.from(items, (item) => {
    if (item == null) return 'NULL';
    if (Array.isArray(item) && !isJson(type)) return arrayText(item, type);
    return `"${valueText(item, type).replace(/["\\]/g, '\\$&')}"`;
  });
  return `{${texts.join(type === 'box' ? ';' : ',')}}`;
}

/** The cell for a value, or `undefined` where the column's default applies. */
export function cellOf(
  value: unknown,
  { baseType, isArray, isGeneratedKey }: TableColumn,
): string | undefined {
  if (value === undefined) return undefined;
  if (value === null) return isGeneratedKey ? undefined : NULL_CELL;
  return escapeCell(
    isArray && Array.isArray(value) ? arrayText(value, baseType) : valueText(value, baseType),
  );
}
