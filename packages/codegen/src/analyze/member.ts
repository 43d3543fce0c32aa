import { dirname } from 'node:path';
import { applyNaming, type NamingConvention } from '@tabulon/decorators';
import { ts } from 'ts-morph';
import type { ColumnModel, MemberModel, PlainType, Presence, RecordModel } from '../model/record-model.js';
import { mayHaveRecords } from '../project/compiled-packages.js';
import type { Parameter } from './constructor-binding.js';
import { alternatives, isPlatform, type Context } from './context.js';
import { checkConverter } from './converter-check.js';
import type { DeclaredMember } from './declared-members.js';
import type { DecoratorName } from './decorator-calls.js';
import { absentValues, tagOf } from './footprint.js';
import { memberFacts } from './member-facts.js';
import { converterFor, plainTypeOf } from './type-converter.js';

/** A record class, or an interface or a type alias with the tag `@tabularRecord`. */
export type RecordDeclaration = ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

/** The way to the records within a record. */
export interface Nesting {
  /** The record that a type is, if any. */
  find(type: ts.Type): RecordDeclaration | undefined;
  /** Analyzes a nested record. `label` and `node` are the member's. */
  analyze(declaration: RecordDeclaration, label: string, node: ts.Node): RecordModel | undefined;
}

/** A member, with what its record contributes. */
export interface MemberSite {
  readonly member: DeclaredMember;
  /** What messages call it: `Book.title`. */
  readonly label: string;
  readonly position: number;
  readonly type: ts.Type;
  readonly parameter: Parameter | undefined;
  readonly naming: NamingConvention | undefined;
  readonly nesting: Nesting;
}

const METHODS: Readonly<Record<PlainType, ColumnModel['method']>> = {
  string: 'string',
  number: 'number',
  boolean: 'boolean',
  bigint: 'value',
  Date: 'date',
};

/** Gives the model of a member, or reports why it has none. */
export function analyzeMember(context: Context, site: MemberSite): MemberModel | undefined {
  const { member, label, type, parameter } = site;
  const { key, node, decorations } = member;
  if (!member.hasGetter) {
    return context.report(node, 'UNSUPPORTED_MEMBER', `${label} has a setter but no getter`, 'Add a getter');
  }
  if (key === '__proto__') {
    const remedy = "Rename it, and keep the column's name with @FieldName('__proto__')";
    return context.report(
      node,
      'UNSUPPORTED_MEMBER',
      `assigning ${label} would replace the prototype`,
      remedy,
    );
  }

  const present = context.checker.getNonNullableType(type);
  if (parameter && !context.checker.isTypeAssignableTo(present, parameter.type)) {
    const message = `${label} has the type ${context.show(type)}, but its constructor parameter has ${context.show(parameter.type)}`;
    const remedy = 'Give the two one type, or give an optional parameter another name';
    context.report(parameter.node, 'UNBOUND_PARAMETER', message, remedy);
  }

  const { prefix, ...facts } = memberFacts(context, label, decorations);
  const name = applyNaming(key, site.naming);
  const absent = absentValues(type);
  const common = { key, absent, position: site.position, name, ...facts, ...presence(context, site) };
  const writeOnly = !member.hasSetter && !parameter;

  if (decorations.ExtraFields) {
    refuseDecorators(context, site, 'collects the unknown columns', [
      'FieldOrder',
      'FieldName',
      'FieldPrefix',
      'Converter',
    ]);
    const values = present.getStringIndexType();
    if (values && !writeOnly && context.checker.isTypeAssignableTo(context.checker.getStringType(), values)) {
      return { kind: 'extra', key, absent, position: site.position, name, nullable: false, optional: false };
    }
    const message = `${label} cannot hold the unknown columns`;
    return context.report(
      node,
      'INVALID_EXTRA_FIELDS',
      message,
      'Make it a field of type Record<string, string>',
    );
  }

  const nested = decorations.Converter ? undefined : site.nesting.find(present);
  if (nested) {
    if (writeOnly) {
      const remedy = 'Add a setter, or give it a @Converter';
      return context.report(
        node,
        'UNSUPPORTED_MEMBER',
        `${label} is a getter that gives a nested record`,
        remedy,
      );
    }
    if ((facts.names?.length ?? 0) > 1) refuseAliases(context, site);
    const record = site.nesting.analyze(nested, label, node);
    return record && { kind: 'nested', ...common, prefix, record };
  }

  refuseDecorators(context, site, 'is not a nested record', ['FieldPrefix']);
  if (decorations.Converter) checkConverter(context, label, decorations.Converter, type, writeOnly);
  const converter = decorations.Converter
    ? decorations.Converter.converter?.model
    : converterFor(context, present, node);
  if (!decorations.Converter && !converter) return refuseType(context, site, present);
  const plain = plainTypeOf(present);
  const isExact = plain !== undefined && alternatives(present).every((part) => !part.isIntersection());
  const method = plain ? METHODS[plain] : 'value';
  return {
    kind: 'column',
    ...common,
    converter,
    plainType: isExact ? plain : undefined,
    method,
    writeOnly,
    tag: tagOf(context, present),
  };
}

