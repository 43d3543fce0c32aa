import { reflection } from './reflection.js';
import type { ConverterSource, RecordOptions } from './record-options.js';

/** What the decorators of one member say. */
export interface MemberMetadata {
  /** From `@FieldOrder`. */
  readonly order?: number;
  /** From `@FieldName`: the name, then its aliases. */
  readonly names?: readonly string[];
  /** From `@FieldPrefix`. */
  readonly prefix?: string;
  /** From `@Converter`. */
  readonly converter?: ConverterSource<unknown>;
  /** Set by `@ExtraFields`. */
  readonly extra?: boolean;
  /** Set by `@Ignore`. */
  readonly ignore?: boolean;
}

/** What the decorators of a class and of its base classes say. */
export interface RecordMetadata {
  /** Absent when no class of the chain has `@TabularRecord`. */
  readonly options: Omit<RecordOptions, 'members'> | undefined;
  /** By key. A static member has a key such as `static count`, and an unnamed parameter `parameter 1`. */
  readonly members: ReadonlyMap<string, MemberMetadata>;
}

interface OwnMetadata {
  options?: Omit<RecordOptions, 'members'>;
  readonly members: Map<string, MemberMetadata>;
  readonly parameters: MemberMetadata[];
}

/** Every copy of the package finds the same entries: here, or under `KEY` where a program has reflect-metadata. */
const entries = ((globalThis as Record<symbol, WeakMap<object, OwnMetadata>>)[
  Symbol.for('tabulon.metadata')
] ??= new WeakMap());
const KEY = 'tabulon:record';

const entryOf = (owner: object): OwnMetadata | undefined =>
  entries.get(owner) ?? (reflection.getOwnMetadata?.(KEY, owner) as OwnMetadata | undefined);

// Compilers give standard decorators a metadata object only where this symbol exists when the class loads.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** The owner is the class, or under standard decorators its metadata object. */
export function ownMetadata(owner: object): OwnMetadata {
  const entry = entryOf(owner) ?? { members: new Map(), parameters: [] };
  entries.set(owner, entry);
  reflection.defineMetadata?.(KEY, entry, owner);
  return entry;
}

/**
 * Gathers the metadata of a class. A subclass overrides a base class one decorator at a time.
 *
 * @param parameterKey Names a decorated constructor parameter, of which only the index is known at run time. It
 * is called for base classes first, and in rising order.
 */
export function readMetadata(
  type: object,
  parameterKey: (index: number) => string | undefined,
): RecordMetadata {
  const owners: object[] = [];
  for (let link = type; link; link = Object.getPrototypeOf(link)) {
    const standard = Object.getOwnPropertyDescriptor(link, METADATA)?.value;
    owners.unshift(...(standard ? [standard, link] : [link]));
  }

  let options: RecordMetadata['options'];
  const members = new Map<string, MemberMetadata>();
  const merge = (member: MemberMetadata, key: string): unknown =>
    members.set(key, { ...members.get(key), ignore: false, ...member });
  for (const owner of owners) {
    const own = entryOf(owner);
    if (!own) continue;
    own.parameters.forEach((member, index) => merge(member, parameterKey(index) ?? `parameter ${index + 1}`));
    own.members.forEach(merge);
    if (!own.options) continue;
    const inherited = options?.converters;
    options = { ...options, ...own.options };
    if (inherited) options = { ...options, converters: { ...inherited, ...options.converters } };
  }
  return { options, members };
}
