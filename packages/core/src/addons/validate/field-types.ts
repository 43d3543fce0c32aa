import { excerpt, excerptList } from '../../errors/excerpt.js';
import { amountOf } from './amounts.js';
import type { CellType, Logical } from './cell-type.js';
import { numberType } from './number-types.js';
import { isJsonObject, type ProfilePart } from './profile-part.js';
import { type TimeKind, timeType } from './time-types.js';

/** Makes a type for a field, or for the items of a list. Gives `undefined` for a format that it does not have. */
type MakeType = (format: string, field: ProfilePart | undefined, isCompared: boolean) => CellType | undefined;

const characters = (text: string): number => (/[\ud800-\udbff]/.test(text) ? [...text].length : text.length);

const TEXT: CellType = {
  expected: 'text',
  cast: (text) => text,
  length: { unit: 'character', of: characters },
  keepsSpace: true,
};

const STRING_FORMATS = new Map<string, readonly [expected: string, fits: (text: string) => boolean]>([
  ['email', ['an email address', (text) => /^[^\s@,;<>]+@[^\s@.,;<>]+(?:\.[^\s@.,;<>]+)+$/.test(text)]],
  ['uri', ['an address such as https://example.org', (text) => /^[a-z][a-z\d+.-]*:[^\s<>"]+$/i.test(text)]],
  ['uuid', ['a UUID', (text) => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text)]],
  ['binary', ['base64 text', (text) => text.length % 4 === 0 && /^[a-z\d+/]*={0,2}$/i.test(text)]],
]);

const DURATION = /^-?P(?=.)(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?=.)(?:\d+H)?(?:\d+M)?(?:\d+(?:\.\d+)?S)?)?$/;

function stringType(format: string): CellType | undefined {
  if (format === 'default') return TEXT;
  const [expected, fits] = STRING_FORMATS.get(format) ?? [];
  return fits && { ...TEXT, expected: expected!, cast: (text) => (fits(text) ? text : undefined) };
}

function booleanType(field: ProfilePart | undefined): CellType {
  const yes = field?.texts('trueValues') ?? ['true', 'True', 'TRUE', '1'];
  const no = field?.texts('falseValues') ?? ['false', 'False', 'FALSE', '0'];
  return {
    expected: `one of ${excerptList([...yes, ...no])}`,
    cast: (text) => yes.includes(text) || (no.includes(text) ? false : undefined),
    castJson: (value) => (typeof value === 'boolean' ? value : undefined),
  };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** One text for equal values, whatever the order of their keys. */
function canonicalJson(value: unknown): string | undefined {
  const sorted = (_key: string, item: unknown): unknown =>
    isJsonObject(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item;
  try {
    return JSON.stringify(value, sorted);
  } catch {
    return undefined; // Nested deeper than the stack.
  }
}

const ITEMS: NonNullable<CellType['length']> = {
  unit: 'item',
  of: (json) => Object.keys(JSON.parse(json)).length,
};

const LONG_NUMBER = /[\d.]{16}|\de[+-]?\d{3}/i;
const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;

/** Turns a number that `JSON.parse` would round into a string, which a NUL sets apart from the cell's own. */
function keepDigits(token: string): string {
  const amount = token[0] === '"' ? undefined : amountOf(token);
  return typeof amount === 'string' ? JSON.stringify(`\0${amount}`) : token;
}

function jsonType(expected: string, fits: (value: unknown) => boolean): CellType {
  const cast = (text: string): Logical | undefined => {
    const value = parseJson(text);
    if (!fits(value)) return undefined;
    return canonicalJson(LONG_NUMBER.test(text) ? parseJson(text.replace(JSON_TOKEN, keepDigits)) : value);
  };
  return { expected, cast, length: ITEMS };
}

function listType(field: ProfilePart): CellType {
  const delimiter = field.text('delimiter') || ',';
  const name = field.text('itemType') ?? 'string';
  if (!/^(?:string|integer|number|boolean|date|time|datetime)$/.test(name)) {
    throw field.invalid('itemType', 'must be string, integer, number, boolean, date, time or datetime');
  }
  const item = TYPES[name]('default', undefined, false)!;
  const listOf = (values: (Logical | undefined)[]): Logical | undefined =>
    values.includes(undefined) ? undefined : JSON.stringify(values.map(String));
  const castItem = (text: string): Logical | undefined => item.cast(item.keepsSpace ? text : text.trim());
  const castJsonItem = (value: unknown): Logical | undefined =>
    typeof value === 'object' ? undefined : (item.castJson?.(value) ?? castItem(String(value)));
  return {
    expected: `a list, separated by ${excerpt(delimiter)}, in which each item is ${item.expected}`,
    length: ITEMS,
    cast: (text) => listOf(text.split(delimiter).map(castItem)),
    castJson: (value) => (Array.isArray(value) ? listOf(value.map(castJsonItem)) : undefined),
  };
}

function geopointType(format: string): CellType | undefined {
  const number = numberType(undefined, false);
  const spellings = new Map<string, readonly [example: string, split: (text: string) => unknown]>([
    ['default', ['10.75, 59.91', (text) => text.split(',').map((part) => Number(number.cast(part.trim())))]],
    ['array', ['[10.75, 59.91]', parseJson]],
    ['object', ['{"lon": 10.75, "lat": 59.91}', (text) => coordinatesOf(parseJson(text))]],
  ]);
  const [example, split] = spellings.get(format) ?? [];
  const within = (value: unknown, bound: number): boolean =>
    typeof value === 'number' && Math.abs(value) <= bound;
  const pointOf = (point: unknown): Logical | undefined => {
    const fits = Array.isArray(point) && point.length === 2 && within(point[0], 180) && within(point[1], 90);
    return fits ? point.join() : undefined;
  };
  return (
    split && {
      expected: `a longitude and a latitude, written like ${example}`,
      cast: (text) => pointOf(split(text)),
      castJson: (value) => pointOf(Array.isArray(value) ? value : coordinatesOf(value)),
    }
  );
}

function coordinatesOf(value: unknown): unknown[] {
  return isJsonObject(value) && Object.keys(value).length === 2 ? [value.lon, value.lat] : [];
}

function withoutFormats(make: (field: ProfilePart | undefined) => CellType): MakeType {
  return (format, field) => (format === 'default' ? make(field) : undefined);
}

function timeTypeOf(kind: TimeKind): MakeType {
  return (format, _field, isCompared) => timeType(kind, format, isCompared);
}

const TYPES: Readonly<Record<string, MakeType>> = {
  string: stringType,
  number: withoutFormats((field) => numberType(field, false)),
  integer: withoutFormats((field) => numberType(field, true)),
  boolean: withoutFormats(booleanType),
  date: timeTypeOf('date'),
  time: timeTypeOf('time'),
  datetime: timeTypeOf('datetime'),
  yearmonth: timeTypeOf('yearmonth'),
  year: withoutFormats(() => ({
    expected: 'a year of four digits',
    order: 'time',
    cast: (text) => (/^-?\d{4}$/.test(text) ? Number(text) : undefined),
    castJson: (value) => (Number.isInteger(value) ? (value as number) : undefined),
  })),
  duration: withoutFormats(() => ({
    expected: 'a length of time, written like P1DT12H',
    cast: (text) => (DURATION.test(text) ? text : undefined),
  })),
  object: withoutFormats(() => jsonType('a JSON object', isJsonObject)),
  array: withoutFormats(() => jsonType('a JSON array', Array.isArray)),
  list: withoutFormats((field) => listType(field!)),
  geopoint: geopointType,
  geojson: () => undefined,
  any: withoutFormats(() => TEXT),
};

/** The type of a field. What is not supported is noted, and its cells are taken as text. */
export function typeOf(field: ProfilePart, isCompared: boolean): CellType {
  const name = field.text('type') ?? 'any';
  const format = field.text('format')?.replace(/^fmt:/, '') ?? 'default';
  if (!Object.hasOwn(TYPES, name)) {
    throw field.invalid('type', `is ${excerpt(name)}, but must be one of ${Object.keys(TYPES).join(', ')}`);
  }
  const type = TYPES[name](format, field, isCompared);
  if (type) return type;
  if (name === 'geojson') field.skip('type', name);
  else field.skip('format', format);
  // A format says nothing about how these are spelled, so the type itself can still be checked.
  return /^(?:number|integer|boolean)$/.test(name) ? TYPES[name]('default', field, isCompared)! : TEXT;
}