/** A member that the constructor takes can be only what its parameter can be. */
function presence({ checker }: Context, { member, type, parameter }: MemberSite): Presence {
  const includes = (whole: ts.Type, flags: ts.TypeFlags): boolean =>
    alternatives(whole).some((part) => part.flags & flags);
  const holdsNull = ts.TypeFlags.Null | ts.TypeFlags.Any | ts.TypeFlags.Unknown;
  const nullable = includes(type, holdsNull);
  const optional = includes(type, ts.TypeFlags.Undefined);
  const initial = parameter ? parameter.node.initializer : member.initializer;
  if (initial) {
    const isEmpty =
      initial.kind === ts.SyntaxKind.NullKeyword ||
      checker.getTypeAtLocation(initial).flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined);
    return { nullable, optional, initializer: isEmpty ? 'empty' : 'value' };
  }
  if (!parameter) return { nullable, optional };

  const takesNull = includes(parameter.type, holdsNull);
  const takesUndefined = parameter.optional || includes(parameter.type, ts.TypeFlags.Undefined);
  // As in `this.note = note ?? null` and `this.count = count ?? 1`: the constructor has a default of its own.
  if (takesUndefined && nullable && !takesNull) return { nullable, optional, initializer: 'empty' };
  if (takesUndefined && !nullable && !optional) return { nullable, optional, initializer: 'value' };
  return { nullable: nullable && takesNull, optional: takesUndefined };
}

function refuseDecorators(
  context: Context,
  site: MemberSite,
  reason: string,
  names: readonly DecoratorName[],
): void {
  for (const name of names) {
    const call = site.member.decorations[name];
    if (call) {
      context.report(
        call.node,
        'MISPLACED_DECORATOR',
        `${site.label} ${reason}, so @${name} does not apply`,
        'Remove it',
      );
    }
  }
}

function refuseAliases(context: Context, { member, label }: MemberSite): void {
  const node = member.decorations.FieldName?.node ?? member.node;
  context.report(
    node,
    'MISPLACED_DECORATOR',
    `${label} is a nested record, which has no aliases`,
    'Keep one name',
  );
}

function refuseType(context: Context, site: MemberSite, present: ts.Type): undefined {
  const { member, label, type } = site;
  const written = ts.isTypeAliasDeclaration(member.node)
    ? undefined
    : (member.node as ts.PropertyDeclaration).type;
  if (type.flags & ts.TypeFlags.Any && written && written.kind !== ts.SyntaxKind.AnyKeyword) {
    const message = `the type "${written.getText()}" of ${label} cannot be resolved`;
    return context.report(
      member.node,
      'UNSUPPORTED_TYPE',
      message,
      'Check its import, or give it a @Converter',
    );
  }

  const message = `${label} has the type ${context.show(type)}, for which there is no converter`;
  return context.report(member.node, 'UNSUPPORTED_TYPE', message, typeRemedy(context, site, present));
}

function typeRemedy({ checker, usesTags }: Context, { member }: MemberSite, type: ts.Type): string {
  const symbol = type.getSymbol();
  const declaration = symbol?.valueDeclaration;
  const isClass = declaration && ts.isClassLike(declaration);
  if (isClass && !declaration.getSourceFile().isDeclarationFile) {
    return 'Make that a @TabularRecord class that is not abstract, or give the member @Converter or @Ignore()';
  }
  const decimal =
    symbol && ['Big', 'Decimal'].includes(symbol.name) && `converters.decimalOf(${symbol.name})`;
  if (isClass && !decimal && mayHaveRecords(dirname(declaration.getSourceFile().fileName))) {
    return (
      `If ${symbol.name} is a record, have its package ship its sources and build with declarationMap. Or nest a ` +
      '@TabularRecord subclass of yours that repeats its decorators in "members". Else give the member @Converter or @Ignore()'
    );
  }
  const isShape =
    !isClass &&
    !decimal &&
    type.flags & ts.TypeFlags.Object &&
    !checker.isArrayLikeType(type) &&
    type.getProperties().some(({ declarations }) => !declarations?.some(isPlatform));
  const nest = isShape ? '. To spread it over columns, export its type with the tag @tabularRecord' : '';
  if (usesTags) {
    const tag =
      ts.isTypeElement(member.node) || ts.isObjectLiteralElement(member.node)
        ? 'give it'
        : 'declare it again with';
    return `Export a converter, such as ${decimal || 'converters.json()'}, and ${tag} "@converter itsName", or leave it out with Omit${nest}`;
  }
  if (decimal) return `Give it @Converter(${decimal})`;
  return `Give it a @Converter, such as converters.json(), or leave it out with @Ignore()${nest}`;
}
