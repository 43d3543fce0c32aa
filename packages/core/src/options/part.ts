// Users store parts. Whatever changes the meaning of a name in one needs a new version, and a migration.
import type { TabularError } from '../errors/tabular-error.js';
import type { TabularPart } from './options.js';
import { invalidOption, type Settings } from './settings.js';

/** What tells one source from another. Each kind of source has some of these. */
export interface Identity {
  readonly size?: number | undefined;
  /** When a file was last changed, in milliseconds. */
  readonly modified?: number | undefined;
  /** The same of a `File`. It has no fraction, so it is not compared with that of a file. */
  readonly lastModified?: number | undefined;
  /** The `ETag` of a link, or else its `Last-Modified`. */
  readonly validator?: string | undefined;
  /** Of bytes in memory. */
  readonly hash?: number | undefined;
  /** Of a string. */
  readonly length?: number | undefined;
  readonly textHash?: number | undefined;
}

/** How to decode a source from the byte `start` of a part. */
export interface Landing {
  /** The offset of that byte in the input, once that is UTF-8 without a byte-order mark. */
  readonly offset: number;
  readonly encoding: string;
  readonly markLength: number;
  readonly plainBytes: number;
  /** Whether `fallbackEncoding` is still to be tried. */
  readonly isOnTrial?: boolean;
}

/** What a part says about its source, its model and its options. `read/resumption.ts` has the rest. */
export interface Part extends TabularPart {
  readonly source: Identity;
  readonly model: number;
  /** A function stands as `true`. */
  readonly options: Readonly<Record<string, unknown>>;
  /** Without one, the source is decoded from its start. */
  readonly landing?: Landing | undefined;
}

/** The options that decide where records start, and which columns they have. */
const LAYOUT =
  `delimiter quote escape lineTerminator comment header spaceAfterDelimiter mergeDelimiters trim skipLines
  skipFooter skipRow encoding fallbackEncoding postgres columns transformHeader`.split(/\s+/);
/** The others that decide what is read. One may be added for a part, as an error may advise. */
const SPELLING =
  `quotes shortRows longRows skipEmptyLines locale timeZone nullValues quotedNulls escapeFormulas
  transformCell decompress`.split(/\s+/);

/** A part cannot hold these, so they must be given again. */
const CALLBACKS = ['skipRow', 'transformHeader', 'transformCell'];

/** JSON whose keys are in order, which a database may not keep. */
export function sortedJson(value: unknown): string {
  return JSON.stringify(value, (_key, each: unknown) =>
    each && typeof each === 'object' && !Array.isArray(each)
      ? Object.fromEntries(Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1)))
      : each,
  );
}

export function otherPart(what: string): TabularError {
  return invalidOption(
    `the part was made ${what}; read it as it was made, split the source again, or read it from its start`,
  );
}

/** The options that a part keeps. Of these only `skip` may be replaced, and then counts within the part. */
export function optionsOf(settings: Settings): Part['options'] {
  return Object.fromEntries(
    Object.entries(settings)
      .filter(([name]) => name === 'skip' || LAYOUT.includes(name) || SPELLING.includes(name))
      .map(([name, value]) => [name, typeof value === 'function' || value]),
  );
}

/** Adds the options of the part, if there is one, and refuses those that would make it mean something else. */
export function withPart(settings: Settings): Settings {
  if (!settings.part) return settings;
  const part: Part = JSON.parse(
    JSON.stringify(settings.part),
    (_key, each) => each?.['~nul']?.join('\0') ?? each,
  );
  const given = optionsOf(settings);
  for (const name of [...LAYOUT, ...SPELLING]) {
    const kept = part.options[name];
    const mayLack = name in given ? kept === undefined && SPELLING.includes(name) : !CALLBACKS.includes(name);
    if (!mayLack && sortedJson(kept) !== sortedJson(given[name]))
      throw otherPart(`with ${kept === undefined ? 'no' : 'another'} option ${name}`);
  }
  return { ...part.options, ...settings, part };
}
