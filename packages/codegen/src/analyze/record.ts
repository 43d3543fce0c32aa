import { ts } from 'ts-morph';
import type { MemberModel, RecordModel } from '../model/record-model.js';
import { classChain, isPlain } from './class-chain.js';
import { classOptions } from './class-options.js';
import { checkColumns } from './column-checks.js';
import { bindConstructor } from './constructor-binding.js';
import type { Context } from './context.js';
import { declaredMembers } from './declared-members.js';
import { analyzeMember, type MemberSite } from './member.js';
import { checkUnseenMembers } from './unseen-members.js';

/** Analyzes the class of a nested member. `label` and `node` are the member's. */
export type Nest = (
  declaration: ts.ClassLikeDeclaration,
  label: string,
  node: ts.Node,
) => RecordModel | undefined;

/** Gives the model of a record class. It leaves out the members that have mistakes, which it reports. */
export function analyzeRecord(
  context: Context,
  declaration: ts.ClassLikeDeclaration,
  nest: Nest,
): RecordModel {
  const { checker } = context;
  const name = declaration.name?.text ?? 'DefaultRecord';
  const symbol = checker.getTypeAtLocation(declaration).symbol;
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const exportName = findExport(context, declaration, symbol, name);

  const chain = classChain(context, type);
  const options = classOptions(context, chain);
  const { members, decoratedParameters } = declaredMembers(context, name, chain);
  checkUnseenMembers(context, name, declaration, type, chain, members);
  const parameters = bindConstructor(context, name, type, members);
  const properties = new Map(checker.getPropertiesOfType(type).map((property) => [property.name, property]));

  const sites = [...members.values()].flatMap((member, position): MemberSite[] => {
    const parameter = parameters.find(({ key }) => key === member.key);
    const isColumn = member.kind === 'field' || parameter || Object.keys(member.decorations).length > 0;
    if (!isColumn || member.decorations.Ignore) return [];
    const label = `${name}.${member.key}`;
    const property = properties.get(member.key);
    return [
      {
        member,
        label,
        position,
        type: property ? checker.getTypeOfSymbol(property) : checker.getTypeAtLocation(member.node),
        parameter,
        naming: options.naming,
        nest: (nested) => nest(nested, label, member.node),
      },
    ];
  });
  const analyzed = sites.map((site) => ({ site, model: analyzeMember(context, site) }));
  checkColumns(context, analyzed);
  if (sites.length === 0) {
    const remedy = 'Give it a public field, or make it abstract if it is only a base class';
    context.report(declaration, 'NO_COLUMNS', `${name} has no columns`, remedy);
  }

  const models = analyzed.flatMap(({ model }) => model ?? []);
  const place = (member: MemberModel): number =>
    member.kind === 'extra' ? Number.MAX_VALUE : (member.order ?? 0);
  return {
    name,
    file: declaration.getSourceFile().fileName,
    exportName: exportName ?? name,
    ...options,
    members: models.sort((a, b) => place(a) - place(b)),
    ignored: [...members.values()].filter(({ decorations }) => decorations.Ignore).map(({ key }) => key),
    parameters: parameters.map(({ key }) => key),
    decoratedParameters,
    plain: isPlain(
      context,
      chain,
      models.map(({ key }) => key),
    ),
  };
}

function findExport(
  context: Context,
  declaration: ts.ClassLikeDeclaration,
  symbol: ts.Symbol,
  name: string,
): string | undefined {
  const module = context.checker.getSymbolAtLocation(declaration.getSourceFile());
  const names = (module ? context.checker.getExportsOfModule(module) : [])
    .filter((exported) => context.resolve(exported) === symbol)
    .filter((exported) => !exported.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration))
    .map((exported) => exported.name);
  if (names.length > 0) return names.includes(name) ? name : names[0];
  const remedy = ts.isSourceFile(declaration.parent)
    ? 'Export it'
    : 'Declare it at the top of a module, and export it';
  return context.report(
    declaration,
    'UNEXPORTED_CLASS',
    `${name} is not exported, so its handler cannot import it`,
    remedy,
  );
}
