import { ts } from 'ts-morph';
import { propertyKey } from './constants.js';
import { isLibrary, type Context } from './context.js';

/** What a type or an expression is made from, in the order of the user's text. */
export interface Trace {
  /** The members of interfaces, type literals and object literals. */
  readonly members: readonly { readonly key: string; readonly node: ts.Declaration }[];
  /** The string literal types, which may be keys, as in `Record<'a' | 'b', string>`. */
  readonly literals: readonly string[];
  /** Each class, with the symbol that names it, which may be an import. */
  readonly classes: ReadonlyMap<ts.ClassLikeDeclaration, ts.Symbol | undefined>;
  /** The names of types that lead nowhere. */
  readonly unresolved: readonly ts.Node[];
}

const FOLLOWED = [
  ts.isTypeAliasDeclaration,
  ts.isInterfaceDeclaration,
  ts.isVariableDeclaration,
  ts.isFunctionDeclaration,
  ts.isExportAssignment,
];

/**
 * Follows the names in `roots` through the user's aliases, constants and functions. The checker forgets where the
 * members of many mapped types come from, and in which order they were written.
 */
export function trace(context: Context, roots: readonly ts.Node[]): Trace {
  const members: Trace['members'][number][] = [];
  const literals: string[] = [];
  const classes = new Map<ts.ClassLikeDeclaration, ts.Symbol | undefined>();
  const unresolved: ts.Node[] = [];
  const seen = new Set<ts.Node>();

  const follow = (name: ts.Identifier): void => {
    for (const declaration of context.symbolOf(name)?.declarations ?? []) {
      if (ts.isClassLike(declaration)) {
        if (!classes.has(declaration)) classes.set(declaration, context.checker.getSymbolAtLocation(name));
      } else if (!isLibrary(declaration) && FOLLOWED.some((isKind) => isKind(declaration))) {
        visit(declaration);
      }
    }
  };
  const visit = (node: ts.Node): void => {
    if (seen.has(node)) return;
    seen.add(node);
    if (isUnresolved(context, node)) unresolved.push(node);

    if (ts.isIdentifier(node)) follow(node);
    else if (ts.isClassLike(node)) classes.set(node, classes.get(node));
    else if (ts.isLiteralTypeNode(node) && ts.isStringLiteral(node.literal)) literals.push(node.literal.text);
    else if ((ts.isTypeElement(node) || ts.isObjectLiteralElement(node)) && node.name) {
      const key = propertyKey(context, node.name);
      if (key !== undefined) members.push({ key, node });
    } else ts.forEachChild(node, visit);
  };
  roots.forEach(visit);
  return { members, literals, classes, unresolved };
}

function isUnresolved({ checker }: Context, node: ts.Node): boolean {
  const isName =
    ts.isTypeReferenceNode(node) ||
    ts.isTypeQueryNode(node) ||
    ts.isImportTypeNode(node) ||
    ts.isExpressionWithTypeArguments(node);
  if (!isName || ts.isConstTypeReference(node)) return false;
  const type = checker.getTypeAtLocation(node);
  return Boolean(type.flags & ts.TypeFlags.Any) && type !== checker.getAnyType();
}
