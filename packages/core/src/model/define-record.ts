import {
  applyNaming,
  isNamingConvention,
  type ConverterSource,
  type FormatOptions,
  type NamingConvention,
} from '@tabulon/decorators';
import { TabularError } from '../errors/tabular-error.js';
import { inColumnOrder } from './column-order.js';
import type { MemberDescription, MemberPresence } from './description.js';
import type { RecordModel } from './fast-path.js';
import { instantiate, nestable } from './generated-handler.js';
import {
  isDescribed,
  type DescribedHandler,
  type ModelHandler,
  type RecordHandler,
  type RecordType,
} from './handler.js';
import { resolveHandler } from './registry.js';

interface CommonDefinition<T> {
  /** The name of the column. Default: the member's key, in the record's naming convention. */
  readonly name?: string;
  /** The member's place, from 0, as with `@FieldOrder`. Default: the order of the keys, unless one is like `2024`. */
  readonly order?: number;
  /** An empty cell gives `null`. Default: `false`. */
  readonly nullable?: boolean;
  /** An empty cell gives `undefined`, and the column may be missing. Default: `false`. */
  readonly optional?: boolean;
  /** The value of an empty cell or a missing column, or a function that makes one for each record. */
  readonly default?: T | null | (() => T | null);
}

interface ColumnDefinition<T> extends CommonDefinition<T> {
  readonly converter: ConverterSource<T>;
  /** Other names that are read. */
  readonly aliases?: readonly string[];
}

interface NestedDefinition<T> extends CommonDefinition<T> {
  readonly record: RecordType<T>;
  /** The text before each of its column names. Default: the member's name and a dot. */
  readonly prefix?: string;
}

/**
 * One member in {@link defineRecord}: a converter, another record, either of them with options, or
 * `{ extra: true }` for the member that collects the unknown columns.
 */
export type MemberDefinition<T = unknown> =
  ConverterSource<T> | RecordType<T> | ColumnDefinition<T> | NestedDefinition<T> | { readonly extra: true };

/** What {@link defineRecord} takes beside the members. Format options are defaults for each call. */
export interface DefineRecordOptions extends FormatOptions {
  /** What messages call the record. Default: `'record'`. */
  readonly name?: string;
  /** How the columns without a `name` are spelled. Default: as their keys are. */
  readonly naming?: NamingConvention;
}

/** The type of the records that a handler or a class stands for: `type Book = RecordOf<typeof Book>`. */
export type RecordOf<Type> = Type extends abstract new (...values: never[]) => infer T
  ? T
  : Type extends RecordHandler<infer T>
    ? T
    : never;

type Converted<Source> = (Source extends new () => infer Made ? Made : Source) extends {
  parse(text: string): infer T;
  format: unknown;
}
  ? T
  : RecordOf<Source>;

type Stated<Member> = Member extends { extra: true }
  ? Record<string, string>
  : Member extends { converter: infer Source } | { record: infer Source }
    ? Converted<Source>
    : Converted<Member>;

type Value<Member> = Stated<Member> | (Member extends { nullable: true } | { default: null } ? null : never);

type OptionalKey<Members> = {
  [Key in keyof Members]: Members[Key] extends { optional: true } ? Key : never;
}[keyof Members];

type Flatten<T> = { [Key in keyof T]: T[Key] } & {};

type Defined<Members> = Flatten<
  { -readonly [Key in keyof Members as Exclude<Key, OptionalKey<Members>>]: Value<Members[Key]> } & {
    -readonly [Key in keyof Members as Extract<Key, OptionalKey<Members>>]?: Value<Members[Key]> | undefined;
  }
>;

/** Holds each `default` to the type of its member. */
type CheckedDefaults<Members> = {
  [Key in keyof Members]: Members[Key] extends { default: unknown }
    ? { default: Readonly<Value<Members[Key]>> | (() => Readonly<Value<Members[Key]>>) }
    : unknown;
};

type CommonKey = 'name' | 'order' | 'nullable' | 'optional' | 'default';

/** Spelt out, since a user's declarations could not name the interfaces that have these keys. */
type KnownKey<Member> = Member extends { extra: true }
  ? 'extra'
  : Member extends { record: unknown }
    ? CommonKey | 'record' | 'prefix'
    : Member extends { converter: unknown }
      ? CommonKey | 'converter' | 'aliases'
      : CommonKey | 'converter' | 'aliases' | 'record' | 'prefix' | 'extra';

/** Refuses what `describeMember` is sure to: a key that an object literal must have, and that means nothing. */
type CheckedKeys<Member> = Member extends { parse: unknown } | { model: unknown }
  ? unknown
  : Member extends Record<string, unknown> & { '~record'?: never }
    ? {
        [
          Key in keyof Member as Key extends KnownKey<Member> | symbol
            ? never
            : Record<never, never> extends Pick<Member, Key>
              ? never
              : Key
        ]: { 'unknown option': Key };
      }
    : unknown;

