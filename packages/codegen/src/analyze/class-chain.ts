import { ts } from 'ts-morph';
import { origin } from './constants.js';
import { hasModifier, type Context } from './context.js';
import { callsOn, decoratorsOf } from './decorator-calls.js';
import { trace } from './trace.js';

/** The declarations of a class and of its base classes and mixins, the most basic first. */
export function classChain(context: Context, type: ts.Type): ts.ClassLikeDeclaration[] {
  return chainOf(context, type, (declaration, base) => isExtended(context, declaration, base));
}

/** The same with every class that a base type names, whether or not it is extended at run time. */
export function typedChain(context: Context, type: ts.Type): ts.ClassLikeDeclaration[] {
  return chainOf(context, type, () => true);
}

function chainOf(
  context: Context,
  type: ts.Type,
  follows: (declaration: ts.ClassLikeDeclaration, base: ts.Type) => boolean,
): ts.ClassLikeDeclaration[] {
  const symbol = type.getSymbol();
  const declaration = symbol?.valueDeclaration;
  if (!declaration || !ts.isClassLike(declaration)) return [];
  const bases = context.checker.getBaseTypes(
    context.checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType,
  );
  const extended = bases
    .flatMap((base) => [...partsOf(base)].reverse())
    .filter((part) => follows(declaration, part));
  return [...new Set([...extended.flatMap((base) => chainOf(context, base, follows)), declaration])];
}

/** The type of a class's instances. The expression `class extends base {}` has the type of `base` besides its own. */
export function instanceType({ checker }: Context, declaration: ts.ClassLikeDeclaration): ts.Type {
  const parts = partsOf(checker.getTypeAtLocation(declaration));
  const own = parts.find(({ symbol }) => symbol?.valueDeclaration === declaration) ?? parts[0];
  return checker.getDeclaredTypeOfSymbol(own.symbol);
}

function partsOf(type: ts.Type): readonly ts.Type[] {
  return type.isIntersection() ? type.types : [type];
}

/** A class within a function is a mixin's body, whatever type the function claims to give. */
export function isMixinBody(declaration: ts.Node): boolean {
  return ts.findAncestor(declaration, ts.isFunctionLike) !== undefined;
}

/** Whether a class extends a base type at run time. NestJS's `IntersectionType(A, B)` has the type, and extends neither. */
function isExtended(context: Context, declaration: ts.ClassLikeDeclaration, { symbol }: ts.Type): boolean {
  const base = baseOf(declaration);
  if (!base || !symbol?.valueDeclaration) return false;
  const source = origin(context, base);
  if (extendsParameter(context, declaration) || isMixinBody(symbol.valueDeclaration)) return true;
  const constructors = [base, source].flatMap((node) => partsOf(context.checker.getTypeAtLocation(node)));
  if (constructors.some((part) => part.symbol === symbol)) return true;
  const bodies = ts.isCallExpression(source) ? trace(context, [source.expression]).classes.keys() : [];
  return [...bodies].some((body) => extendsParameter(context, body));
}

/** Whether a class is the body of a mixin that extends the very class that it is given. */
function extendsParameter(context: Context, declaration: ts.ClassLikeDeclaration): boolean {
  const base = baseOf(declaration);
  return base !== undefined && isMixinBody(declaration) && !ts.isCallExpression(origin(context, base));
}

/** What follows a class's `extends`. */
export function baseOf({ heritageClauses }: ts.ClassLikeDeclaration): ts.Expression | undefined {
  return heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]?.expression;
}

/**
 * Tells whether making an instance does no more than declare the fields in `keys`, so that generated code may
 * skip the constructor. Anything that is not known to be harmless counts against it.
 */
export function isPlain(
  context: Context,
  chain: readonly ts.ClassLikeDeclaration[],
  keys: readonly string[],
): boolean {
  const isHarmless = (member: ts.ClassElement): boolean => {
    if (hasForeignDecorator(context, member) || ts.isConstructorDeclaration(member)) return false;
    if (hasModifier(member, ts.ModifierFlags.Static) || !member.name) return true;
    if (ts.isPrivateIdentifier(member.name) || ts.isSetAccessor(member)) return false;
    if (!ts.isPropertyDeclaration(member)) return true;
    const isColumn = 'text' in member.name && keys.includes(member.name.text);
    return isColumn && !member.initializer && !hasModifier(member, ts.ModifierFlags.Accessor);
  };
  return isTransparent(context, chain) && chain.every(({ members }) => members.every(isHarmless));
}

export function hasForeignDecorator(context: Context, node: ts.Node): boolean {
  return decoratorsOf(node).length > callsOn(context, node).length;
}

/** Whether the members of a chain are all that an instance is made by: no class of it is wrapped or out of sight. */
export function isTransparent(context: Context, chain: readonly ts.ClassLikeDeclaration[]): boolean {
  return chain.every((declaration, index) => {
    const base = baseOf(declaration);
    return (
      (!base || (index > 0 && context.symbolOf(base)?.valueDeclaration === chain[index - 1])) &&
      !declaration.getSourceFile().isDeclarationFile &&
      !hasModifier(declaration, ts.ModifierFlags.Ambient) &&
      !hasForeignDecorator(context, declaration)
    );
  });
}
