import { ts } from 'ts-morph';
import type { Context } from './context.js';

/** Follows parentheses, assertions and `const` variables to the expression that gives the value. */
export function origin(context: Context, expression: ts.Expression, depth: number = 0): ts.Expression {
  if (
    ts.isParenthesizedExpression(expression) ||
    ts.isAssertionExpression(expression) ||
    ts.isSatisfiesExpression(expression)
  ) {
    return origin(context, expression.expression, depth);
  }
  if (depth > 20 || !(ts.isIdentifier(expression) || ts.isPropertyAccessExpression(expression)))
    return expression;
  const declaration = context.symbolOf(expression)?.valueDeclaration;
  const isConstant =
    declaration &&
    ts.isVariableDeclaration(declaration) &&
    ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  return isConstant && declaration.initializer
    ? origin(context, declaration.initializer, depth + 1)
    : expression;
}

/** Gives the string or number that an expression always has, without running it. */
export function constant(
  context: Context,
  expression: ts.Expression,
  depth: number = 0,
): string | number | undefined {
  const source = origin(context, expression);
  const value = literalValue(context.checker.getTypeAtLocation(source));
  if (value !== undefined || depth > 20) return value;
  if (!ts.isBinaryExpression(source) || source.operatorToken.kind !== ts.SyntaxKind.PlusToken)
    return undefined;
  const left = constant(context, source.left, depth + 1);
  const right = constant(context, source.right, depth + 1);
  if (left === undefined || right === undefined) return undefined;
  return typeof left === 'number' && typeof right === 'number' ? left + right : `${left}${right}`;
}

/** The same for a list of arguments, some of which may be spread. */
export function constants(
  context: Context,
  expressions: readonly ts.Expression[],
): (string | number | undefined)[] {
  return expressions.flatMap((expression) => {
    if (!ts.isSpreadElement(expression)) return [constant(context, expression)];
    const type = context.checker.getTypeAtLocation(expression.expression);
    if (context.checker.isTupleType(type)) {
      return context.checker.getTypeArguments(type as ts.TypeReference).map(literalValue);
    }
    const source = origin(context, expression.expression);
    return ts.isArrayLiteralExpression(source)
      ? source.elements.map((item) => constant(context, item))
      : [undefined];
  });
}

/** Finds what gives a property of an object: `undefined` if it has none, `'unknown'` if only running it would tell. */
export function property(
  context: Context,
  object: ts.Expression,
  name: string,
  depth: number = 0,
): ts.Expression | 'unknown' | undefined {
  const source = origin(context, object);
  if (!ts.isObjectLiteralExpression(source) || depth > 20) {
    return context.checker.getTypeAtLocation(source).getProperty(name) && 'unknown';
  }
  for (const entry of [...source.properties].reverse()) {
    if (ts.isSpreadAssignment(entry)) {
      const found = property(context, entry.expression, name, depth + 1);
      if (found) return found;
    } else if (propertyKey(context, entry.name) === name) {
      if (ts.isShorthandPropertyAssignment(entry)) return entry.name;
      return ts.isPropertyAssignment(entry) ? entry.initializer : 'unknown';
    }
  }
  return undefined;
}

/** Gives the key that a name spells, unless it is a symbol or a pattern. */
export function propertyKey(context: Context, name: ts.PropertyName | ts.BindingName): string | undefined {
  if (ts.isComputedPropertyName(name)) return constant(context, name.expression)?.toString();
  return 'text' in name ? name.text : undefined;
}

function literalValue(type: ts.Type): string | number | undefined {
  return type.isStringLiteral() || type.isNumberLiteral() ? type.value : undefined;
}
