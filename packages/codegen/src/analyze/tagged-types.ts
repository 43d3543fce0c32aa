import { ts } from 'ts-morph';
import type { Context } from './context.js';
import { tagsBefore, type DocTag } from './doc-tags.js';

/** An interface or a type alias with the tag `@tabularRecord`. */
export type TaggedType = ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

export function recordTag(node: ts.Node): DocTag | undefined {
  return tagsBefore(node).find(({ name }) => name === 'tabularRecord');
}

/** Finds the tagged types of a file, and reports the tag on any other statement. */
export function taggedTypes(context: Context, source: ts.SourceFile): TaggedType[] {
  const found = new Map<ts.Symbol | undefined, TaggedType>();
  const visit = (node: ts.Node): void => {
    if (ts.isStatement(node) && recordTag(node)) {
      if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) {
        found.set(context.symbolOf(node.name), node);
      } else {
        const remedy = ts.isClassDeclaration(node)
          ? 'Give a class the decorator @TabularRecord() instead'
          : 'Put it on a type, as in: export type Order = z.infer<typeof schema>';
        context.report(
          node,
          'MISPLACED_DECORATOR',
          '@tabularRecord is on no interface or type alias',
          remedy,
        );
      }
    }
    ts.forEachChild(node, visit);
  };
  if (source.text.includes('@tabularRecord')) visit(source);
  return [...found.values()];
}

/** Finds the tagged type that a member's type is. A schema that nests another has its own copy of that one's type. */
export function taggedTypeOf(
  { checker }: Context,
  candidates: readonly TaggedType[],
  type: ts.Type,
): TaggedType | undefined {
  const properties = type.getProperties();
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return undefined;
  const isCopy = (other: ts.Type): boolean =>
    other.getProperties().length === properties.length &&
    properties.every(
      ({ name, declarations }) => other.getProperty(name)?.declarations?.[0] === declarations?.[0],
    ) &&
    checker.isTypeAssignableTo(type, other) &&
    checker.isTypeAssignableTo(other, type);
  const named = (type.aliasSymbol ?? type.getSymbol())?.declarations ?? [];
  return (
    candidates.find((candidate) => named.includes(candidate)) ??
    candidates.find((candidate) => checker.getTypeAtLocation(candidate) === type) ??
    candidates.find((candidate) => isCopy(checker.getTypeAtLocation(candidate)))
  );
}
