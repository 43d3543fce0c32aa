import type { FormatOptions } from '@tabulon/decorators';
import { excerpt } from '../errors/excerpt.js';
import { TabularError } from '../errors/tabular-error.js';
import { localeStyle } from './locale.js';
import type { ReadOptions, TabularLimits, TabularPart, WriteOptions } from './options.js';

export type Limits = { readonly [Name in keyof TabularLimits]-?: number };

/** Checked options. Reading and writing each accept the other's, so that one object can serve both. */
export interface Settings extends ReadOptions, WriteOptions {
  readonly limits: Limits;
  /** Set by `parse` and `tryParse`, which keep every record. */
  readonly isCollecting?: boolean;
}

type OptionName = keyof (ReadOptions & WriteOptions);

/** A test, and the words for what passes it. */
type Rule = readonly [(value: unknown) => boolean, string];

const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';
const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
export const isTexts = (value: unknown): boolean =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');
const isCount = (value: unknown): boolean =>
  (Number.isInteger(value) && (value as number) >= 0) || value === Infinity;

function oneOf(...values: unknown[]): Rule {
  return [(value) => values.includes(value), values.map((value) => JSON.stringify(value)).join(' or ')];
}

/** The WHATWG name of an encoding, if this platform knows the label. */
export function encodingName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** Asking `Intl` takes longer than reading a small input. */
let lastTimeZone = 'UTC';

function isTimeZone(timeZone: unknown): boolean {
  if (!isText(timeZone)) return false;
  try {
    if (timeZone !== lastTimeZone) new Intl.DateTimeFormat('en', { timeZone });
    lastTimeZone = timeZone;
    return true;
  } catch {
    return false;
  }
}

const DEFAULT_LIMITS: Limits = {
  inputBytes: Infinity,
  recordBytes: 1 << 26,
  columns: 65536,
  headerLength: 4096,
  bigintDigits: 4096,
  storedErrors: 1000,
};

function makeRules(): Record<OptionName, Rule> {
  const flag = oneOf(true, false);
  const text: Rule = [isText, 'a string that is not empty'];
  const count: Rule = [isCount, 'a whole number from 0'];
  const callback: Rule = [(value) => typeof value === 'function', 'a function'];
  const character: Rule = [
    (value) => value === null || (isText(value) && /^.$/u.test(value)),
    'one character or null',
  ];
  const encoding: Rule = [
    (value) => isText(value) && !!encodingName(value),
    'a WHATWG label, such as "windows-1252"',
  ];
  return {
    delimiter: text,
    quote: character,
    escape: character,
    lineTerminator: text,
    crlf: flag,
    comment: text,
    header: oneOf(true, false, 'skip'),
    quotes: oneOf('strict', 'standard', 'lenient'),
    quoting: oneOf('needed', 'always', 'never'),
    spaceAfterDelimiter: flag,
    mergeDelimiters: flag,
    shortRows: oneOf('error', 'pad'),
    longRows: oneOf('error', 'truncate'),
    skipEmptyLines: flag,
    trim: flag,
    skipLines: count,
    skipFooter: count,
    skipRow: callback,
    decompress: flag,
    skip: count,
    take: count,
    part: [
      (value) =>
        isObject(value) && (value as TabularPart).version === 1 && 'options' in value && 'source' in value,
      'an object of version 1 from split() or checkpoint(); a later version needs a later release',
    ],
    encoding,
    fallbackEncoding: encoding,
    bom: flag,
    locale: [(value) => isText(value) && !!localeStyle(value), 'a known language tag, such as "de-DE"'],
    timeZone: [isTimeZone, 'an IANA name, such as "Europe/Paris"'],
    nullValues: [isTexts, 'an array of strings'],
    quotedNulls: flag,
    escapeFormulas: flag,
    postgres: flag,
    columns: [
      (value) =>
        isObject(value) &&
        !Array.isArray(value) &&
        Object.values(value).every((name) => name === false || isText(name)),
      'an object that gives members a name or false',
    ],
    name: text,
    leaveOpen: flag,
    signal: [(value) => isObject(value) && 'aborted' in value, 'an AbortSignal'],
    onProgress: callback,
    transformHeader: callback,
    transformCell: callback,
    reuse: [(value) => typeof value === 'boolean' || isObject(value), 'a boolean or an object'],
    stringPool: flag,
    scanner: oneOf('simd', 'scalar'),
    limits: [isObject, 'an object'],
    onError: callback,
    onWarning: callback,
    rejects: [(value) => isObject(value) && 'add' in value && 'flush' in value, 'made by rejectsTo()'],
    finalLineEnd: flag,
    checkFieldCount: flag,
    autoFlush: flag,
  };
}

