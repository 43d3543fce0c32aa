import type { TabularConverter } from './converter.js';
import type { MemberDecorator } from './decorator-types.js';
import type { FormatOptions } from './format-options.js';
import type { NamingConvention } from './naming.js';

/** A converter, or a class whose constructor makes one without arguments. */
export type ConverterSource<T> = TabularConverter<T> | (new () => TabularConverter<T>);

/** The converter for each member of a type that has no `@Converter`, and for the items of such an array. */
export interface DefaultConverters {
  /** Default: `converters.string`. */
  readonly string?: ConverterSource<string>;
  /** Default: `converters.float64`. */
  readonly number?: ConverterSource<number>;
  /** Default: `converters.boolean`. */
  readonly boolean?: ConverterSource<boolean>;
  /** Default: `converters.bigint`. */
  readonly bigint?: ConverterSource<bigint>;
  /** Default: `converters.date`. */
  readonly Date?: ConverterSource<Date>;
}

type AnyMemberDecorator = MemberDecorator | ((target: never, key: never) => void);

/** What `@TabularRecord` takes. Format options are defaults for each call. A subclass inherits all of it. */
export interface RecordOptions extends FormatOptions {
  /** How the columns without `@FieldName` are spelled. Default: as their members are. */
  readonly naming?: NamingConvention;
  /** Converters by the type of a member. */
  readonly converters?: DefaultConverters;
  /**
   * Decorators by the name of a member, for one that cannot carry them: a parameter property under standard
   * decorators, or an inherited member.
   *
   * @example
   * `{ members: { id: FieldName('Order no'), placed: [FieldName('Date'), Converter(UnixSeconds)] } }`
   */
  readonly members?: Readonly<Record<string, AnyMemberDecorator | readonly AnyMemberDecorator[]>>;
}