type CheckedMembers<Members> = { [Key in keyof Members]: CheckedKeys<Members[Key]> };

type Definition = Partial<ColumnDefinition<unknown> & NestedDefinition<unknown> & { extra: true }>;

const COMMON_KEYS = ['name', 'order', 'nullable', 'optional', 'default'];

/**
 * Describes a record in plain code, without decorators or the generator. Its records are plain objects, and
 * their type is inferred.
 *
 * @example
 * ```ts
 * const Book = defineRecord({
 *   title: converters.string,
 *   pages: { converter: converters.int32, name: 'Page count', nullable: true },
 * });
 * const books = parse(Book, text); // { title: string; pages: number | null }[]
 * ```
 */
export function defineRecord<const Members extends Readonly<Record<string, MemberDefinition>>>(
  members: Members & CheckedDefaults<Members> & CheckedMembers<Members>,
  options: DefineRecordOptions = {},
): ModelHandler<Defined<Members>> {
  const { name = 'record', naming, ...format } = options;
  if (naming !== undefined && !isNamingConvention(naming)) {
    throw new TabularError('INVALID_MODEL', `${name} has the unknown naming convention "${naming}"`);
  }
  const keys = Object.keys(members);
  const definitions = keys.map((key) => expand(members[key]));
  const described = keys.map((key, index) =>
    describeMember(`${name}.${key}`, key, definitions[index], naming),
  );
  const blank = Object.fromEntries(keys.map((key) => [key, undefined]));
  const defaults = [...definitions.entries()].filter(([, definition]) => definition.default !== undefined);
  const misplaced = definitions.some(({ order }) => order !== undefined) ? undefined : movedKey(keys);

  const model: RecordModel<Defined<Members>> = {
    description: {
      name,
      members: inColumnOrder(name, described),
      parameters: [],
      construct() {
        const record: Record<string, unknown> = { ...blank };
        for (const [index, definition] of defaults) record[keys[index]] = evaluate(definition.default);
        return record as Defined<Members>;
      },
      ...(misplaced !== undefined && { misplaced }),
      ...(Object.keys(format).length > 0 && { options: format }),
    },
  };
  const handler: DescribedHandler<Defined<Members>> = { name, model: () => model };
  return handler;
}

/** JavaScript lists keys such as `2024` first, in rising order. Keys that just number the members are in their places. */
function movedKey(keys: readonly string[]): string | undefined {
  const [first] = keys;
  const isNumbering = +first < 2 && keys.every((key, index) => key === String(+first + index));
  return keys.length > 1 && /^(?:0|[1-9]\d{0,9})$/.test(first) && !isNumbering ? first : undefined;
}

function evaluate(fallback: unknown): unknown {
  return typeof fallback === 'function' ? fallback() : fallback;
}

/** Spells out a member that is given as a bare converter or record. */
function expand(member: unknown): Definition {
  const object = Object(member);
  if ('parse' in object || (typeof member === 'function' && 'parse' in Object(member.prototype))) {
    return { converter: object };
  }
  return typeof member === 'function' || isDescribed(object) ? { record: object } : object;
}

function describeMember(
  subject: string,
  key: string,
  definition: Definition,
  naming: NamingConvention | undefined,
): MemberDescription {
  const refuse = (reason: string): never => {
    throw new TabularError('INVALID_MODEL', `${subject} ${reason}`);
  };
  if (key === '__proto__') refuse('cannot be a member. Use another key, and give the column this name');

  const { extra, record, name = applyNaming(key, naming), order } = definition;
  const known = extra
    ? ['extra']
    : [...COMMON_KEYS, ...(record ? ['record', 'prefix'] : ['converter', 'aliases'])];
  const unknown = Object.keys(definition).find((option) => !known.includes(option));
  if (unknown !== undefined) refuse(`has the unknown option "${unknown}". It takes ${known.join(', ')}`);
  if (extra) return { kind: 'extra', key };

  const common = { key, ...presence(definition), ...(order !== undefined && { order }) };
  if (!record) {
    const converter = instantiate(definition.converter, subject);
    return { kind: 'column', ...common, names: [name, ...(definition.aliases ?? [])], converter };
  }
  return {
    kind: 'nested',
    ...common,
    prefix: definition.prefix ?? `${name}.`,
    record: nestable(resolveHandler(record), subject),
  };
}

function presence({ nullable = false, optional = false, default: fallback }: Definition): MemberPresence {
  if (fallback === undefined) return { nullable, optional };
  if (fallback === null) return { nullable: true, optional, initializer: 'empty' };
  return { nullable, optional, initializer: 'value' };
}
