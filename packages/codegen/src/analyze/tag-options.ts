import { isNamingConvention, type NamingConvention } from '@tabulon/decorators';
import { ts } from 'ts-morph';
import type { OptionValue } from '../model/record-model.js';
import type { Context } from './context.js';
import { literalOf, tagArguments } from './doc-tags.js';
import { recordTag, type TaggedType } from './tagged-types.js';

/** What `@tabularRecord { … }` says. */
export interface TagOptions {
  readonly naming: NamingConvention | undefined;
  readonly format: Readonly<Record<string, OptionValue>>;
}

/** The options of a tagged type. An interface inherits those of what it extends, as a class does. */
export function tagOptions(context: Context, declaration: TaggedType): TagOptions {
  const { naming, ...format } = optionsOf(context, declaration, []);
  if (naming === undefined || isNamingConvention(naming)) return { naming, format };
  const message = `${declaration.name.text} has the unknown naming convention ${JSON.stringify(naming)}`;
  context.report(declaration, 'NOT_CONSTANT', message, "Write one such as naming: 'snake_case'");
  return { naming: undefined, format };
}

function optionsOf(context: Context, node: ts.Node, open: readonly ts.Node[]): Record<string, OptionValue> {
  if (open.includes(node) || !(ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node))) return {};
  const inherited = sourcesOf(node)
    .flatMap((name) => context.symbolOf(name)?.declarations ?? [])
    .filter((source) => sharesMember(context, node, source))
    .map((source) => optionsOf(context, source, [...open, node]));
  return Object.assign({}, ...inherited, ownOptions(context, node));
}

/** Tells `Partial<Row>`, which has the members of `Row`, from `Page<Row>`, which holds one. */
function sharesMember({ checker }: Context, declaration: TaggedType, source: ts.Node): boolean {
  if (!ts.isInterfaceDeclaration(source) && !ts.isTypeAliasDeclaration(source)) return false;
  const type = checker.getTypeAtLocation(declaration);
  return checker
    .getTypeAtLocation(source)
    .getProperties()
    .some(({ name, declarations: [first] = [] }) => {
      const own = type.getProperty(name);
      return own && (!first || own.declarations?.includes(first));
    });
}

/** The names of the types whose members a type may take: `Row` in `extends Row`, `Omit<Row, 'id'>` and `Row & Extra`. */
function sourcesOf(declaration: TaggedType): ts.Node[] {
  const namesIn = (type: ts.TypeNode): ts.Node[] => {
    if (ts.isParenthesizedTypeNode(type)) return namesIn(type.type);
    if (ts.isIntersectionTypeNode(type)) return type.types.flatMap(namesIn);
    if (!ts.isTypeReferenceNode(type) && !ts.isExpressionWithTypeArguments(type)) return [];
    const name = ts.isTypeReferenceNode(type) ? type.typeName : type.expression;
    return [name, ...(type.typeArguments?.slice(0, 1).flatMap(namesIn) ?? [])];
  };
  if (ts.isTypeAliasDeclaration(declaration)) return namesIn(declaration.type);
  return declaration.heritageClauses?.flatMap(({ types }) => types.flatMap(namesIn)) ?? [];
}

function ownOptions(context: Context, declaration: TaggedType): Record<string, OptionValue> {
  const text = recordTag(declaration)?.text ?? '';
  const isProse = !/^[({]|^\w+\s*[:=]/.test(text);
  if (isProse || text === '()') return {};
  const [object] = tagArguments(text) ?? [];
  const entries =
    object && ts.isObjectLiteralExpression(object) ? object.properties.map(entryOf) : [undefined];
  if (entries.every((entry) => entry !== undefined)) return Object.fromEntries(entries);
  const message = `the options of ${declaration.name.text} are not an object of literals`;
  const remedy = "Write them as in @tabularRecord { naming: 'snake_case', delimiter: ';' }";
  context.report(declaration, 'NOT_CONSTANT', message, remedy);
  return {};
}

function entryOf(entry: ts.ObjectLiteralElementLike): [string, OptionValue] | undefined {
  if (!ts.isPropertyAssignment(entry) || !('text' in entry.name)) return undefined;
  const value = literalOf(entry.initializer);
  return value === undefined ? undefined : [entry.name.text, value];
}
