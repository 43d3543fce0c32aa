// The generator recognises these decorators by their names, and by their being exported from one module.
import type { ConverterDecorator, MemberDecorator, RecordDecorator } from './decorator-types.js';
import { ownMetadata, type MemberMetadata } from './metadata.js';
import type { ConverterSource, RecordOptions } from './record-options.js';

type Place = ClassMemberDecoratorContext | string | symbol | undefined;

function memberDecorator(facts: MemberMetadata): MemberDecorator {
  return (target: unknown, place: Place, detail?: unknown): void => {
    const standard = typeof place === 'object';
    const onClass = typeof target === 'function';
    const owner = standard
      ? (place as { metadata?: object }).metadata
      : onClass
        ? target
        : target?.constructor;
    if (!owner) throw new TypeError('Tabulon needs TypeScript 5.2 or later for standard decorators');

    const { members, parameters } = ownMetadata(owner);
    if (place === undefined) {
      parameters[detail as number] = { ...parameters[detail as number], ...facts };
    } else {
      const key =
        ((standard ? place.static : onClass) ? 'static ' : '') + String(standard ? place.name : place);
      members.set(key, { ...members.get(key), ...facts });
    }
  };
}

/** Serves a decorator that may be written with or without parentheses. */
function flag(facts: MemberMetadata, values: unknown[]): MemberDecorator | void {
  const decorator = memberDecorator(facts);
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
export function TabularRecord(first: object = {}): RecordDecorator | void {
  if (typeof first === 'function') return TabularRecord()(first);
  const { members = {}, ...options } = first as RecordOptions;
  return (target) => {
    ownMetadata(target).options = options;
    for (const [key, decorators] of Object.entries(members)) {
      for (const decorate of [decorators].flat()) {
        (decorate as MemberDecorator)((target as { prototype: object }).prototype, key);
      }
    }
  };
}

/**
 * Gives a member its place among the columns, from 0. Once one member has it, each needs it or `@Ignore()`.
 * A place that no member takes is passed over when reading by order, and is written empty.
 */
export function FieldOrder(order: number): MemberDecorator {
  return memberDecorator({ order });
}

/** Names a member's column. `name` is written; `name` and each alias are read. */
export function FieldName(name: string, ...aliases: string[]): MemberDecorator {
  return memberDecorator({ names: [name, ...aliases] });
}

/**
 * Sets the text before each column name of a nested record, separator included: `'home_'`, or `''` for none.
 * Default: the member's name and a dot.
 */
export function FieldPrefix(prefix: string): MemberDecorator {
  return memberDecorator({ prefix });
}

/** Reads and writes a member through a converter, or through an instance of a converter class. */
export function Converter<T>(converter: ConverterSource<T>): ConverterDecorator<T> {
  return memberDecorator({ converter }) as ConverterDecorator<T>;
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
