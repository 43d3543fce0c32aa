import { dirname } from 'node:path';
import type { ts } from 'ts-morph';
import type { MemberModel, RecordModel } from '../model/record-model.js';
import { mayHaveRecords } from '../project/compiled-packages.js';
import { isPlain } from './class-chain.js';
import { classMembers } from './class-members.js';
import { classOptions } from './class-options.js';
import { checkColumns } from './column-checks.js';
import { bindConstructor } from './constructor-binding.js';
import type { Context } from './context.js';
import { classFootprint } from './footprint.js';
import { analyzeLoans, lendersOf } from './loans.js';
import { analyzeMember, type MemberSite, type Nesting } from './member.js';
import { recordExport } from './references.js';

/** Gives the model of a record class. It leaves out the members that have mistakes, which it reports. */
export function analyzeRecord(
  context: Context,
  declaration: ts.ClassLikeDeclaration,
  nesting: Nesting,
): RecordModel {
  const { checker } = context;
  const owner = classMembers(context, declaration);
  const { name, type, chain, members, decoratedParameters } = owner;
  const reference = recordExport(context, declaration, type.symbol, name);
  const options = classOptions(context, [...lendersOf(owner).flatMap((lender) => lender.chain), ...chain]);
  const parameters = bindConstructor(context, name, type, members);
  const properties = new Map(checker.getPropertiesOfType(type).map((property) => [property.name, property]));

  const sites = [...members.values()].flatMap((member, position): MemberSite[] => {
    const parameter = parameters.find(({ key }) => key === member.key);
    const isColumn = member.kind === 'field' || parameter || Object.keys(member.decorations).length > 0;
    if (!isColumn || member.decorations.Ignore) return [];
    const property = properties.get(member.key);
    return [
      {
        member,
        label: `${name}.${member.key}`,
        position,
        type: property ? checker.getTypeOfSymbol(property) : checker.getTypeAtLocation(member.node),
        parameter,
        naming: options.naming,
        nesting,
      },
    ];
  });
  if (sites.length === 0) {
    const remedy = 'Give it a public field, or make it abstract if it is only a base class';
    context.report(declaration, 'NO_COLUMNS', `${name} has no columns`, remedy);
  }

  const models = analyzeColumns(context, sites);
  const keys = models.map(({ key }) => key);
  return {
    name,
    file: declaration.getSourceFile().fileName,
    ...reference,
    ...options,
    members: models,
    ignored: [...members.values()].filter(({ decorations }) => decorations.Ignore).map(({ key }) => key),
    parameters: parameters.map(({ key }) => key),
    decoratedParameters,
    form: isPlain(context, chain, keys) ? 'stand-in' : 'constructor',
    loans: analyzeLoans(context, owner),
    remedy: staleRemedy(context, [...lendersOf(owner).flatMap((lender) => lender.chain), ...chain]),
    footprint: classFootprint(context, owner, models, parameters),
  };
}

/** The decorators of a class from another package are those of its last build, and the generator may not see them. */
function staleRemedy({ project }: Context, classes: readonly ts.ClassLikeDeclaration[]): string | undefined {
  const lastName = (isIn: (file: ts.SourceFile) => boolean): string | undefined =>
    classes.filter((link) => link.name && isIn(link.getSourceFile())).at(-1)?.name?.text;
  const unseen = lastName((file) => file.isDeclarationFile && mayHaveRecords(dirname(file.fileName)));
  if (unseen) {
    return (
      `If that does not help: the generator cannot see the decorators of ${unseen}. Have its package ship its ` +
      'sources and build with declarationMap, or repeat them in your @TabularRecord, under "members"'
    );
  }
  const compiled = lastName(({ fileName }) => project.compiled.has(fileName));
  return compiled && `Build the package of ${compiled} again, too`;
}

/** Gives the models of a record's members in column order, without those that have mistakes. */
export function analyzeColumns(context: Context, sites: readonly MemberSite[]): MemberModel[] {
  const analyzed = sites.map((site) => ({ site, model: analyzeMember(context, site) }));
  checkColumns(context, analyzed);
  const place = (member: MemberModel): number =>
    member.kind === 'extra' ? Number.MAX_VALUE : (member.order ?? 0);
  return analyzed.flatMap(({ model }) => model ?? []).sort((a, b) => place(a) - place(b));
}
