import { readMetadata, type MemberMetadata, type RecordMetadata } from '@tabulon/decorators';
import { generatedHandler, type GeneratedMember, type GeneratedRecord } from './generated-handler.js';
import type { RecordHandler } from './handler.js';

/** A class whose members another has without extending it, as `User` is to `PickType(User, ['id'])`. */
export interface GeneratedLender {
  readonly type: object;
  /** The members that it lends. */
  readonly keys: readonly string[];
  readonly decoratedParameters?: readonly string[];
}

/** What a generated module says about a class that gets members from a mapped type or a mixin. */
export interface GeneratedMappedRecord<T> extends GeneratedRecord<T> {
  /** Each overrides those before it. */
  readonly lenders: () => readonly GeneratedLender[];
  /** The members whose initializers stand in a class that this one may not run. */
  readonly lentInitializers?: readonly string[];
}

/** Makes the handler of a class whose prototype chain does not lead to all of its decorators and initializers. */
export function mappedHandler<T>(record: GeneratedMappedRecord<T>): RecordHandler<T> {
  return generatedHandler({
    ...record,
    metadata: (type, parameterKey) => withLent(record, readMetadata(type, parameterKey)),
    members: (defaults) => withTrueInitializers(record, record.members(defaults)),
  });
}

function withLent<T>(record: GeneratedMappedRecord<T>, own: RecordMetadata): RecordMetadata {
  let options: RecordMetadata['options'];
  const members = new Map<string, MemberMetadata>();
  const merge = (next: RecordMetadata, takes: (key: string) => boolean): void => {
    const converters = options?.converters && { ...options.converters, ...next.options?.converters };
    options = { ...options, ...next.options, ...(converters && { converters }) };
    for (const [key, member] of next.members) {
      if (takes(key)) members.set(key, { ...members.get(key), ...member });
    }
  };

  const lendersKeys = new Set<string>();
  for (const { type, keys, decoratedParameters = [] } of record.lenders()) {
    const parameterKeys = [...decoratedParameters];
    const lent = readMetadata(type, () => parameterKeys.shift());
    merge(lent, (key) => keys.includes(key));
    for (const key of lent.members.keys()) lendersKeys.add(key);
  }
  // A mapper may extend its argument, and leave members out in its type alone.
  const kept = new Set([...record.members({}).map(({ key }) => key), ...(record.ignored ?? [])]);
  merge(own, (key) => kept.has(key) || !lendersKeys.has(key));
  return { options, members };
}

/** Some mappers copy initial values and some do not. Trusting one that is not there would let an empty cell pass. */
function withTrueInitializers<T>(
  { type, lentInitializers = [] }: GeneratedMappedRecord<T>,
  members: readonly GeneratedMember[],
): readonly GeneratedMember[] {
  if (lentInitializers.length === 0) return members;
  const blank = blankOf(type());
  return members.map((member) => {
    if (!lentInitializers.includes(member.key) || blank[member.key] !== undefined) return member;
    const bare = { ...member };
    delete bare.initializer;
    return bare;
  });
}

/** An instance of the nearest class in the chain that can be made without arguments. */
function blankOf(type: object | null): Record<string, unknown> {
  if (typeof type !== 'function') return {};
  try {
    return Reflect.construct(type, []);
  } catch {
    return blankOf(Object.getPrototypeOf(type));
  }
}
