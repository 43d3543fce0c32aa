import { ts } from 'ts-morph';
import { listedDecorators } from './class-options.js';
import { propertyKey } from './constants.js';
import { hasModifier, type Context } from './context.js';
import { callsOn, type DecoratorCall } from './decorator-calls.js';
import type { Decorations } from './member-facts.js';

/** A public field, parameter property or accessor, as the whole chain of classes leaves it. */
export interface DeclaredMember {
  readonly key: string;
  /** Its last declaration. */
  node: ts.Declaration;
  kind: 'field' | 'accessor';
  hasGetter: boolean;
  hasSetter: boolean;
  initializer: ts.Expression | undefined;
  decorations: Decorations;
  /** Set where a mapped type or a mixin gives it. */
  readonly loan?: Loan | undefined;
}

/** A class that a member was made from, though the member's own class does not extend it. */
export interface Lender extends DeclaredMembers {
  readonly declaration: ts.ClassLikeDeclaration;
  readonly name: string;
  readonly type: ts.Type;
  readonly chain: readonly ts.ClassLikeDeclaration[];
  /** What names it in the user's code. */
  readonly symbol: ts.Symbol | undefined;
}

/** Where a member comes from that no class of the chain introduces. */
export interface Loan {
  /** Each after those that lend the member to it. */
  readonly lenders: readonly Lender[];
  /** What each of the nearest lenders says. An intersection has several. */
  readonly rivals: readonly Decorations[];
  readonly initializer: ts.Expression | undefined;
  readonly declarations: readonly ts.Declaration[];
}

export interface DeclaredMembers {
  /** In declaration order, those of base classes first. */
  readonly members: ReadonlyMap<string, DeclaredMember>;
  /** The keys of the constructor parameters that carry decorators, in the order in which the runtime meets them. */
  readonly decoratedParameters: readonly string[];
}

const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

/** The member that a constructor parameter stands for: the one with its name, leading underscores aside. */
export function memberOfParameter<Member>(
  members: ReadonlyMap<string, Member>,
  name: string,
): Member | undefined {
  return members.get(name) ?? members.get(name.replace(/^_+/, ''));
}

/** `inherit` gives the members that a class of the chain has from elsewhere than the classes before it. */
export function declaredMembers(
  context: Context,
  owner: string,
  chain: readonly ts.ClassLikeDeclaration[],
  inherit: (link: ts.ClassLikeDeclaration, seen: ReadonlyMap<string, DeclaredMember>) => DeclaredMember[],
): DeclaredMembers {
  const members = new Map<string, DeclaredMember>();
  const decoratedParameters: string[] = [];

  for (const declaration of chain) {
    const constructor = declaration.members.filter(ts.isConstructorDeclaration).at(-1);
    const nodes = declaration.members.flatMap((element) =>
      element === constructor ? parameterMembers(constructor) : [element],
    );
    const lent = inherit(declaration, members);
    const keys = nodes.map(({ name }) => name && propertyKey(context, name));
    // A class that declares every lent field again has said in which order it wants them.
    const isRestated = lent.every(({ kind, key }) => kind !== 'field' || keys.includes(key));
    for (const member of lent) {
      if (!isRestated || !keys.includes(member.key)) members.set(member.key, member);
    }
    for (const node of nodes) declare(context, members, node, lent);

    const own = new Map<DeclaredMember, DecoratorCall[]>();
    const note = (member: DeclaredMember, calls: DecoratorCall[]): unknown =>
      calls.length > 0 && own.set(member, [...(own.get(member) ?? []), ...calls]);
    for (const node of [...(constructor?.parameters ?? []), ...declaration.members]) {
      const calls = callsOn(context, node);
      if (calls.length === 0 || !node.name) continue;
      const key = propertyKey(context, node.name) ?? node.name.getText();
      const found = ts.isParameter(node)
        ? memberOfParameter(members, key)
        : isPublic(node) && members.get(key);
      if (ts.isParameter(node)) decoratedParameters.push(found ? found.key : key);
      if (found) note(found, calls);
      else if (!calls.some(({ name }) => name === 'Ignore')) refuse(context, `${owner}.${key}`, node);
    }
    for (const { key, node, calls } of listedDecorators(context, declaration)) {
      const member = members.get(key);
      if (member) note(member, calls);
      else {
        const message = `the option "members" names "${key}", which is no public field or getter of ${owner}`;
        context.report(node, 'UNKNOWN_MEMBER', message, 'Correct the name, or remove the entry');
      }
    }
    for (const [member, calls] of own) decorate(context, `${owner}.${member.key}`, member, calls);
  }
  return { members, decoratedParameters };
}

