import { ts } from 'ts-morph';
import { hasModifier, type Context } from './context.js';
import { callsOn, decoratorsOf } from './decorator-calls.js';

/** The declarations of a class and of its base classes and mixins, the most basic first. */
export function classChain(context: Context, type: ts.Type): ts.ClassLikeDeclaration[] {
  if (type.isIntersection()) {
    return [...new Set([...type.types].reverse().flatMap((part) => classChain(context, part)))];
  }
  const symbol = type.getSymbol();
  const declaration = symbol?.valueDeclaration;
  if (!declaration || !ts.isClassLike(declaration)) return [];
  const bases = context.checker.getBaseTypes(
    context.checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType,
  );
  return [...new Set([...bases.flatMap((base) => classChain(context, base)), declaration])];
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
  const hasForeignDecorator = (node: ts.Node): boolean =>
    decoratorsOf(node).length > callsOn(context, node).length;
  const isHarmless = (member: ts.ClassElement): boolean => {
    if (hasForeignDecorator(member) || ts.isConstructorDeclaration(member)) return false;
    if (hasModifier(member, ts.ModifierFlags.Static) || !member.name) return true;
    if (ts.isPrivateIdentifier(member.name) || ts.isSetAccessor(member)) return false;
    if (!ts.isPropertyDeclaration(member)) return true;
    const isColumn = 'text' in member.name && keys.includes(member.name.text);
    return isColumn && !member.initializer && !hasModifier(member, ts.ModifierFlags.Accessor);
  };
  return chain.every((declaration, index) => {
    const base = baseOf(declaration);
    return (
      (!base || (index > 0 && context.symbolOf(base)?.valueDeclaration === chain[index - 1])) &&
      !declaration.getSourceFile().isDeclarationFile &&
      !hasModifier(declaration, ts.ModifierFlags.Ambient) &&
      !hasForeignDecorator(declaration) &&
      declaration.members.every(isHarmless)
    );
  });
}