const RULES = /* @__PURE__ */ makeRules();

export function invalidOption(reason: string): TabularError {
  return new TabularError('INVALID_OPTION', reason);
}

/** Throws for an option that only a record with members can follow. */
export function refuseOptions(settings: Settings, handler: string, ...names: (keyof Settings)[]): void {
  const given = names.find((name) => settings[name]);
  if (given) throw invalidOption(`option ${given} does not apply to ${handler}`);
}

function unknownOption(name: string, known: object, prefix: string = ''): TabularError {
  const start = name.slice(0, 4).toLowerCase();
  const near = Object.keys(known).filter((option) => prefix || option.toLowerCase().startsWith(start));
  return invalidOption(
    `unknown option ${excerpt(prefix + name)}${near.length ? `; did you mean ${near.join(' or ')}?` : ''}`,
  );
}

/** Checks the options of a call, laid over the defaults of its record class. */
export function resolveSettings(
  options: ReadOptions | WriteOptions | undefined,
  defaults?: FormatOptions,
): Settings {
  if (options !== undefined && !isObject(options)) throw invalidOption('options must be an object');
  if (!options && !defaults) return { limits: DEFAULT_LIMITS };
  const merged: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(defaults ?? {}).concat(Object.entries(options ?? {}))) {
    if (!Object.hasOwn(RULES, name)) throw unknownOption(name, RULES);
    if (value === undefined) continue;
    const [passes, expected] = RULES[name as OptionName];
    if (!passes(value)) throw invalidOption(`option ${name} must be ${expected}`);
    merged[name] = name.startsWith('transform') ? givingText(name, value as Transform) : value;
  }
  // A record class's spelling of values describes its own files, and not those of PostgreSQL.
  for (const name of ['locale', 'timeZone', 'quotedNulls'] as const)
    if (options?.postgres && !options[name]) delete merged[name];
  merged.limits = merged.limits ? resolveLimits(merged.limits) : DEFAULT_LIMITS;
  const settings = merged as unknown as Settings;
  const conflict = findConflict(settings);
  if (conflict) throw invalidOption(`options ${conflict} contradict each other`);
  return settings;
}

type Transform = (text: string, position: unknown) => unknown;

/** A forgotten `return` would otherwise turn a cell into no value. */
function givingText(name: string, transform: Transform): Transform {
  return (text, position) => {
    const result = transform(text, position);
    if (typeof result === 'string') return result;
    throw invalidOption(`option ${name} must give a string, not ${typeof result}`);
  };
}

function resolveLimits(given: TabularLimits): Limits {
  const limits: Record<string, number> = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(limits, name)) throw unknownOption(name, limits, 'limits.');
    if (value === undefined) continue;
    if (!isCount(value)) throw invalidOption(`option limits.${name} must be a whole number from 0`);
    limits[name] = value;
  }
  return limits as Limits;
}

/** Names two options that cannot both hold. */
export function findConflict(options: FormatOptions): string | undefined {
  const { delimiter, quote = '"', escape, lineTerminator, comment, encoding, fallbackEncoding } = options;
  for (const [mark, character] of Object.entries({ quote, escape })) {
    for (const [name, token] of Object.entries({ delimiter, lineTerminator, comment })) {
      if (character && token?.includes(character)) return `${name} and ${mark}`;
    }
  }
  if (escape && escape !== quote && escape > '~')
    return 'quote and escape (which must be the quote, or ASCII)';
  // The `ESCAPE` of `COPY` counts only within quotes, and this one everywhere.
  if (options.postgres && quote && escape && escape !== quote) return 'postgres and escape';
  if (delimiter) {
    const clash = lineTerminator
      ? delimiter.startsWith(lineTerminator) ||
        (lineTerminator.startsWith(delimiter) && !lineTerminator.endsWith('\n'))
      : /[\r\n]/.test(delimiter);
    if (clash) return 'delimiter and lineTerminator';
    if (comment && (comment.startsWith(delimiter) || delimiter.startsWith(comment)))
      return 'delimiter and comment';
    if (options.spaceAfterDelimiter && delimiter[0] === ' ') return 'delimiter and spaceAfterDelimiter';
  }
  if (comment && (/[\r\n]/.test(comment) || (lineTerminator && comment[0] === lineTerminator[0]))) {
    return 'comment and lineTerminator';
  }
  if (quote === null && options.quoting === 'always') return 'quote and quoting';
  if (encoding && fallbackEncoding && encodingName(encoding) !== 'utf-8')
    return 'encoding and fallbackEncoding';
  return undefined;
}