/** The parameter properties of a constructor, and the getters that its other parameters bring forward to their place. */
function parameterMembers(
  constructor: ts.ConstructorDeclaration,
): (ts.ClassElement | ts.ParameterDeclaration)[] {
  const getters = new Map(
    constructor.parent.members.filter(ts.isGetAccessor).map((node) => [node.name.getText(), node]),
  );
  return constructor.parameters.flatMap((node): (ts.ClassElement | ts.ParameterDeclaration)[] => {
    if (hasModifier(node, ts.ModifierFlags.ParameterPropertyModifier) && isPublic(node)) return [node];
    const getter = memberOfParameter(getters, node.name.getText());
    return getter ? [getter] : [];
  });
}

function isPublic(node: ts.ClassElement | ts.ParameterDeclaration): boolean {
  return (
    !hasModifier(node, HIDDEN | ts.ModifierFlags.Static) && !(node.name && ts.isPrivateIdentifier(node.name))
  );
}

function declare(
  context: Context,
  members: Map<string, DeclaredMember>,
  node: ts.ClassElement | ts.ParameterDeclaration,
  lent: readonly DeclaredMember[],
): void {
  const isField = ts.isPropertyDeclaration(node) || ts.isParameter(node);
  if (!(isField || ts.isAccessor(node)) || !isPublic(node)) return;
  const key = propertyKey(context, node.name);
  if (key === undefined) return;

  const earlier = members.get(key) ?? lent.find((member) => member.key === key);
  // A getter and a setter make a pair only within one class.
  const partner = earlier?.node.parent === node.parent ? earlier : undefined;
  const keepsInitializer = hasModifier(node, ts.ModifierFlags.Ambient);
  members.set(key, {
    key,
    node: partner?.node ?? node,
    kind: isField ? 'field' : 'accessor',
    hasGetter: isField || ts.isGetAccessor(node) || Boolean(partner?.hasGetter),
    hasSetter: isField || ts.isSetAccessor(node) || Boolean(partner?.hasSetter),
    initializer: keepsInitializer ? earlier?.initializer : isField ? node.initializer : undefined,
    decorations: earlier?.decorations ?? {},
    loan: earlier?.loan,
  });
}

/** Overrides decorators as the runtime does: each replaces its inherited namesake, and any ends `@Ignore`. */
export function overridden(inherited: Decorations, own: Decorations): Decorations {
  const kept = { ...inherited };
  if (Object.keys(own).length > 0) delete kept.Ignore;
  return { ...kept, ...own };
}

/** Applies the decorators of one class, or the tags of one declaration. */
export function decorate(
  context: Context,
  label: string,
  member: DeclaredMember,
  calls: readonly DecoratorCall[],
): void {
  const own: Decorations = {};
  for (const call of calls) {
    if (own[call.name]) {
      const remedy =
        call.name === 'FieldName' ? "Give the aliases to one: @FieldName('a', 'b')" : 'Remove one';
      context.report(call.node, 'MISPLACED_DECORATOR', `${label} has @${call.name} twice`, remedy);
    }
    own[call.name] = call;
  }
  member.decorations = overridden(member.decorations, own);
}

function refuse(context: Context, label: string, node: ts.ClassElement | ts.ParameterDeclaration): void {
  const remove = 'or remove its decorators';
  if (hasModifier(node, ts.ModifierFlags.Static)) {
    context.report(
      node,
      'STATIC_MEMBER',
      `${label} is static, so it cannot be a column`,
      `Remove "static", ${remove}`,
    );
  } else if (!isPublic(node)) {
    const remedy = `Make it public, decorate a public getter in its place, ${remove}`;
    context.report(node, 'PRIVATE_MEMBER', `${label} is not public, so it cannot be a column`, remedy);
  } else if (ts.isParameter(node)) {
    const message = `the decorated parameter ${label} has the name of no public field or getter`;
    context.report(node, 'UNBOUND_PARAMETER', message, `Give it the name of one, ${remove}`);
  } else {
    const message = `${label} is a method or has a symbol for a key, so it cannot be a column`;
    context.report(node, 'UNSUPPORTED_MEMBER', message, `Make it a field or a getter with a name, ${remove}`);
  }
}
