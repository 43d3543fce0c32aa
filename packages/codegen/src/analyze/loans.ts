import { ts } from 'ts-morph';
import type { LenderModel, LoansModel } from '../model/record-model.js';
import { isMixinBody } from './class-chain.js';
import type { ClassMembers } from './class-members.js';
import { optionTexts } from './class-options.js';
import type { Context } from './context.js';
import type { DeclaredMember, Lender } from './declared-members.js';
import { recordCall, type DecoratorName } from './decorator-calls.js';
import { hasColumnTag } from './member-tags.js';
import { referenceTo } from './references.js';

/** The classes that lend a class its members, each after those that lend to it. */
export function lendersOf({ members }: Pick<ClassMembers, 'members'>): Lender[] {
  const found = new Map<ts.Node, Lender>();
  const add = (lender: Lender): void => {
    if (found.has(lender.declaration)) return;
    for (const inner of lendersOf(lender))
      if (all.some((each) => each.declaration === inner.declaration)) add(inner);
    found.set(lender.declaration, lender);
  };
  const all = [...members.values()].flatMap(({ loan }) => loan?.lenders ?? []);
  all.forEach(add);
  return [...found.values()];
}

/** What a handler must look up at run time for the lent members of a class. Reports whatever would get lost. */
export function analyzeLoans(context: Context, owner: ClassMembers): LoansModel | undefined {
  const members = [...owner.members.values()];
  const all = lendersOf(owner);
  for (const member of members) checkMember(context, owner, member);
  checkOptions(context, owner, all);

  const lenders = all.flatMap((lender) => lenderModel(context, owner, lender) ?? []);
  const initializers = members
    .filter(({ initializer, loan }) => initializer && initializer === loan?.initializer)
    .map(({ key }) => key);
  return lenders.length + initializers.length > 0 ? { lenders, initializers } : undefined;
}

function lenderModel(context: Context, owner: ClassMembers, lender: Lender): LenderModel | undefined {
  // The prototype chain leads to a mixin's decorators.
  if (isMixinBody(lender.declaration)) return undefined;
  const { name, declaration, decoratedParameters } = lender;
  const keys = [...owner.members.values()]
    .filter(({ loan }) => loan?.lenders.some((each) => each.declaration === declaration))
    .map(({ key }) => key);
  const isCompiled = declaration.getSourceFile().isDeclarationFile;
  const symbol = isCompiled ? lender.symbol : lender.type.symbol;
  const isImportable = !isCompiled || Boolean(symbol && symbol.flags & ts.SymbolFlags.Alias);
  const reference = symbol && isImportable ? referenceTo(context, symbol) : undefined;
  if (reference) return { ...reference, name, keys, decoratedParameters };

  const isDecorated =
    keys.some((key) => Object.keys(lender.members.get(key)!.decorations).length > 0) ||
    optionTexts(context, lender.chain).size > 0;
  const message = `the handler of ${owner.name} cannot import ${name}, whose decorators it needs`;
  if (isCompiled)
    return context.report(owner.declaration, 'UNDECLARED_MEMBER', message, `Import ${name} by name`);
  return isDecorated ? context.report(declaration, 'UNEXPORTED_CLASS', message, 'Export it') : undefined;
}

function checkMember(
  context: Context,
  owner: ClassMembers,
  { key, loan, decorations }: DeclaredMember,
): void {
  if (!loan) return;
  const label = `${owner.name}.${key}`;
  const restate = `in "members: { ${key}: … }" of its @TabularRecord`;
  if (Object.keys(decorations).length === 0 && loan.declarations.some(hasColumnTag)) {
    const message = `${label} comes from a type with JSDoc tags, which do not apply to a class`;
    context.report(owner.declaration, 'UNDECLARED_MEMBER', message, `Give it the decorators ${restate}`);
  }
  for (const name of Object.keys(decorations) as DecoratorName[]) {
    const calls = loan.rivals.flatMap((rival) => rival[name] ?? []);
    const isOverridden = !calls.includes(decorations[name]!);
    if (isOverridden || new Set(calls.map(({ node }) => node.getText())).size < 2) continue;
    const message = `${label} comes from two classes that differ in its @${name}`;
    context.report(owner.declaration, 'CONFLICTING_BASES', message, `Give it the right one ${restate}`);
  }
}

/** One record has one set of options, so those of one class would change the columns of the other. */
function checkOptions(context: Context, owner: ClassMembers, all: readonly Lender[]): void {
  const inner = all.flatMap(lendersOf).map(({ declaration }) => declaration);
  const records = all
    .filter(({ declaration }) => !inner.includes(declaration))
    .map((lender) => [...lendersOf(lender).flatMap(({ chain }) => chain), ...lender.chain])
    .filter((chain) => chain.some((link) => recordCall(context, link)))
    .map((chain) => optionTexts(context, chain));
  const own = optionTexts(context, owner.chain);
  for (const name of new Set(records.flatMap((options) => [...options.keys()]))) {
    if (own.has(name) || new Set(records.map((options) => options.get(name))).size < 2) continue;
    const message = `${owner.name} takes members from classes that differ in the option "${name}"`;
    context.report(owner.declaration, 'CONFLICTING_BASES', message, 'Set it in its own @TabularRecord');
  }
}
