import {
  applyNaming,
  designType,
  readMetadata,
  type RecordMetadata,
  type TabularConverter,
} from '@tabulon/decorators';
import { base64, bigint, boolean, date, float64, string, url } from '../converters/index.js';
import { TabularError } from '../errors/tabular-error.js';
import { inColumnOrder } from './column-order.js';
import { ABI, generatedHandler, type GeneratedMember, type TypeConverters } from './generated-handler.js';
import type { DescribedHandler, RecordClass, RecordHandler } from './handler.js';
import { TabularRegistry } from './registry.js';

/** What the compiler erases, and {@link reflectHandler} therefore has to be told. */
export interface ReflectOptions<T> {
  /** The members whose type includes `null`. */
  readonly nullable?: readonly (keyof T & string)[];
  /** The members that are optional. */
  readonly optional?: readonly (keyof T & string)[];
  /** The members that the constructor takes, in order; `undefined` leaves a parameter out. */
  readonly parameters?: readonly ((keyof T & string) | undefined)[];
  /** The class or the handler of each nested record. */
  readonly nested?: {
    readonly [Key in keyof T]?: RecordClass<NonNullable<T[Key]>> | RecordHandler<NonNullable<T[Key]>>;
  };
}

type Options = ReflectOptions<Record<string, unknown>>;
type Constructor = (new () => Record<string, unknown>) & { readonly prototype: object };

/** A class being reflected on. */
interface Subject {
  readonly type: Constructor;
  readonly options: Options;
  readonly metadata: RecordMetadata;
  /** An instance made without arguments, which shows the fields and their initializers. */
  readonly blank: Record<string, unknown>;
  /** The classes that it is nested in, and itself. */
  readonly chain: readonly object[];
}

/**
 * Builds the handler of a class from its decorators at run time, without the generator. A member's type comes
 * from `@Converter`, from `emitDecoratorMetadata` or from its initializer; a member with none of these is refused.
 * It calls the constructor once, without arguments, to see the fields.
 *
 * @example
 * ```ts
 * TabularRegistry.register(Book, reflectHandler(Book, { nullable: ['published'] }));
 * ```
 */
export function reflectHandler<T>(type: RecordClass<T>, options: ReflectOptions<T> = {}): RecordHandler<T> {
  if (typeof type !== 'function') refuse('reflectHandler takes a class');
  return reflect(type as unknown as Constructor, options as Options, []) as RecordHandler<T>;
}

function refuse(reason: string, cause?: unknown): never {
  throw new TabularError('INVALID_MODEL', reason, { cause });
}

function reflect(type: Constructor, options: Options, outer: readonly object[]): RecordHandler<unknown> {
  const { parameters = [] } = options;
  if (outer.includes(type))
    refuse(`${type.name} contains itself. Mark the member that nests it with @Ignore()`);
  if (type.length > 0 && !options.parameters) {
    refuse(`the constructor of ${type.name} takes parameters. Name their members in the "parameters" option`);
  }

  const decoratedParameters: string[] = [];
  const metadata = readMetadata(type, (index) => {
    decoratedParameters.push(parameters[index] ?? `parameter ${index + 1}`);
    return decoratedParameters.at(-1);
  });
  const subject = { type, options, metadata, blank: makeBlank(type, options), chain: [...outer, type] };
  const describeAll = (defaults: TypeConverters): GeneratedMember[] =>
    inColumnOrder(
      type.name,
      memberKeys(subject).map((key) => describeMember(subject, key, defaults)),
    );
  const handler = generatedHandler({
    abi: ABI,
    name: type.name,
    type: () => type,
    naming: metadata.options?.naming,
    converters: Boolean(metadata.options?.converters),
    members: describeAll,
    parameters,
    decoratedParameters,
  });
  (handler as DescribedHandler<unknown>).model();
  return handler;
}

function makeBlank(type: Constructor, { parameters }: Options): Record<string, unknown> {
  try {
    return new type();
  } catch (cause) {
    // A constructor that takes members may well check them.
    return parameters?.length
      ? {}
      : refuse(`the constructor of ${type.name} throws without arguments`, cause);
  }
}

