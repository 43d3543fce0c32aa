import {
  readMetadata,
  type ConverterSource,
  type DefaultConverters,
  type MemberMetadata,
  type RecordMetadata,
  type TabularConverter,
} from '@tabulon/decorators';
import { TabularError } from '../errors/tabular-error.js';
import type { MemberDescription, MemberPresence, RecordDescription } from './description.js';
import type { RecordModel, RowReader, RowWriter } from './fast-path.js';
import { isDescribed, type DescribedHandler, type RecordClass, type RecordHandler } from './handler.js';
import type { ClassHandler } from './registry.js';

/**
 * The version of the agreement between generated `read` and `write` functions and the engine. Raise it, here and
 * in the generator, with any change to `RowReader` or `RowWriter`. The rest of `GeneratedRecord` may only grow.
 */
export const ABI = 1;

/** A record while it is being filled: its readonly members can be assigned. */
export type Assignable<T> = { -readonly [Key in keyof T]: T[Key] | undefined };

/** A member as the generator saw it. */
export interface GeneratedMember extends MemberPresence {
  readonly key: string;
  /** What the naming convention makes of the key. */
  readonly name?: string;
  /** The arguments of `@FieldName`. */
  readonly names?: readonly string[];
  /** The argument of `@FieldOrder`. */
  readonly order?: number;
  /** The argument of `@FieldPrefix`. */
  readonly prefix?: string;
  /** The converter that follows from the type. Absent where `@Converter` gives it. */
  readonly converter?: ConverterSource<unknown>;
  /** Set for a `string` that has a `@Converter`. */
  readonly isString?: boolean;
  /** The handler of a nested record. */
  readonly record?: RecordHandler<unknown>;
  readonly extra?: boolean;
  readonly writeOnly?: boolean;
}

/** The converters of `@TabularRecord({ converters })`, as instances. */
export type TypeConverters = { readonly [Type in keyof DefaultConverters]?: TabularConverter<unknown> };

/** Compares a class with what was generated from it, and gives the key of a member that has changed. */
export type ClassCheck = (
  type: new () => object,
  members: readonly GeneratedMember[],
  parameters: readonly (string | undefined)[],
) => string | undefined;

/** What a generated module says about a class. Functions defer all that an import cycle could leave undefined. */
export interface GeneratedRecord<T> {
  readonly abi: number;
  readonly name: string;
  readonly type: () => RecordClass<T>;
  /** The `naming` option. */
  readonly naming?: string | undefined;
  /** Whether the class has the `converters` option. */
  readonly converters?: boolean;
  /** In column order. */
  readonly members: (defaults: TypeConverters) => readonly GeneratedMember[];
  /** The members that have `@Ignore`. */
  readonly ignored?: readonly string[];
  /** The members that the constructor takes. */
  readonly parameters?: readonly (string | undefined)[];
  /** The members whose decorators are on constructor parameters, those of base classes first. */
  readonly decoratedParameters?: readonly string[];
  /** A function that `read` calls in place of the class's constructor. It is given the class's prototype. */
  readonly standIn?: { prototype: unknown };
  /** Finds the decorators, where the prototype chain does not lead to all. */
  readonly metadata?: typeof readMetadata;
  readonly checks?: () => readonly ClassCheck[];
  /** What to do about a stale handler, beside generating again. */
  readonly remedy?: string;
  readonly read?: (row: RowReader) => T;
  readonly write?: (row: RowWriter, record: T) => void;
}

/** Makes the handler of a generated module. It looks at the class when it is first used. */
export function generatedHandler<T>(record: GeneratedRecord<T>): RecordHandler<T> {
  let model: RecordModel<T> | undefined;
  const handler: DescribedHandler<T> & ClassHandler<T> = {
    name: record.name,
    type: record.type,
    model: () => (model ??= load(record)),
  };
  return handler;
}

