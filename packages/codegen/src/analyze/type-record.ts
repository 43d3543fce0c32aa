import { ts } from 'ts-morph';
import type { RecordModel } from '../model/record-model.js';
import { alternatives, hasModifier, isLibrary, type Context } from './context.js';
import { decorate, type DeclaredMember } from './declared-members.js';
import { callsOn, recordCall } from './decorator-calls.js';
import { typeFootprint } from './footprint.js';
import type { MemberSite, Nesting } from './member.js';
import { tagCalls } from './member-tags.js';
import { analyzeColumns } from './record.js';
import { recordExport } from './references.js';
import { tagOptions } from './tag-options.js';
import type { TaggedType } from './tagged-types.js';
import { trace, type Trace } from './trace.js';
import { writtenProperties, type WrittenProperty } from './written-properties.js';

/** Gives the model of a tagged type. It leaves out the members that have mistakes, which it reports. */
export function analyzeType(context: Context, declaration: TaggedType, nesting: Nesting): RecordModel {
  const { checker } = context;
  const name = declaration.name.text;
  const symbol = context.symbolOf(declaration.name)!;
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const { naming, format } = tagOptions(context, declaration);
  const traced = trace(context, [declaration.name]);
  const isUsable = checkShape(context, declaration, type, traced);

  const properties = isUsable ? writtenProperties(context, type.getProperties(), traced) : [];
  checkClasses(context, declaration, properties, traced);
  const sites = properties.flatMap((property, position): MemberSite[] => {
    const label = `${name}.${checker.symbolToString(property.symbol).replace(/^["']|["']$/g, '')}`;
    const member = declareMember(context, declaration, label, property);
    if (!member) return [];
    const memberType = checker.getTypeOfSymbol(property.symbol);
    return [{ member, label, position, type: memberType, parameter: undefined, naming, nesting }];
  });
  if (isUsable && sites.length === 0) {
    context.report(declaration, 'NO_COLUMNS', `${name} has no columns`, 'Give it a member with a name');
  }
  const members = analyzeColumns(context, sites);
  return {
    name,
    file: declaration.getSourceFile().fileName,
    ...recordExport(context, declaration, symbol, name),
    naming,
    hasConverters: false,
    members,
    ignored: [],
    parameters: [],
    decoratedParameters: [],
    form: 'object',
    format,
    footprint: typeFootprint(type, members),
  };
}

/** Tells whether the type is one kind of object whose members are all known, and reports it if not. */
function checkShape(
  context: Context,
  declaration: TaggedType,
  type: ts.Type,
  { unresolved }: Trace,
): boolean {
  const name = declaration.name.text;
  const refuse = (node: ts.Node, message: string, remedy: string): false => {
    context.report(node, 'UNSUPPORTED_TYPE', message, remedy);
    return false;
  };
  if (unresolved.length > 0) {
    const node = unresolved.at(-1)!;
    const message = `the type "${node.getText()}" cannot be resolved, so the columns of ${name} are unknown`;
    return refuse(node, message, 'Check its import');
  }
  if (type.isUnion()) {
    return refuse(
      declaration,
      `${name} is a union`,
      'Tag one type that has the members of all its alternatives',
    );
  }
  const isObject = (part: ts.Type): boolean =>
    Boolean(part.flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive)) &&
    !context.checker.isArrayLikeType(part);
  return (
    (type.isIntersection() ? type.types : [type]).every(isObject) ||
    refuse(declaration, `${name} is not the type of an object with members`, 'Tag the type of one row')
  );
}

/** Decorators live on a class at run time, where the handler of a type does not look. */
function checkClasses(
  context: Context,
  declaration: TaggedType,
  properties: readonly WrittenProperty[],
  { classes }: Trace,
): void {
  const ownerOf = (node: ts.Node): ts.Node => (ts.isParameter(node) ? node.parent.parent : node.parent);
  const fields = properties
    .flatMap(({ declarations }) => declarations)
    .filter((node) => ts.isClassLike(ownerOf(node)));
  if (fields.length === 0) return;
  const owners = [...classes.keys(), ...fields.map(ownerOf).filter(ts.isClassLike)];
  if (
    !fields.some((node) => callsOn(context, node).length > 0) &&
    !owners.some((node) => recordCall(context, node))
  )
    return;
  context.report(
    declaration,
    'MISPLACED_DECORATOR',
    `${declaration.name.text} takes members from a class whose decorators a type cannot keep`,
    "Make it a class that extends that one, or a mapped class such as NestJS's PickType gives",
  );
}

/** Gives the member that a property is, unless it is no column. */
function declareMember(
  context: Context,
  owner: TaggedType,
  label: string,
  { symbol, declarations }: WrittenProperty,
): DeclaredMember | undefined {
  const node = declarations.filter((each) => !isLibrary(each)).at(-1) ?? owner;
  const member: DeclaredMember = {
    key: symbol.name,
    node,
    kind: 'field',
    hasGetter: true,
    hasSetter: true,
    initializer: undefined,
    decorations: {},
  };
  for (const each of declarations) {
    const calls = tagCalls(context, label, each);
    if (calls.length > 0) decorate(context, label, member, calls);
  }

  const isData =
    !/^(?:__@|__#|#)/.test(symbol.name) &&
    !declarations.some((each) => hasModifier(each, ts.ModifierFlags.NonPublicAccessibilityModifier)) &&
    !alternatives(context.checker.getTypeOfSymbol(symbol)).some(
      (part) => part.getCallSignatures().length > 0,
    );
  if (isData && !member.decorations.Ignore) return member;
  if (symbol.flags & ts.SymbolFlags.Optional) return undefined;
  const remedy = 'Make it optional, or leave it out of the type with Omit';
  return isData
    ? context.report(
        node,
        'MISPLACED_DECORATOR',
        `${label} has @ignore, but every record must have it`,
        remedy,
      )
    : context.report(
        node,
        'UNSUPPORTED_MEMBER',
        `${label} is a method, is not public or has a symbol for a key`,
        remedy,
      );
}
