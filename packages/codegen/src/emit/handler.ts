import type {
  ConverterModel,
  LenderModel,
  MemberModel,
  OptionValue,
  RecordModel,
} from '../model/record-model.js';
import { emitBuilder } from './builder.js';
import { emitTypeCheck, runTimeChecks } from './change-checks.js';
import type { ModuleBuilder } from './module-builder.js';
import { emitReader } from './reader.js';
import { upperFirst } from './scope.js';
import { access, indent, literal, literals, objectKey, wrap } from './source-text.js';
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
  const isClass = record.form !== 'object';
  const format = Object.entries(record.format ?? {}).map(
    ([key, value]) => `${objectKey(key)}: ${optionCode(value)}`,
  );
  const lenders = record.loans?.lenders.map((lender) => describeLender(module, lender));
  const checks = runTimeChecks(module, record);

  const properties = [
    `abi: ${ABI}`,
    `name: ${literal(record.name)}`,
    isClass && `type: () => ${type}`,
    format.length > 0 && wrap('options: {', format, '}'),
    isClass && record.naming && `naming: ${literal(record.naming)}`,
    record.hasConverters && 'converters: true',
    [`members: (${usesDefaults ? 'defaults' : ''}) => [`, ...indent(members), ']'].join('\n'),
    list('ignored', record.ignored),
    list('parameters', record.parameters),
    list('decoratedParameters', record.decoratedParameters),
    lenders && wrap('lenders: () => [', lenders, ']'),
    list('lentInitializers', record.loans?.initializers ?? []),
    record.form === 'stand-in' && `standIn: ${module.generated(record, 'builder')}`,
    checks.length > 0 && wrap('checks: () => [', checks, ']'),
    record.remedy && `remedy: ${literal(record.remedy)}`,
    `read: ${read}`,
    `write: ${write}`,
  ];
  const declaration = `${module.generated(record, 'handler')}: ${module.runtime('ModelHandler', true)}<${type}>`;
  const handler = [
    `/** Reads and writes {@link ${type}}. */`,
    `export const ${declaration} = /* @__PURE__ */ ${module.runtime(factoryOf(record))}<${type}>({`,
    ...indent(properties.filter(Boolean).map((property) => `${property},`)),
    '});',
  ];
  return [
    emitTypeCheck(module, record),
    emitBuilder(module, record),
    emitReader(module, record, read),
    emitWriter(module, record, write),
    handler.join('\n'),
  ];
}

/** Each has a function of its own, so that a bundle holds only what its records need. */
function factoryOf({ form, loans }: RecordModel): string {
  if (form === 'object') return 'plainHandler';
  return loans ? 'mappedHandler' : 'generatedHandler';
}

function list(name: string, keys: readonly (string | undefined)[]): string | false {
  return keys.length > 0 && wrap(`${name}: [`, keys.map(literal), ']');
}

function optionCode(value: OptionValue): string {
  if (value === null) return 'null';
  return typeof value === 'object' ? literals(value) : literal(value);
}

function describeLender(module: ModuleBuilder, lender: LenderModel): string {
  const properties = [
    `type: ${module.imported(lender.module, lender.exportName, lender.name)}`,
    list('keys', lender.keys),
    list('decoratedParameters', lender.decoratedParameters),
  ];
  return wrap(
    '{',
    properties.filter((property) => property !== false),
    '}',
  );
}

function hasDefault(member: MemberModel): boolean {
  const converter = member.kind === 'column' ? member.converter : undefined;
  const scalar = converter?.kind === 'list' ? converter.item : converter;
  return scalar?.kind === 'built-in' && scalar.defaultFor !== undefined;
}

function describeMember(module: ModuleBuilder, record: RecordModel, member: MemberModel): string {
  const { kind, key, name, names, order, initializer } = member;
  const hasOwnConverter = kind === 'column' && (!member.converter || member.converter.kind === 'imported');
  const properties = [
    `key: ${literal(key)}`,
    kind !== 'extra' && !names && name !== key && `name: ${literal(name)}`,
    names && `names: ${literals(names)}`,
    order !== undefined && `order: ${order}`,
    kind === 'column' && member.converter && `converter: ${converterCode(module, record, member.converter)}`,
    hasOwnConverter && member.plainType === 'string' && 'isString: true',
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
    case 'imported':
      return converter.path.reduce(
        access,
        module.imported(converter.module, converter.exportName, converter.wish),
      );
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
