import type { ConverterModel, MemberModel, RecordModel } from '../model/record-model.js';
import type { ModuleBuilder } from './module-builder.js';
import { upperFirst } from './scope.js';
import { indent, literal, objectKey, wrap } from './source-text.js';

/** Emits a statement that stops compiling when the record's members or their types change. */
export function emitTypeCheck(module: ModuleBuilder, record: RecordModel): string {
  const type = module.classOf(record, true);
  const { others } = record.footprint;
  const entries = [
    ...record.members.map((member) => `${objectKey(member.key)}: ${seenType(module, member)};`),
    ...(others ?? []).map((key) => `${objectKey(key)}: unknown;`),
  ];
  const lines = [`// An error here means that ${type} has changed. Run "npx tabulon generate".`];
  let fields = '';
  if (!others) {
    fields = ', {}';
  } else if (record.form !== 'object') {
    // Only a spread tells fields from methods and getters, which may come and go.
    const spread = module.declare(`fieldsOf${upperFirst(record.name)}`);
    lines.push(`const ${spread} = (record: ${type}) => ({ ...record });`);
    fields = `, ReturnType<typeof ${spread}>`;
  }
  const check = module.runtime('Unchanged', true);
  return [...lines, `true satisfies ${check}<${type}, {`, ...indent(entries), `}${fields}>;`].join('\n');
}

/** The calls that compare a class with what was generated from it, in ways that types cannot. */
export function runTimeChecks(module: ModuleBuilder, record: RecordModel): string[] {
  const { stores, spareFields, sequences } = record.footprint;
  const call = (name: string, keys: readonly (string | undefined)[]): string =>
    wrap(`${module.runtime(name)}([`, keys.map(literal), '])');
  const checks = stores ? [call('sameParameters', stores)] : [];
  if (record.loans) return checks;
  // The runtime looks at the fields of any class that has a stand-in.
  if (spareFields !== undefined && record.form === 'constructor') {
    checks.push(`${module.runtime('sameFields')}(${spareFields})`);
  }
  return [...checks, ...sequences.map((keys) => call('sameOrder', keys))];
}

function seenType(module: ModuleBuilder, member: MemberModel): string {
  if (member.kind === 'extra') return 'unknown';
  const present =
    member.kind === 'nested'
      ? module.classOf(member.record, true)
      : convertedType(module, member.converter, member.tag);
  return [present ?? module.runtime('Converted', true), ...member.absent].join(' | ');
}

/** The type that a converter follows from. There is none for a converter of the user's. */
function convertedType(
  module: ModuleBuilder,
  converter: ConverterModel | undefined,
  tag: string | undefined,
): string | undefined {
  const builtIn = (name: string | undefined): string | undefined =>
    name && `${module.runtime('BuiltIn', true)}<${literal(name)}>`;
  switch (converter?.kind) {
    case 'built-in':
      return converter.defaultFor ?? builtIn(converter.name === 'url' ? 'URL' : tag);
    case 'polyfill':
      return builtIn(tag);
    case 'enum':
      return converter.members.map(([, value]) => literal(value)).join(' | ');
    case 'literals':
      return converter.values.map(literal).join(' | ');
    case 'list': {
      const item = convertedType(module, converter.item, tag);
      return item && (item.includes(' | ') ? `(${item})[]` : `${item}[]`);
    }
    default:
      return undefined;
  }
}
