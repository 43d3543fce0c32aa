import { ts } from 'ts-morph';
import { baseOf } from './class-chain.js';
import { type Context, hasModifier, isPlatform } from './context.js';
import type { DeclaredMember } from './declared-members.js';

/**
 * Reports what a class may inherit without a declaration to make a column of: the members that only an interface or
 * a mapped type gives it, as with many mixins, and all those of a base class that does not resolve.
 */
export function checkUnseenMembers(
  context: Context,
  owner: string,
  declaration: ts.ClassLikeDeclaration,
  type: ts.Type,
  chain: readonly ts.ClassLikeDeclaration[],
  members: ReadonlyMap<string, DeclaredMember>,
): void {
  const { checker } = context;
  for (const base of chain.flatMap((each) => baseOf(each) ?? [])) {
    if (!(checker.getTypeAtLocation(base).flags & ts.TypeFlags.Any)) continue;
    const message = `the base class "${base.getText()}" of ${owner} cannot be resolved, so its columns are unknown`;
    context.report(base, 'UNSUPPORTED_TYPE', message, 'Check its import, or give it a type');
  }

  const unseen = checker
    .getPropertiesOfType(type)
    .filter((property) => !members.has(property.name) && isData(context, property))
    .map(({ name }) => `"${name}"`);
  if (unseen.length === 0) return;
  context.report(
    declaration,
    'UNDECLARED_MEMBER',
    `${owner} has ${unseen.join(', ')} from a type, with no field in a class to make a column of`,
    `Add "declare name: Type" to ${owner} for each, with "members: { name: Ignore() }" if it is no column`,
  );
}

/** Whether a property would be a column if a class declared it. Those of `Error` and the like would not. */
function isData({ checker }: Context, property: ts.Symbol): boolean {
  const hidden = ts.ModifierFlags.NonPublicAccessibilityModifier;
  const isOpen = (node: ts.Declaration): boolean =>
    !isPlatform(node) && !ts.isAccessor(node) && !hasModifier(node, hidden);
  return (
    !/^(?:__@|#)/.test(property.name) &&
    (property.declarations ?? []).every(isOpen) &&
    checker.getNonNullableType(checker.getTypeOfSymbol(property)).getCallSignatures().length === 0
  );
}
