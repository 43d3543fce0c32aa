import { ts } from 'ts-morph';
import { baseOf, classChain } from './class-chain.js';
import type { Context } from './context.js';
import { declaredMembers, type DeclaredMember, type Lender } from './declared-members.js';
import { lentMembers } from './lent-members.js';

/** A class with all that it inherits, whether from its base classes or through a mapped type or a mixin. */
export type ClassMembers = Omit<Lender, 'symbol'>;

/** `open` holds the classes that are waiting for this one's members. */
export function classMembers(
  context: Context,
  declaration: ts.ClassLikeDeclaration,
  open: readonly ts.ClassLikeDeclaration[] = [],
): ClassMembers {
  const { checker } = context;
  const name = declaration.name?.text ?? 'DefaultRecord';
  const type = checker.getDeclaredTypeOfSymbol(checker.getTypeAtLocation(declaration).symbol);
  const chain = classChain(context, type);
  if (open.length === 0) checkBases(context, name, chain);

  const known = new Map<ts.ClassLikeDeclaration, ClassMembers>();
  const waiting = [...open, ...chain];
  const membersOf = (lender: ts.ClassLikeDeclaration): ClassMembers | undefined => {
    if (waiting.includes(lender)) return undefined;
    if (!known.has(lender)) known.set(lender, classMembers(context, lender, [...open, declaration]));
    return known.get(lender);
  };
  const inherit = (link: ts.ClassLikeDeclaration, seen: ReadonlyMap<string, unknown>): DeclaredMember[] =>
    lentMembers(context, link, (key) => !seen.has(key) && type.getProperty(key) !== undefined, membersOf);
  return { declaration, name, type, chain, ...declaredMembers(context, name, chain, inherit) };
}

function checkBases(context: Context, owner: string, chain: readonly ts.ClassLikeDeclaration[]): void {
  for (const base of chain.flatMap((each) => baseOf(each) ?? [])) {
    if (!(context.checker.getTypeAtLocation(base).flags & ts.TypeFlags.Any)) continue;
    const message = `the base class "${base.getText()}" of ${owner} cannot be resolved, so its columns are unknown`;
    context.report(base, 'UNSUPPORTED_TYPE', message, 'Check its import, or give it a type');
  }
}