function load<T>(record: GeneratedRecord<T>): RecordModel<T> {
  const type = record.type() as unknown as new (...values: unknown[]) => T & object;
  const parameterKeys = [...(record.decoratedParameters ?? [])];
  const metadata = (record.metadata ?? readMetadata)(type, () => parameterKeys.shift());
  const { naming, converters, ...options } = metadata.options ?? {};
  const stale = (what: string): never => {
    throw new TabularError(
      'STALE_HANDLER',
      `the handler of ${record.name} is out of date: ${what} has changed. Run "npx tabulon generate"` +
        (record.remedy ? `. ${record.remedy}` : ''),
    );
  };

  if (naming !== record.naming || !converters !== !record.converters) stale('@TabularRecord');
  const defaults = Object.entries(converters ?? {}).map(([key, source]) => [
    key,
    source && instantiate(source, `${record.name}: converters.${key}`),
  ]);
  const members = record.members(Object.fromEntries(defaults));
  const changed = findChange(record, members, metadata) ?? (record.standIn && findState(new type(), members));
  if (changed !== undefined) stale(`"${changed}"`);
  if (record.standIn && takesParameters(type)) stale('its constructor');
  const { parameters = [] } = record;
  for (const check of record.checks?.() ?? []) {
    const key = check(type, members, parameters);
    if (key !== undefined) stale(`"${key}"`);
  }

  const description = {
    name: record.name,
    members: members.map((member) => describeMember(record.name, member, metadata.members.get(member.key))),
    parameters,
    construct: (values: readonly unknown[]) => new type(...values),
    ...(Object.keys(options).length > 0 && { options }),
  };
  const { abi, read, write, standIn } = record;
  if (abi !== ABI || !read || !write) return { description };
  if (!standIn) return { description, read, write };
  standIn.prototype = type.prototype;
  return { description, read, write, specimen: new (standIn as unknown as new () => unknown)() };
}

/** A static member may have taken the place of `length`, which the engine makes read-only. */
function takesParameters(type: object): boolean {
  const { value, writable } = Object.getOwnPropertyDescriptor(type, 'length') ?? {};
  return !writable && value > 0;
}

/** Gives the key of a member whose decorators are not those that the generator saw. */
function findChange<T>(
  { ignored = [] }: GeneratedRecord<T>,
  members: readonly GeneratedMember[],
  metadata: RecordMetadata,
): string | undefined {
  const summary = ({ order, names, prefix, extra }: GeneratedMember | MemberMetadata): string =>
    JSON.stringify([order, names, prefix, extra]);
  for (const member of members) {
    const now = metadata.members.get(member.key) ?? {};
    const fits = member.record || member.extra ? !now.converter : member.converter || 'converter' in now;
    if (now.ignore || !fits || summary(now) !== summary(member)) return member.key;
  }
  for (const [key, { ignore }] of metadata.members) {
    if (!ignore && !members.some((member) => member.key === key)) return key;
  }
  return ignored.find((key) => !metadata.members.get(key)?.ignore);
}

/** Gives the key of a field or an initializer that the constructor has gained, and that a stand-in would skip. */
function findState(blank: object, members: readonly GeneratedMember[]): string | undefined {
  return Object.entries(blank).find(
    ([key, value]) => value !== undefined || !members.some((member) => member.key === key),
  )?.[0];
}

export function describeMember(
  owner: string,
  member: GeneratedMember,
  now: MemberMetadata = {},
): MemberDescription {
  const {
    name = member.key,
    names = [name],
    prefix = `${names[0]}.`,
    record,
    converter,
    extra,
    ...rest
  } = member;
  if (extra) return { kind: 'extra', key: member.key };
  if (record) return { kind: 'nested', ...rest, prefix, record: nestable(record, `${owner}.${member.key}`) };
  const source = 'converter' in now ? now.converter : converter;
  return { kind: 'column', ...rest, names, converter: instantiate(source, `${owner}.${member.key}`) };
}

/** Gives the description of a record that is to be a member of another. `subject` names that member. */
export function nestable(handler: RecordHandler<unknown>, subject: string): RecordDescription<unknown> {
  if ('refine' in handler) {
    throw new TabularError(
      'INVALID_MODEL',
      `${subject} nests a record with a schema. Put the schema on the outermost record`,
    );
  }
  const description = isDescribed(handler) && handler.model().description;
  if (description && description.members.at(-1)?.kind !== 'extra') return description;
  const reason = description
    ? 'nests a record that collects the unknown columns'
    : 'cannot nest a handler that does not describe its columns';
  throw new TabularError('INVALID_MODEL', `${subject} ${reason}`);
}

/** Gives the converter that `source` is or makes. `subject` says whose it is. */
export function instantiate(
  source: ConverterSource<unknown> | undefined,
  subject: string,
): TabularConverter<unknown> {
  const converter = typeof source === 'function' && !('parse' in source) ? new source() : source;
  const { parse, format } = (converter ?? {}) as Partial<TabularConverter<unknown>>;
  if (typeof parse === 'function' && typeof format === 'function')
    return converter as TabularConverter<unknown>;
  throw new TabularError('INVALID_MODEL', `${subject} needs a converter, with the methods parse and format`);
}
