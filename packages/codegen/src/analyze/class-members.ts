import { ts } from 'ts-morph';
import { baseOf, classChain, instanceType, isMixinBody } from './class-chain.js';
import type { Context } from './context.js';
import { declaredMembers, type DeclaredMember, type Lender } from './declared-members.js';
import { lentMembers } from './lent-members.js';
import { writtenChain, type WrittenChain } from './written-chain.js';

/** A class with all that it inherits, whether from its base classes or through a mapped type or a mixin. */
export type ClassMembers = Omit<Lender, 'symbol'> & { readonly written?: WrittenChain };

/** `open` holds the classes that are waiting for this one's members. */
export function classMembers(
  context: Context,
  declaration: ts.ClassLikeDeclaration,
  open: readonly ts.ClassLikeDeclaration[] = [],
): ClassMembers {
  const name = declaration.name?.text ?? 'DefaultRecord';
  const type = instanceType(context, declaration);
  const written = writtenChain(context, declaration);
  // A lender passes on the decorators of its own sources only as loans.
  const isWritten = written && (open.length === 0 || !written.isSwayed);
  const chain = isWritten ? written.chain : classChain(context, type);
  if (open.length === 0) checkBases(context, name, chain);
  if (isWritten) {
    return { declaration, name, type, chain, written, ...declaredMembers(context, name, chain, () => []) };
  }

  const known = new Map<ts.ClassLikeDeclaration, ClassMembers>();
  const waiting = [...open, ...chain];
  const membersOf = (lender: ts.ClassLikeDeclaration): ClassMembers | undefined => {
    if (waiting.includes(lender)) return undefined;
    if (!known.has(lender)) known.set(lender, classMembers(context, lender, [...open, declaration]));
    return known.get(lender);
  };
  const inherit = (link: ts.ClassLikeDeclaration, seen: ReadonlyMap<string, unknown>): DeclaredMember[] => {
    // A base class that borrows nothing has the same columns in its subclasses.
    if (!isMixinBody(link) && writtenChain(context, link)?.doubtful.length === 0) return [];
    const isWanted = (key: string): boolean => !seen.has(key) && type.getProperty(key) !== undefined;
    return lentMembers(context, link, isWanted, membersOf);
  };
  return { declaration, name, type, chain, ...declaredMembers(context, name, chain, inherit) };
}

function checkBases(context: Context, owner: string, chain: readonly ts.ClassLikeDeclaration[]): void {
  for (const base of chain.flatMap((each) => baseOf(each) ?? [])) {
    if (!(context.checker.getTypeAtLocation(base).flags & ts.TypeFlags.Any)) continue;
    const message = `the base class "${base.getText()}" of ${owner} cannot be resolved, so its columns are unknown`;
    context.report(base, 'UNSUPPORTED_TYPE', message, 'Check its import, or give it a type');
  }
}