/** Lists the members in declaration order, as far as that can be seen, with accessors last. */
function memberKeys({ type, options, metadata, blank }: Subject): string[] {
  const fields = Object.keys(blank);
  const decorated = [...metadata.members.keys()];
  const parameters = options.parameters?.filter((key) => key !== undefined) ?? [];
  // Some compiler settings leave a field without an initializer out of a new instance.
  const complete = decorated.every((key) => key in blank || key in type.prototype);
  const keys = new Set([...(complete ? fields : []), ...parameters, ...decorated, ...fields]);
  return [...keys].filter((key) => !metadata.members.get(key)?.ignore);
}

function describeMember(subject: Subject, key: string, defaults: TypeConverters): GeneratedMember {
  const { type, options, metadata, blank } = subject;
  const label = `${type.name}.${key}`;
  const accessor = findAccessor(type.prototype, key);
  if (/^(#|static |parameter \d|Symbol\(|__proto__$)/.test(key) || (accessor && !accessor.get)) {
    refuse(`${type.name} has a decorator on "${key}", which is not a public field or getter`);
  }

  const { converter: source, ...decorators } = metadata.members.get(key) ?? {};
  delete decorators.ignore;
  if (decorators.extra) return { key, ...decorators };

  const parameter = options.parameters?.indexOf(key) ?? -1;
  const writeOnly = accessor !== undefined && !accessor.set && parameter < 0;
  const initial = writeOnly ? undefined : initialValue(blank, key);
  const member: GeneratedMember = {
    key,
    name: applyNaming(key, metadata.options?.naming),
    ...decorators,
    nullable: initial === null || Boolean(options.nullable?.includes(key)),
    optional: Boolean(options.optional?.includes(key)),
    ...(initial !== undefined && { initializer: initial === null ? 'empty' : 'value' }),
    ...(writeOnly && { writeOnly }),
  };
  if (source) return member;

  const declared = designType(type, key) ?? (parameter < 0 ? undefined : designType(type, parameter));
  const known = options.nested?.[key] ?? declared ?? initial?.constructor;
  const record = nestedHandler(subject, known, options.nested?.[key] !== undefined);
  if (record) return { ...member, record };
  const converter = typeof known === 'function' ? converterFor(known.name, defaults) : undefined;
  if (converter) return { ...member, converter };
  return refuse(
    `the type of ${label} cannot be known at run time. Give it @Converter or @Ignore(), or use "npx tabulon generate"`,
  );
}

function findAccessor(prototype: object | null, key: string): PropertyDescriptor | undefined {
  if (!prototype || !Object.getPrototypeOf(prototype)) return undefined;
  return (
    Object.getOwnPropertyDescriptor(prototype, key) ?? findAccessor(Object.getPrototypeOf(prototype), key)
  );
}

function initialValue(blank: Record<string, unknown>, key: string): unknown {
  try {
    return blank[key];
  } catch {
    return undefined; // A getter that needs the other members.
  }
}

function nestedHandler(
  { chain }: Subject,
  known: unknown,
  stated: boolean,
): RecordHandler<unknown> | undefined {
  if (typeof known !== 'function') return stated ? (known as RecordHandler<unknown>) : undefined;
  if (!stated && !readMetadata(known, () => undefined).options) return undefined;
  return TabularRegistry.get(known as Constructor) ?? reflect(known as Constructor, {}, chain);
}

/** Goes by the constructor's name, as a test runner's realm has built-in classes of its own. */
function converterFor(typeName: string, defaults: TypeConverters): TabularConverter<unknown> | undefined {
  return new Map<string, TabularConverter<unknown>>([
    ['String', defaults.string ?? string],
    ['Number', defaults.number ?? float64],
    ['Boolean', defaults.boolean ?? boolean],
    ['BigInt', defaults.bigint ?? bigint],
    ['Date', defaults.Date ?? date],
    ['URL', url],
    ['Uint8Array', base64],
  ]).get(typeName);
}
