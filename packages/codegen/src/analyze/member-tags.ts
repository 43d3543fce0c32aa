import { ts } from 'ts-morph';
import { isLibrary, type Context } from './context.js';
import type { DecoratorCall, DecoratorName } from './decorator-calls.js';
import { literalOf, tagArguments, tagsAfter, tagsBefore, type DocTag } from './doc-tags.js';
import { referenceTo } from './references.js';

const NAMES = ['FieldName', 'FieldOrder', 'FieldPrefix', 'Converter', 'ExtraFields', 'Ignore'] as const;

function decoratorOf(tag: DocTag): DecoratorName | undefined {
  return NAMES.find((name) => name.toLowerCase() === tag.name.toLowerCase());
}

/** Whether a tag shapes the member's column. Documentation tools have an `@ignore` too, so that one proves nothing. */
export function hasColumnTag(node: ts.Node): boolean {
  return tagsBefore(node).some((tag) => (decoratorOf(tag) ?? 'Ignore') !== 'Ignore');
}

/** The tags of a member, as the decorators that they stand for. */
export function tagCalls(context: Context, label: string, node: ts.Node): DecoratorCall[] {
  for (const { name } of tagsAfter(node).filter(decoratorOf)) {
    context.report(
      node,
      'MISPLACED_DECORATOR',
      `@${name} stands after ${label}`,
      'Put the comment before it',
    );
  }
  return tagsBefore(node).flatMap((tag): DecoratorCall[] => {
    const name = decoratorOf(tag);
    if (!name || (name === 'Ignore' && isLibrary(node))) return [];
    const call = { name, node, values: [] };
    if (name !== 'Converter') return [{ ...call, literals: literalsOf(name, tag.text) }];
    const converter = namedConverter(context, node, tag.text);
    if (!converter) {
      const message = `@converter of ${label} names "${tag.text}", which its handler cannot import`;
      const remedy = 'Name a constant that this file exports, or imports by name';
      context.report(node, 'NOT_CONSTANT', message, remedy);
    }
    return [{ ...call, converter: converter ?? { type: context.checker.getAnyType() } }];
  });
}

function literalsOf(name: DecoratorName, text: string): readonly unknown[] {
  if (name === 'FieldOrder') return /^\(?-?[\d.]+\)?$/.test(text) ? [Number(text.replace(/[()]/g, ''))] : [];
  if (/^\(?["']/.test(text)) return tagArguments(text)?.map(literalOf) ?? [];
  return text === '' ? [] : [text];
}

/** Resolves `cents` or `converters.int32` where the tag stands. */
function namedConverter(context: Context, node: ts.Node, text: string): DecoratorCall['converter'] {
  const { checker } = context;
  const [root, ...path] = text.replace(/^\((.*)\)$/, '$1').split('.');
  const symbol = checker.resolveName(root, node, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true);
  const reference = symbol && referenceTo(context, symbol);
  if (!reference) return undefined;
  let type = checker.getTypeOfSymbol(context.resolve(symbol));
  for (const step of path) {
    const property = type.getProperty(step);
    if (!property) return undefined;
    type = checker.getTypeOfSymbol(property);
  }
  return { type, model: { kind: 'imported', ...reference, wish: root, path } };
}
