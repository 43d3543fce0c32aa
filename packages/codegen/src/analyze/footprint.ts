// What a generated module needs in order to notice that its record has changed. A false alarm would stop a program
// that works, so whatever a compiler or a minifier might do differently is left out.
import { ts } from 'ts-morph';
import type { Footprint, MemberModel } from '../model/record-model.js';
import { hasForeignDecorator, isTransparent } from './class-chain.js';
import type { ClassMembers } from './class-members.js';
import { origin, propertyKey } from './constants.js';
import type { Parameter } from './constructor-binding.js';
import { alternatives, hasModifier, isPlatform, type Context } from './context.js';
import { decoratorsOf } from './decorator-calls.js';

type Field = ts.PropertyDeclaration | ts.ParameterDeclaration;

export function typeFootprint(type: ts.Type, members: readonly MemberModel[]): Footprint {
  return { others: otherKeys(type, members), sequences: [], spareFields: undefined, stores: undefined };
}

export function classFootprint(
  context: Context,
  { type, chain }: ClassMembers,
  members: readonly MemberModel[],
  parameters: readonly Parameter[],
): Footprint {
  const footprint = { ...typeFootprint(type, members), stores: storesOf(parameters) };
  const fields = chain.flatMap(fieldsOf);
  const keys = fields.map(({ name }) => propertyKey(context, name));
  const isQuiet =
    isTransparent(context, chain) &&
    new Set(keys).size === keys.length &&
    chain.every((link) => link.members.every((member) => isInertMember(context, member)));
  if (!isQuiet) return footprint;

  const memberOf = (field: Field): MemberModel | undefined =>
    members.find(({ key }) => key === keys[fields.indexOf(field)]);
  const placed = fields.filter((field) => {
    const member = memberOf(field);
    const isByPlace = member && member.kind !== 'extra' && member.order === undefined;
    return isByPlace && !ts.isParameter(field) && !/^\d+$/.test(member.key);
  });
  // Some compilers move the decorated fields into the constructor, and leave the others.
  const sequences = [false, true]
    .map((isDecorated) => placed.filter((field) => decoratorsOf(field).length > 0 === isDecorated))
    .filter(({ length }) => length > 1)
    .map((list) => list.map((field) => memberOf(field)!.key));
  const spare = fields.filter((field) => !memberOf(field) && !ts.isPrivateIdentifier(field.name));
  return { ...footprint, sequences, spareFields: spare.length };
}

export function absentValues(type: ts.Type): ('null' | 'undefined')[] {
  const includes = (flag: ts.TypeFlags): boolean => alternatives(type).some(({ flags }) => flags & flag);
  return [
    ...(includes(ts.TypeFlags.Null) ? ['null' as const] : []),
    ...(includes(ts.TypeFlags.Undefined) ? ['undefined' as const] : []),
  ];
}

/** The `Symbol.toStringTag` of a type, or of its items. */
export function tagOf({ checker }: Context, type: ts.Type): string | undefined {
  const item = checker.isArrayType(type) ? checker.getTypeArguments(type as ts.TypeReference)[0] : type;
  const property = item.getProperties().find(({ name }) => name.startsWith('__@toStringTag@'));
  const tag = property && checker.getTypeOfSymbol(property);
  return tag?.isStringLiteral() ? tag.value : undefined;
}

function otherKeys(type: ts.Type, members: readonly MemberModel[]): string[] | undefined {
  const properties = type.getProperties();
  if (properties.some(({ declarations }) => declarations?.some(isPlatform))) return undefined;
  const isHidden = (node: ts.Declaration): boolean =>
    hasModifier(node, ts.ModifierFlags.NonPublicAccessibilityModifier);
  return properties
    .filter(({ flags, declarations }) => !(flags & ts.SymbolFlags.Method) && !declarations?.some(isHidden))
    .map(({ name }) => name)
    .filter((name) => !/^(?:__@|__#|#)/.test(name) && !members.some(({ key }) => key === name))
    .sort();
}

function fieldsOf({ members }: ts.ClassLikeDeclaration): Field[] {
  return members.flatMap((member): Field[] => {
    if (ts.isConstructorDeclaration(member)) return member.parameters.filter(isParameterProperty);
    return ts.isPropertyDeclaration(member) && !hasModifier(member, ts.ModifierFlags.Static) ? [member] : [];
  });
}

function isParameterProperty(node: ts.ParameterDeclaration): boolean {
  return hasModifier(node, ts.ModifierFlags.ParameterPropertyModifier);
}

/** Whether a member's part in making an instance goes unnoticed outside that instance. */
function isInertMember(context: Context, member: ts.ClassElement | ts.ParameterDeclaration): boolean {
  if (hasForeignDecorator(context, member)) return false;
  if (ts.isConstructorDeclaration(member)) {
    return !member.body?.statements.length && member.parameters.every((each) => isInertMember(context, each));
  }
  const isField = ts.isPropertyDeclaration(member) || ts.isParameter(member);
  if (!isField || !member.initializer || hasModifier(member, ts.ModifierFlags.Static)) return true;
  return isInert(context, member.initializer);
}

function isInert(context: Context, expression: ts.Expression): boolean {
  const node = origin(context, expression);
  const all = (list: readonly ts.Expression[] = []): boolean => list.every((each) => isInert(context, each));
  if (ts.isLiteralExpression(node) || ts.isArrowFunction(node)) return true;
  if (ts.isArrayLiteralExpression(node)) return all(node.elements);
  if (ts.isObjectLiteralExpression(node)) {
    return node.properties.every(
      (each) => ts.isPropertyAssignment(each) && isInert(context, each.initializer),
    );
  }
  if (ts.isPrefixUnaryExpression(node))
    return node.operator === ts.SyntaxKind.MinusToken && all([node.operand]);
  if (ts.isNewExpression(node) || ts.isCallExpression(node)) {
    return INERT_CALL.test(node.expression.getText()) && all(node.arguments);
  }
  const isName = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
  const isEnumMember = isName && Boolean((context.symbolOf(node)?.flags ?? 0) & ts.SymbolFlags.EnumMember);
  return isEnumMember || /^(?:true|false|null|undefined|NaN|Infinity)$/.test(node.getText());
}

const INERT_CALL = /^(?:Date|Date\.now|Map|Set|URL|Uint8Array|BigInt|crypto\.randomUUID)$/;

/** For each parameter, the property that gets it and nothing else. Absent where the constructor is not in sight. */
function storesOf(parameters: readonly Parameter[]): (string | undefined)[] | undefined {
  const constructor = parameters[0]?.node.parent;
  // An overload may list the parameters otherwise than the code does.
  if (!constructor || !ts.isConstructorDeclaration(constructor) || !constructor.body) return undefined;
  const assignments = constructor.parameters
    .filter(isParameterProperty)
    .map(({ name }) => ({ property: name.getText(), value: name.getText() }));
  const visit = (node: ts.Node): void => {
    const isAssignment = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    const property = isAssignment && /^this(?:\.|\[['"])([\w$]+)(?:['"]\])?$/.exec(node.left.getText())?.[1];
    if (property) assignments.push({ property, value: node.right.getText() });
    ts.forEachChild(node, visit);
  };
  visit(constructor.body);
  const single = assignments.filter((a) => assignments.every((b) => a === b || a.property !== b.property));
  return parameters.map(({ node }) => single.find(({ value }) => value === node.name.getText())?.property);
}
