import { ts } from 'ts-morph';
import type { Context } from './context.js';
import type { Trace } from './trace.js';

/** A property of a type, and the places where it is written: those that it overrides first. */
export interface WrittenProperty {
  readonly symbol: ts.Symbol;
  readonly declarations: readonly ts.Declaration[];
}

type Rank = readonly (number | string)[];

/**
 * Puts properties in the order in which they were written. The checker's own order of a mapped type depends on when
 * it first met each key, so an unrelated edit could move a column.
 */
export function writtenProperties(
  context: Context,
  symbols: readonly ts.Symbol[],
  { members, literals }: Trace,
): WrittenProperty[] {
  const rank = ({ symbol, declarations: [first] }: WrittenProperty): Rank => {
    if (!first) return [2, literals.indexOf(symbol.name), symbol.name];
    if (members.some(({ node }) => node === first)) {
      return [1, members.findIndex(({ key }) => key === symbol.name)];
    }
    return [0, depth(context, first.parent), first.getSourceFile().fileName, first.pos];
  };
  return symbols
    .map((symbol) => ({
      symbol,
      declarations: symbol.declarations?.length
        ? lineage(context, symbol)
        : members.filter(({ key }) => key === symbol.name).map(({ node }) => node),
    }))
    .map((property) => ({ property, rank: rank(property) }))
    .sort((a, b) => compare(a.rank, b.rank))
    .map(({ property }) => property);
}

function lineage(context: Context, symbol: ts.Symbol): ts.Declaration[] {
  const all = (symbol.declarations ?? []).flatMap((declaration) => [
    ...basesOf(context, declaration.parent)
      .flatMap((base) => base.getProperty(symbol.name) ?? [])
      .flatMap((overridden) => lineage(context, overridden)),
    declaration,
  ]);
  return [...new Set(all)];
}

function basesOf({ checker }: Context, owner: ts.Node | undefined): ts.Type[] {
  if (!owner || !(ts.isInterfaceDeclaration(owner) || ts.isClassDeclaration(owner))) return [];
  return checker.getTypeAtLocation(owner).getBaseTypes() ?? [];
}

function depth(context: Context, owner: ts.Node | undefined): number {
  const below = basesOf(context, owner).map((base) => depth(context, base.getSymbol()?.declarations?.[0]));
  return Math.max(-1, ...below) + 1;
}

function compare(a: Rank, b: Rank): number {
  const index = a.findIndex((part, place) => part !== b[place]);
  if (index < 0) return 0;
  return a[index] < b[index] ? -1 : 1;
}
