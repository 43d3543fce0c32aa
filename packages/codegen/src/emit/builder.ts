import { readMembers, type MemberModel, type RecordModel } from '../model/record-model.js';
import type { ModuleBuilder } from './module-builder.js';
import { Scope } from './scope.js';
import { access, indent, literal, objectKey, wrap } from './source-text.js';

/** The type of what a reader gives for a member. Plain types are spelled out, so that tsc notices a change. */
export function valueType(module: ModuleBuilder, record: RecordModel, member: MemberModel): string {
  const { nullable, optional, initializer } = member;
  let type: string | undefined = member.kind === 'column' ? member.plainType : undefined;
  if (!type) {
    const declared = `${module.classOf(record, true)}[${literal(member.key)}]`;
    const isExact = !initializer && !record.parameters.includes(member.key);
    if (isExact) return declared;
    type = `NonNullable<${declared}>`;
  }
  return [type, nullable && !initializer && 'null', (optional || initializer) && 'undefined']
    .filter(Boolean)
    .join(' | ');
}

/** The expression that makes a record from the values of its members, in column order. */
export function build(
  module: ModuleBuilder,
  record: RecordModel,
  values: readonly string[],
  prefix: string = '',
): string {
  return wrap(
    `${prefix}${record.form === 'stand-in' ? 'new ' : ''}${module.generated(record, 'builder')}(`,
    values,
    ')',
  );
}

/** Declares what `build` calls. */
export function emitBuilder(module: ModuleBuilder, record: RecordModel): string {
  const type = module.classOf(record);
  const name = module.generated(record, 'builder');
  const scope = Scope.ofFunction([type, 'record']);
  const members = readMembers(record);
  const variables = new Map(members.map(({ key }) => [key, scope.claim(key)]));
  const parameters = members.map(
    (member) => `${variables.get(member.key)}: ${valueType(module, record, member)}`,
  );
  const assignable = (): string => `${module.runtime('Assignable', true)}<${type}>`;
  const exported = module.isShared(record) ? 'export ' : '';
  const declared = [...members].sort((a, b) => a.position - b.position);

  if (record.form === 'object') {
    const entries = declared.map(({ key }) =>
      variables.get(key) === key ? key : `${objectKey(key)}: ${variables.get(key)}`,
    );
    // The annotation makes tsc notice a member that the type has gained or lost.
    const body = [wrap(`const record: ${assignable()} = {`, entries, '};'), `return record as ${type};`];
    return [wrap(`${exported}function ${name}(`, parameters, `): ${type} {`), ...indent(body), '}'].join(
      '\n',
    );
  }

  if (record.form === 'stand-in') {
    return [
      `/** Stands in for the constructor of ${type}, which only declares fields, and shares its prototype. */`,
      wrap(
        `${exported}const ${name} = function (`,
        [`this: ${declared.length ? assignable() : type}`, ...parameters],
        '): void {',
      ),
      ...indent(declared.map(({ key }) => `${access('this', key)} = ${variables.get(key)};`)),
      `} as unknown as new (...values: unknown[]) => ${type};`,
    ].join('\n');
  }

  const values = record.parameters.map((key) => (key === undefined ? 'undefined' : variables.get(key)!));
  const assignments = members
    .filter(({ key }) => !record.parameters.includes(key))
    .map(({ key, initializer }) => {
      const value = variables.get(key);
      return `${initializer ? `if (${value} !== undefined) ` : ''}${access('record', key)} = ${value};`;
    });
  const body = assignments.length
    ? [
        wrap(`const record: ${assignable()} = new ${type}(`, values, ');'),
        ...assignments,
        `return record as ${type};`,
      ]
    : [wrap(`return new ${type}(`, values, ');')];
  return [wrap(`${exported}function ${name}(`, parameters, `): ${type} {`), ...indent(body), '}'].join('\n');
}
