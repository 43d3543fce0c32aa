import { ts } from 'ts-morph';
import type { ConverterModel, Literal, PlainType } from '../model/record-model.js';
import { alternatives, type Context, isPlatform } from './context.js';
import { temporalImport } from './temporal-import.js';

const DEFAULTS: Readonly<Record<PlainType, string>> = {
  string: 'string',
  number: 'float64',
  boolean: 'boolean',
  bigint: 'bigint',
  Date: 'date',
};

const PRIMITIVES: readonly (readonly [ts.TypeFlags, PlainType])[] = [
  [ts.TypeFlags.String, 'string'],
  [ts.TypeFlags.Number, 'number'],
  [ts.TypeFlags.BigInt, 'bigint'],
];

const TEMPORAL_TYPES = ['PlainDate', 'PlainTime', 'PlainDateTime', 'Instant', 'ZonedDateTime', 'Duration'];

/** Gives the plain type that `type` is, or that it brands. `type` holds no `null` or `undefined`. */
export function plainTypeOf(type: ts.Type): PlainType | undefined {
  const parts = alternatives(type).map(unbranded);
  if (parts.length === 2 && parts.every(({ flags }) => flags & ts.TypeFlags.BooleanLiteral)) return 'boolean';
  if (parts.every((part) => globalName(part) === 'Date')) return 'Date';
  // Literals beside their own primitive, as in `'a' | (string & {})`, are only suggestions.
  const open = PRIMITIVES.find(([flag]) => parts.some(({ flags }) => flags & flag))?.[1];
  const fits = (part: ts.Type): boolean =>
    PRIMITIVES.some(([flag, name]) => name === open && part.flags & flag) ||
    (part.isLiteral() && typeof part.value === open);
  return parts.every(fits) ? open : undefined;
}

/** Picks the converter for a type without `null` or `undefined`, where the type says enough. */
export function converterFor(
  context: Context,
  type: ts.Type,
  declaration: ts.Node,
): ConverterModel | undefined {
  const { checker } = context;
  if (!checker.isArrayType(type)) return scalarConverter(context, type, declaration);
  const item = scalarConverter(context, checker.getTypeArguments(type as ts.TypeReference)[0], declaration);
  return item && { kind: 'list', item };
}

function scalarConverter(context: Context, type: ts.Type, declaration: ts.Node): ConverterModel | undefined {
  const plain = plainTypeOf(type);
  if (plain) return { kind: 'built-in', name: DEFAULTS[plain], defaultFor: plain };
  if (globalName(type) === 'URL') return { kind: 'built-in', name: 'url' };
  if (globalName(type) === 'Uint8Array') return { kind: 'built-in', name: 'base64' };
  return (
    temporalConverter(context, type, declaration) ??
    enumConverter(context, type) ??
    literalConverter(context, type)
  );
}

function unbranded(type: ts.Type): ts.Type {
  if (!type.isIntersection()) return type;
  return (
    type.types.find((part) => !(part.flags & ts.TypeFlags.Object) || globalName(part) === 'Date') ?? type
  );
}

/** The name of a type that the platform declares, as opposed to one of the user's with the same name. */
function globalName(type: ts.Type): string | undefined {
  const symbol = type.getSymbol();
  return symbol?.declarations?.some(isPlatform) ? symbol.name : undefined;
}

function temporalConverter(
  context: Context,
  type: ts.Type,
  declaration: ts.Node,
): ConverterModel | undefined {
  const symbol = type.getSymbol();
  const namespace = ts.findAncestor(symbol?.declarations?.[0], ts.isModuleDeclaration);
  if (!symbol || namespace?.name.text !== 'Temporal' || !TEMPORAL_TYPES.includes(symbol.name))
    return undefined;
  const name = symbol.name[0].toLowerCase() + symbol.name.slice(1);
  const polyfill = temporalImport(context, declaration);
  return polyfill ? { kind: 'polyfill', name, ...polyfill } : { kind: 'built-in', name };
}

/** Lists the members themselves, so that a `const enum`, an unexported one and part of one all work. */
function enumConverter({ checker }: Context, type: ts.Type): ConverterModel | undefined {
  const parts = alternatives(type);
  const declarations = new Set<ts.EnumDeclaration>();
  for (const part of parts) {
    if (!(part.flags & ts.TypeFlags.EnumLiteral) || !part.isLiteral()) return undefined;
    for (const node of part.symbol.declarations ?? []) {
      declarations.add(ts.findAncestor(node, ts.isEnumDeclaration) as ts.EnumDeclaration);
    }
  }
  if (new Set([...declarations].map(({ name }) => name.text)).size > 1) return undefined;
  return { kind: 'enum', members: [...declarations].flatMap(({ members }) => members.flatMap(entry)) };

  function entry(member: ts.EnumMember): [string, string | number][] {
    const value = checker.getConstantValue(member);
    const included = parts.some((part) => (part as ts.LiteralType).value === value);
    return included && value !== undefined ? [[(member.name as ts.Identifier).text, value]] : [];
  }
}

function literalConverter({ checker }: Context, type: ts.Type): ConverterModel | undefined {
  const values: Literal[] = [];
  for (const part of alternatives(type)) {
    if (part.flags & ts.TypeFlags.BooleanLiteral) values.push(checker.typeToString(part) === 'true');
    else if (!part.isLiteral()) return undefined;
    else if (typeof part.value !== 'object') values.push(part.value);
    else values.push(BigInt(`${part.value.negative ? '-' : ''}${part.value.base10Value}`));
  }
  // The checker orders a union by when it first met each literal, which an unrelated edit can change.
  values.sort((a, b) => (typeof a === typeof b ? (a < b ? -1 : 1) : typeof a < typeof b ? -1 : 1));
  return { kind: 'literals', values };
}
