import type { MemberModel } from '../model/record-model.js';
import type { Context } from './context.js';
import type { MemberSite } from './member.js';

/** A member, and its model unless it has a mistake. */
export interface AnalyzedMember {
  readonly site: MemberSite;
  readonly model: MemberModel | undefined;
}

/** Reports the mistakes that lie between the members of a class. */
export function checkColumns(context: Context, members: readonly AnalyzedMember[]): void {
  const extras = members.filter(({ site }) => site.member.decorations.ExtraFields);
  const columns = members.filter((member) => !extras.includes(member));
  checkOrders(context, columns);
  checkNames(context, columns);

  for (const { site } of extras.slice(1)) {
    const message = `${site.label} and ${extras[0].site.label} both collect the unknown columns`;
    context.report(site.member.node, 'INVALID_EXTRA_FIELDS', message, 'Keep @ExtraFields() on one');
  }
  for (const { site, model } of columns) {
    if (model?.kind !== 'nested' || !model.record.members.some(({ kind }) => kind === 'extra')) continue;
    const message = `${site.label} nests ${model.record.name}, which collects the unknown columns`;
    context.report(
      site.member.node,
      'INVALID_EXTRA_FIELDS',
      message,
      'Move @ExtraFields() to the outermost record',
    );
  }
}

function checkOrders(context: Context, columns: readonly AnalyzedMember[]): void {
  if (!columns.some(({ site }) => site.member.decorations.FieldOrder)) return;
  const taken = new Map<number, string>();
  for (const { site, model } of columns) {
    const call = site.member.decorations.FieldOrder;
    if (!call) {
      const message = `${site.label} has no @FieldOrder, although other members have one`;
      context.report(
        site.member.node,
        'MISSING_ORDER',
        message,
        'Give it one, or leave it out with @Ignore()',
      );
    } else if (model?.order !== undefined && taken.has(model.order)) {
      const message = `${site.label} has the order ${model.order}, as ${taken.get(model.order)} does`;
      context.report(call.node, 'DUPLICATE_ORDER', message, 'Give each member an order of its own');
    } else if (model?.order !== undefined) {
      taken.set(model.order, site.label);
    }
  }
}

function checkNames(context: Context, columns: readonly AnalyzedMember[]): void {
  const taken = new Map<string, string>();
  for (const { site, model } of columns) {
    const names = model ? columnNames(model) : [];
    const name = names.find((candidate) => taken.has(candidate));
    if (name !== undefined) {
      const message = `${site.label} has the column name ${JSON.stringify(name)}, as ${taken.get(name)} does`;
      const remedy = `Change one with ${model?.kind === 'nested' ? '@FieldPrefix or ' : ''}@FieldName`;
      context.report(
        site.member.decorations.FieldName?.node ?? site.member.node,
        'DUPLICATE_NAME',
        message,
        remedy,
      );
    }
    for (const each of names) if (!taken.has(each)) taken.set(each, site.label);
  }
}

function columnNames(member: MemberModel): readonly string[] {
  const names = member.names ?? [member.name];
  if (member.kind !== 'nested') return member.kind === 'column' ? names : [];
  const prefix = member.prefix ?? `${names[0]}.`;
  return member.record.members.flatMap(columnNames).map((name) => prefix + name);
}
