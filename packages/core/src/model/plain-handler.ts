import type { FormatOptions } from '@tabulon/decorators';
import type { RecordModel } from './fast-path.js';
import { ABI, describeMember, type GeneratedRecord } from './generated-handler.js';
import type { DescribedHandler, RecordHandler } from './handler.js';

/** What a generated module says about an interface or a type alias, of which nothing is left at run time. */
export interface GeneratedPlainRecord<T> extends Pick<
  GeneratedRecord<T>,
  'abi' | 'name' | 'members' | 'read' | 'write'
> {
  /** The format options of its tag. */
  readonly options?: FormatOptions;
}

/** Makes the handler of a generated module for plain objects. */
export function plainHandler<T>(record: GeneratedPlainRecord<T>): RecordHandler<T> {
  let model: RecordModel<T> | undefined;
  const handler: DescribedHandler<T> = { name: record.name, model: () => (model ??= load(record)) };
  return handler;
}

function load<T>({ abi, name, members, options, read, write }: GeneratedPlainRecord<T>): RecordModel<T> {
  const description = {
    name,
    members: members({}).map((member) => describeMember(name, member)),
    parameters: [],
    construct: () => ({}) as T,
    ...(options && { options }),
  };
  return abi === ABI && read && write ? { description, read, write } : { description };
}
