import { ts } from 'ts-morph';
import { baseOf, classChain, instanceType, typedChain } from './class-chain.js';
import { classOptions, listedDecorators } from './class-options.js';
import { origin } from './constants.js';
import type { Context } from './context.js';
import { declaredMembers, type DeclaredMember } from './declared-members.js';
import { callsOn } from './decorator-calls.js';
import { isData, mixinBodies } from './lent-members.js';

/** The classes whose fields are all that a class has. */
export interface WrittenChain {
  readonly chain: readonly ts.ClassLikeDeclaration[];
  /** Those that only a type shows to be base classes. A library's function may extend them or not. */
  readonly doubtful: readonly ts.ClassLikeDeclaration[];
  /** Whether one of those has a say in the columns. */
  readonly isSwayed: boolean;
}

/**
 * Gives the chain of a class whose every member is written as a field, in itself or in the classes of its base type.
 * Such a class borrows nothing from what it is mapped from: files that exist depend on its names, order and options.
 */
export function writtenChain(loud: Context, declaration: ts.ClassLikeDeclaration): WrittenChain | undefined {
  const context = loud.quiet();
  const type = instanceType(context, declaration);
  const chain = typedChain(context, type);
  const { members } = declaredMembers(context, '', chain, () => []);
  const isUnwritten = (property: ts.Symbol): boolean =>
    !members.has(property.name) &&
    isData(context, property) &&
    (members.size === 0 || !property.declarations?.some(ts.isAccessor));
  if (type.getProperties().some(isUnwritten)) return undefined;

  const bodies = chain.flatMap((link) => mixinBodies(context, link)).filter((body) => !chain.includes(body));
  if (bodies.some((body) => addsDecorators(context, body, members))) return undefined;

  const certain = classChain(context, type);
  const doubtful = chain.filter((link) => !certain.includes(link));
  const applied = [...members.values()].flatMap(({ decorations }) => Object.values(decorations));
  const [all, own] = [chain, certain].map((links) => classOptions(context, links));
  const swaying = doubtful.filter((link) => {
    const { naming, hasConverters } = classOptions(context, [link]);
    return (
      decoratorNodes(context, link).some((node) => applied.some((call) => call.node === node)) ||
      (naming !== undefined && naming === all.naming && naming !== own.naming) ||
      (hasConverters && !own.hasConverters)
    );
  });
  const isSwayed = swaying.length > 0;
  // Decorators that the prototype chain cannot lead to must be borrowed.
  const isOutOfReach = isForked(context, swaying) || chain.some((link) => extendsIntersection(context, link));
  return isSwayed && isOutOfReach ? undefined : { chain, doubtful, isSwayed };
}

/** Whether no one prototype chain can hold all of some classes. */
export function isForked(context: Context, links: readonly ts.ClassLikeDeclaration[]): boolean {
  const lines = links.map((last) => typedChain(context, instanceType(context, last)));
  return links.length > 0 && !lines.some((line) => links.every((link) => line.includes(link)));
}

/** Whether a mixin that its type hides names, places or ignores a member, where the class does not. */
function addsDecorators(
  context: Context,
  body: ts.ClassLikeDeclaration,
  members: ReadonlyMap<string, DeclaredMember>,
): boolean {
  return [...declaredMembers(context, '', [body], () => []).members.values()].some(({ key, decorations }) => {
    const own = members.get(key)?.decorations;
    if (!own || own.Ignore) return false;
    return Object.values(decorations).some(({ name }) =>
      name === 'Ignore' ? Object.keys(own).length === 0 : name !== 'Converter' && !own[name],
    );
  });
}

function decoratorNodes(context: Context, link: ts.ClassLikeDeclaration): ts.Node[] {
  const parameters = link.members.filter(ts.isConstructorDeclaration).flatMap((each) => [...each.parameters]);
  return [
    ...[...parameters, ...link.members].flatMap((node) => callsOn(context, node)),
    ...listedDecorators(context, link).flatMap(({ calls }) => calls),
  ].map(({ node }) => node);
}

/** NestJS's `IntersectionType` is known to extend none of its arguments. */
function extendsIntersection(context: Context, link: ts.ClassLikeDeclaration): boolean {
  const base = baseOf(link);
  const call = base && origin(context, base);
  const callee = call && ts.isCallExpression(call) ? context.symbolOf(call.expression) : undefined;
  const file = callee?.valueDeclaration?.getSourceFile().fileName;
  return callee?.name === 'IntersectionType' && Boolean(file?.includes('/@nestjs/'));
}
