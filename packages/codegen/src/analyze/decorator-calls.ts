import { ts } from 'ts-morph';
import type { ConverterModel } from '../model/record-model.js';
import { plainSpecifier } from '../project/deno.js';
import { origin } from './constants.js';
import type { Context } from './context.js';

const NAMES = [
  'TabularRecord',
  'FieldOrder',
  'FieldName',
  'FieldPrefix',
  'Converter',
  'ExtraFields',
  'Ignore',
] as const;

export type DecoratorName = (typeof NAMES)[number];

/** One use of one of Tabulon's decorators, or of the JSDoc tag that stands for it. */
export interface DecoratorCall {
  readonly name: DecoratorName;
  readonly node: ts.Node;
  readonly values: readonly ts.Expression[];
  /** The arguments of a tag, which are no nodes. */
  readonly literals?: readonly unknown[];
  /** What `@converter` names. It has no model if that is a mistake. */
  readonly converter?: { readonly type: ts.Type; readonly model?: ConverterModel } | undefined;
}

/** The decorators written on a node, Tabulon's or not, whichever decorator mode allows them. */
export function decoratorsOf(node: ts.Node): ts.Decorator[] {
  return (node as ts.ParameterDeclaration).modifiers?.filter(ts.isDecorator) ?? [];
}

/** Tabulon's decorators on a node. */
export function callsOn(context: Context, node: ts.Node): DecoratorCall[] {
  return decoratorsOf(node).flatMap(({ expression }) => recognize(context, expression) ?? []);
}

/** Recognises a decorator under any import name, and through a constant such as `const Money = Converter(…)`. */
export function recognize(context: Context, expression: ts.Expression): DecoratorCall | undefined {
  const source = origin(context, expression);
  const isCall = ts.isCallExpression(source);
  const exported = exportedName(context, isCall ? origin(context, source.expression) : source);
  const name = NAMES.find((known) => known === exported);
  return name && { name, node: expression, values: isCall ? source.arguments : [] };
}

/** The `@TabularRecord` of a class itself. */
export function recordCall(
  context: Context,
  declaration: ts.ClassLikeDeclaration,
): DecoratorCall | undefined {
  return callsOn(context, declaration).find(({ name }) => name === 'TabularRecord');
}

function exportedName(context: Context, callee: ts.Expression): string | undefined {
  const symbol = context.symbolOf(callee);
  const source = symbol?.valueDeclaration?.getSourceFile();
  if (symbol && source) {
    const exports = context.checker.getSymbolAtLocation(source)?.exports;
    return NAMES.every((name) => exports?.has(name as ts.__String)) ? symbol.name : undefined;
  }

  // The import does not resolve, as before the first install: go by what it says.
  const isQualified = ts.isPropertyAccessExpression(callee);
  const binding = context.checker.getSymbolAtLocation(isQualified ? callee.expression : callee)
    ?.declarations?.[0];
  const from = binding && ts.findAncestor(binding, ts.isImportDeclaration)?.moduleSpecifier;
  if (!from || !['tabulon', '@tabulon/decorators'].includes(plainSpecifier((from as ts.StringLiteral).text)))
    return undefined;
  if (isQualified) return callee.name.text;
  return ts.isImportSpecifier(binding) ? (binding.propertyName ?? binding.name).text : undefined;
}
