import { ts } from 'ts-morph';
import { hasModifier, type Context } from './context.js';
import { memberOfParameter, type DeclaredMember } from './declared-members.js';

/** A constructor parameter, and the member that it takes if any. */
export interface Parameter {
  readonly node: ts.ParameterDeclaration;
  readonly type: ts.Type;
  readonly optional: boolean;
  readonly key: string | undefined;
}

/** Matches the parameters of a class's constructor, its own or an inherited one, to members by name. */
export function bindConstructor(
  context: Context,
  owner: string,
  type: ts.Type,
  members: ReadonlyMap<string, DeclaredMember>,
): Parameter[] {
  const { checker } = context;
  const signatures = checker.getTypeOfSymbol(type.symbol).getConstructSignatures();
  const hidden = signatures
    .map((signature) => signature.declaration)
    .find((node) => node && hasModifier(node, ts.ModifierFlags.Private | ts.ModifierFlags.Protected));
  if (hidden) {
    context.report(
      hidden,
      'PRIVATE_CONSTRUCTOR',
      `the constructor of ${owner} is not public`,
      'Make it public',
    );
    return [];
  }

  // Of several overloads, the one that can be called and takes the most members.
  const candidates = signatures.map((signature) => bindSignature(context, signature, members));
  const score = (parameters: Parameter[]): number =>
    parameters.some(isUnbound) ? -1 : parameters.filter(({ key }) => key !== undefined).length;
  const [parameters = []] = candidates.sort((a, b) => score(b) - score(a));

  for (const { node } of parameters.filter(isUnbound)) {
    const name = ts.isIdentifier(node.name) ? `"${node.name.text}"` : 'an object or array pattern';
    context.report(
      node,
      'UNBOUND_PARAMETER',
      `the constructor of ${owner} needs ${name}, which is no column`,
      'Give the parameter the name of a public field or getter that is not ignored, or make it optional',
    );
  }
  while (parameters.length > 0 && parameters.at(-1)?.key === undefined) parameters.pop();
  return parameters;
}

function isUnbound({ key, optional }: Parameter): boolean {
  return key === undefined && !optional;
}

function bindSignature(
  { checker }: Context,
  signature: ts.Signature,
  members: ReadonlyMap<string, DeclaredMember>,
): Parameter[] {
  return signature.parameters.flatMap((symbol) => {
    const node = symbol.valueDeclaration;
    if (!node || !ts.isParameter(node) || node.dotDotDotToken) return [];
    const member = ts.isIdentifier(node.name) ? memberOfParameter(members, node.name.text) : undefined;
    return {
      node,
      type: checker.getTypeOfSymbol(symbol),
      optional: Boolean(node.questionToken ?? node.initializer),
      key: member?.hasGetter && !member.decorations.Ignore ? member.key : undefined,
    };
  });
}
