import { ts } from 'ts-morph';
import { baseOf, isMixinBody } from './class-chain.js';
import { type Context, hasModifier, isLibrary, isPlatform } from './context.js';
import {
  memberOfParameter,
  overridden,
  type DeclaredMember,
  type Lender,
  type Loan,
} from './declared-members.js';
import { trace } from './trace.js';
import { writtenProperties, type WrittenProperty } from './written-properties.js';

const FIELD = { kind: 'field', hasGetter: true, hasSetter: true } as const;

type MembersOf = (declaration: ts.ClassLikeDeclaration) => Omit<Lender, 'symbol'> | undefined;

/**
 * The members that one class gets from a mapped type, a mixin or an interface of its own name. Each has the decorators
 * and the initializer of the field that it was made from, as `PickType(User, ['id'])` makes one from `User.id`.
 */
export function lentMembers(
  context: Context,
  link: ts.ClassLikeDeclaration,
  isWanted: (key: string) => boolean,
  membersOf: MembersOf,
): DeclaredMember[] {
  const { checker } = context;
  const { symbol } = checker.getTypeAtLocation(link);
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const isOwn = (node: ts.Node): boolean => ts.findAncestor(node, ts.isClassLike) === link;
  const symbols = [
    ...(type.getBaseTypes() ?? []).flatMap((base) => base.getProperties()),
    ...type.getProperties().filter(({ declarations }) => !declarations?.some(isOwn)),
  ].filter(
    (property, index, all) =>
      isWanted(property.name) &&
      isData(context, property) &&
      all.findIndex(({ name }) => name === property.name) === index,
  );
  if (symbols.length === 0) return [];

  const base = baseOf(link);
  const merged = symbol.declarations?.filter(ts.isInterfaceDeclaration) ?? [];
  const traced = trace(context, base ? [base, ...merged] : merged);
  const lenderOf = (declaration: ts.ClassLikeDeclaration, name: ts.Symbol | undefined): Lender[] => {
    const found = membersOf(declaration);
    return found ? [{ ...found, symbol: name }] : [];
  };
  const named = [...traced.classes].flatMap(([declaration, name]) => lenderOf(declaration, name));
  const lendersOf = (property: ts.Symbol): Lender[] => {
    const found = named.filter((lender) => lends(lender, property));
    if (found.length > 0) return found;
    return (property.declarations ?? [])
      .flatMap((node) => ts.findAncestor(node, ts.isClassLike) ?? [])
      .filter((owner) => !owner.getSourceFile().isDeclarationFile)
      .flatMap((owner) => lenderOf(owner, undefined))
      .filter((lender) => lends(lender, property));
  };

  const places = named.flatMap((lender) => [...lender.members.values()]);
  return writtenProperties(context, symbols, traced)
    .map((property) => {
      const lenders = lendersOf(property.symbol);
      const first = lenders[0]?.members.get(property.symbol.name);
      const place = first && places.includes(first) ? places.indexOf(first) : places.length;
      return { member: borrow(context, link, property, lenders), place };
    })
    .sort((a, b) => a.place - b.place)
    .map(({ member }) => member);
}

/** Whether a property would be a column if a class declared it. Those of `Error` and the like would not. */
function isData({ checker }: Context, property: ts.Symbol): boolean {
  const isOpen = (node: ts.Declaration): boolean =>
    !isPlatform(node) && !hasModifier(node, ts.ModifierFlags.NonPublicAccessibilityModifier);
  return (
    !/^(?:__@|#)/.test(property.name) &&
    (property.declarations ?? []).every(isOpen) &&
    checker.getNonNullableType(checker.getTypeOfSymbol(property)).getCallSignatures().length === 0
  );
}

function lends(lender: Lender, { name, declarations = [] }: ts.Symbol): boolean {
  if (!lender.members.has(name)) return false;
  if (isMixinBody(lender.declaration) || declarations.length === 0) return true;
  return lender.type.getProperty(name)?.declarations?.some((node) => declarations.includes(node)) ?? false;
}

function borrow(
  context: Context,
  link: ts.ClassLikeDeclaration,
  { symbol, declarations }: WrittenProperty,
  lenders: readonly Lender[],
): DeclaredMember {
  const key = symbol.name;
  const sources = lenders.map((lender) => lender.members.get(key)!);
  const loan: Loan = {
    lenders: lenders.flatMap((lender, index) => [...(sources[index].loan?.lenders ?? []), lender]),
    rivals: sources.map(({ decorations }) => decorations),
    initializer: sources.find(({ initializer }) => initializer)?.initializer,
    declarations,
  };
  const common = {
    key,
    node: declarations.filter((node) => !isLibrary(node)).at(-1) ?? link,
    initializer: loan.initializer,
    decorations: loan.rivals.reduce(overridden, {}),
    loan,
  };
  if (lenders.some((lender) => takes(context, lender, key))) return { ...common, ...FIELD };
  const whole = lenders.find(
    ({ declaration, type }) => isMixinBody(declaration) || type.getProperty(key) === symbol,
  );
  if (whole) return { ...whole.members.get(key)!, ...common };
  // A mapped type makes a field of a getter, which is a column only if it is one in its class.
  return { ...common, ...FIELD, kind: declarations.some(ts.isAccessor) ? 'accessor' : 'field' };
}

/** Whether the constructor of a class takes a member. That of a mapped class takes none, so it must be assigned. */
function takes({ checker }: Context, { type, members }: Lender, key: string): boolean {
  return checker
    .getTypeOfSymbol(type.symbol)
    .getConstructSignatures()
    .some(({ parameters }) => parameters.some(({ name }) => memberOfParameter(members, name)?.key === key));
}
