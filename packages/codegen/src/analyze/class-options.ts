import { isNamingConvention, type NamingConvention } from '@tabulon/decorators';
import { ts } from 'ts-morph';
import { constant, origin, property, propertyKey } from './constants.js';
import type { Context } from './context.js';
import { recognize, recordCall, type DecoratorCall } from './decorator-calls.js';

/** The options of `@TabularRecord` that shape the generated code. The others are read at run time. */
export interface ClassOptions {
  naming: NamingConvention | undefined;
  hasConverters: boolean;
}

export function classOptions(context: Context, chain: readonly ts.ClassLikeDeclaration[]): ClassOptions {
  const options: ClassOptions = { naming: undefined, hasConverters: false };
  for (const declaration of chain) {
    options.hasConverters ||= option(context, declaration, 'converters') !== undefined;
    const naming = option(context, declaration, 'naming');
    if (!naming) continue;
    const value = constant(context, naming);
    if (isNamingConvention(value)) options.naming = value;
    else
      refuse(
        context,
        declaration,
        naming,
        'naming',
        "Write a convention in place, as in naming: 'snake_case'",
      );
  }
  return options;
}

/** The options that a chain of classes sets, but for `members`, each as it is written. */
export function optionTexts(
  context: Context,
  chain: readonly ts.ClassLikeDeclaration[],
): Map<string, string> {
  const texts = new Map<string, string>();
  for (const options of chain.flatMap((declaration) => recordCall(context, declaration)?.values[0] ?? [])) {
    for (const { name } of context.checker.getTypeAtLocation(options).getProperties()) {
      const value = property(context, options, name);
      if (name === 'members' || !value) continue;
      texts.set(name, (value === 'unknown' ? options : origin(context, value)).getText());
    }
  }
  return texts;
}

/** The decorators that the `members` option of one class gives, each with the node that names its member. */
export function listedDecorators(
  context: Context,
  declaration: ts.ClassLikeDeclaration,
): { key: string; node: ts.Node; calls: DecoratorCall[] }[] {
  const members = option(context, declaration, 'members');
  if (!members) return [];
  const refuseAt = (node: ts.Node): never[] =>
    refuse(
      context,
      declaration,
      node,
      'members',
      "Write it in place, as in members: { id: FieldName('No') }",
    );
  const source = origin(context, members);
  if (!ts.isObjectLiteralExpression(source)) return refuseAt(members);

  return source.properties.flatMap((entry) => {
    const key = entry.name && propertyKey(context, entry.name);
    if (key === undefined || !ts.isPropertyAssignment(entry)) return refuseAt(entry);
    const value = origin(context, entry.initializer);
    const items = ts.isArrayLiteralExpression(value) ? value.elements : [entry.initializer];
    return { key, node: entry, calls: items.flatMap((item) => recognize(context, item) ?? refuseAt(item)) };
  });
}

function option(
  context: Context,
  declaration: ts.ClassLikeDeclaration,
  name: string,
): ts.Expression | undefined {
  const options = recordCall(context, declaration)?.values[0];
  const found = options && property(context, options, name);
  if (found !== 'unknown') return found;
  refuse(
    context,
    declaration,
    options!,
    name,
    'Give @TabularRecord an object literal, or a const that holds one',
  );
  return undefined;
}

function refuse(
  context: Context,
  owner: ts.ClassLikeDeclaration,
  node: ts.Node,
  name: string,
  remedy: string,
): never[] {
  const message = `the option "${name}" of ${owner.name?.text ?? 'the class'} cannot be known without running the code`;
  context.report(node, 'NOT_CONSTANT', message, remedy);
  return [];
}
