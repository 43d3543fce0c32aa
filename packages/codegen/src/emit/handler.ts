import type { ConverterModel, MemberModel, RecordModel } from '../model/record-model.js';
import { emitBuilder } from './builder.js';
import type { ModuleBuilder } from './module-builder.js';
import { emitReader } from './reader.js';
import { upperFirst } from './scope.js';
import { indent, literal, literals, objectKey, wrap } from './source-text.js';
import { emitWriter } from './writer.js';

/** The version of `RowReader` and `RowWriter` that the emitted code calls. The runtime has its own copy. */
const ABI = 1;

/** Emits the declarations for one record: its builder, reader, writer and handler. */
export function emitHandler(module: ModuleBuilder, record: RecordModel): string[] {
  const type = module.classOf(record);
  const read = module.declare(`read${upperFirst(record.name)}`);
  const write = module.declare(`write${upperFirst(record.name)}`);
  const members = record.members.map((member) => `${describeMember(module, record, member)},`);
  const usesDefaults = record.hasConverters && record.members.some(hasDefault);
  const list = (name: string, keys: readonly (string | undefined)[]): string | false =>
    keys.length > 0 && wrap(`${name}: [`, keys.map(literal), ']');

  const properties = [
    `abi: ${ABI}`,
    `name: ${literal(record.name)}`,
    `type: () => ${type}`,
    record.naming && `naming: ${literal(record.naming)}`,
    record.hasConverters && 'converters: true',
    [`members: (${usesDefaults ? 'defaults' : ''}) => [`, ...indent(members), ']'].join('\n'),
    list('ignored', record.ignored),
    list('parameters', record.parameters),
    list('decoratedParameters', record.decoratedParameters),
    record.plain && `standIn: ${module.generated(record, 'builder')}`,
    `read: ${read}`,
    `write: ${write}`,
  ];
  const declaration = `${module.generated(record, 'handler')}: ${module.runtime('RecordHandler', true)}<${type}>`;
  const handler = [
    `/** Reads and writes {@link ${type}}. */`,
    `export const ${declaration} = /* @__PURE__ */ ${module.runtime('generatedHandler')}<${type}>({`,
    ...indent(properties.filter(Boolean).map((property) => `${property},`)),
    '});',
  ];
  return [
    emitBuilder(module, record),
    emitReader(module, record, read),
    emitWriter(module, record, write),
    handler.join('\n'),
  ];
}

function hasDefault(member: MemberModel): boolean {
  const converter = member.kind === 'column' ? member.converter : undefined;
  const scalar = converter?.kind === 'list' ? converter.item : converter;
  return scalar?.kind === 'built-in' && scalar.defaultFor !== undefined;
}

function describeMember(module: ModuleBuilder, record: RecordModel, member: MemberModel): string {
  const { kind, key, name, names, order, initializer } = member;
  const properties = [
    `key: ${literal(key)}`,
    kind !== 'extra' && !names && name !== key && `name: ${literal(name)}`,
    names && `names: ${literals(names)}`,
    order !== undefined && `order: ${order}`,
    kind === 'column' && member.converter && `converter: ${converterCode(module, record, member.converter)}`,
    kind === 'column' && !member.converter && member.plainType === 'string' && 'isString: true',
    kind === 'nested' && `record: ${module.generated(member.record, 'handler')}`,
    kind === 'nested' && member.prefix !== undefined && `prefix: ${literal(member.prefix)}`,
    kind === 'extra' && 'extra: true',
    member.nullable && 'nullable: true',
    member.optional && 'optional: true',
    initializer && `initializer: ${literal(initializer)}`,
    kind === 'column' && member.writeOnly && 'writeOnly: true',
  ];
  return wrap(
    '{',
    properties.filter((property) => typeof property === 'string'),
    '}',
  );
}

function converterCode(module: ModuleBuilder, record: RecordModel, converter: ConverterModel): string {
  switch (converter.kind) {
    case 'built-in': {
      const name = module.runtime(converter.name);
      return record.hasConverters && converter.defaultFor
        ? `defaults.${converter.defaultFor} ?? ${name}`
        : name;
    }
    case 'polyfill': {
      const namespace = module.imported(converter.module, converter.exportName);
      return `${module.runtime('temporal')}(${namespace}).${converter.name}`;
    }
    case 'enum': {
      const entries = converter.members.map(([name, value]) => `${objectKey(name)}: ${literal(value)}`);
      return wrap(`${module.runtime('enumOf')}({`, entries, '})');
    }
    case 'literals':
      return wrap(`${module.runtime('oneOf')}([`, converter.values.map(literal), '])');
    case 'list':
      return `${module.runtime('list')}(${converterCode(module, record, converter.item)})`;
  }
}
