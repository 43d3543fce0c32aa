// The generator recognises these decorators by their names, and by their being exported from one module.
import type { ConverterDecorator, MemberDecorator, RecordDecorator } from './decorator-types.js';
import { ownMetadata, type MemberMetadata } from './metadata.js';
import { classDecorator, isDescribed, memberDecorator } from './protocols.js';
import type { ConverterSource, RecordOptions } from './record-options.js';

type Place = ClassMemberDecoratorContext | string | symbol | undefined;

function stating(facts: MemberMetadata): MemberDecorator {
  return memberDecorator((owner, member) => {
    const { members, parameters } = ownMetadata(owner);
    if (typeof member === 'number') parameters[member] = { ...parameters[member], ...facts };
    else members.set(member, { ...members.get(member), ...facts });
  });
}

/** Serves a decorator that may be written with or without parentheses. */
function flag(facts: MemberMetadata, values: unknown[]): MemberDecorator | void {
  const decorator = stating(facts);
  return values.length ? decorator(...(values as Parameters<MemberDecorator>)) : decorator;
}

/**
 * Marks a class as a record, for which `tabulon generate` writes a handler. Each public instance field and
 * parameter property is a column.
 *
 * @example
 * ```ts
 * @TabularRecord({ delimiter: ';', naming: 'snake_case' })
 * export class Book {
 *   title!: string;
 *   pageCount!: number | null;
 * }
 * ```
 */
export function TabularRecord(options?: RecordOptions): RecordDecorator;
/** Marks a class as a record, without options. */
export function TabularRecord(target: { prototype: object }, context?: ClassDecoratorContext): void;
export function TabularRecord(first?: object, context?: unknown): unknown {
  const isApplied = typeof first === 'function' || isDescribed(first) || context !== undefined;
  const { members = {}, ...options } = (isApplied ? {} : (first ?? {})) as RecordOptions;
  const decorator = classDecorator((type) => {
    ownMetadata(type).options = options;
    for (const [key, decorators] of Object.entries(members)) {
      for (const decorate of [decorators].flat()) (decorate as MemberDecorator)(type.prototype, key);
    }
  });
  return isApplied ? decorator(first, context) : decorator;
}

/**
 * Gives a member its place among the columns, from 0. Once one member has it, each needs it or `@Ignore()`.
 * A place that no member takes is passed over when reading by order, and is written empty.
 */
export function FieldOrder(order: number): MemberDecorator {
  return stating({ order });
}

/** Names a member's column. `name` is written; `name` and each alias are read. */
export function FieldName(name: string, ...aliases: string[]): MemberDecorator {
  return stating({ names: [name, ...aliases] });
}

/**
 * Sets the text before each column name of a nested record, separator included: `'home_'`, or `''` for none.
 * Default: the member's name and a dot.
 */
export function FieldPrefix(prefix: string): MemberDecorator {
  return stating({ prefix });
}

/** Reads and writes a member through a converter, or through an instance of a converter class. */
export function Converter<T>(converter: ConverterSource<T>): ConverterDecorator<T> {
  return stating({ converter }) as ConverterDecorator<T>;
}

/** Marks the member, a `Record<string, string>`, that collects the columns which no other member takes. */
export function ExtraFields(): MemberDecorator;
/** The same, without parentheses. */
export function ExtraFields(target: unknown, context: Place, detail?: number | PropertyDescriptor): void;
export function ExtraFields(...values: unknown[]): MemberDecorator | void {
  return flag({ extra: true }, values);
}

/** Leaves a member out: it is neither read nor written. */
export function Ignore(): MemberDecorator;
/** The same, without parentheses. */
export function Ignore(target: unknown, context: Place, detail?: number | PropertyDescriptor): void;
export function Ignore(...values: unknown[]): MemberDecorator | void {
  return flag({ ignore: true }, values);
}
