import { ts } from 'ts-morph';
import type { Diagnostic } from '../model/diagnostic.js';
import type { RecordModel } from '../model/record-model.js';
import type { LoadedProject } from '../project/load-project.js';
import { Context, hasModifier } from './context.js';
import { recordCall } from './decorator-calls.js';
import type { Nesting, RecordDeclaration } from './member.js';
import { analyzeRecord } from './record.js';
import { taggedTypeOf, taggedTypes } from './tagged-types.js';
import { analyzeType } from './type-record.js';

export interface Analysis {
  /** By file, then in declaration order. Not to be emitted if there are diagnostics. */
  readonly records: readonly RecordModel[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Finds the records of a project, and every mistake in them. */
export function analyze(project: LoadedProject): Analysis {
  const { program, sources, compiled } = project;
  const context = new Context(project);
  const models = new Map<RecordDeclaration, RecordModel>();
  const open: RecordDeclaration[] = [];
  const found = sources.flatMap((source) => recordsOf(context, program, source));
  const tagged = [
    ...found.flatMap((declaration) => (ts.isClassLike(declaration) ? [] : declaration)),
    ...program
      .getSourceFiles()
      .flatMap((file) => (compiled.has(file.fileName) ? taggedTypes(context.quiet(), file) : [])),
  ];

  const modelOf = (declaration: RecordDeclaration): RecordModel | undefined => {
    const isClass = ts.isClassLike(declaration);
    if (declaration.typeParameters) {
      const remedy = isClass
        ? 'Make it abstract, and put @TabularRecord on a subclass that gives the type arguments'
        : 'Put @tabularRecord on an alias that gives the type arguments';
      return context.report(
        declaration,
        'GENERIC_CLASS',
        `${nameOf(declaration)} has type parameters`,
        remedy,
      );
    }
    if (!models.has(declaration)) {
      open.push(declaration);
      models.set(
        declaration,
        isClass
          ? analyzeRecord(context, declaration, nesting)
          : analyzeType(context.forTags(), declaration, nesting),
      );
      open.pop();
    }
    return models.get(declaration);
  };
  const nesting: Nesting = {
    find: (type) => recordClassOf(context, type) ?? taggedTypeOf(context, tagged, type),
    analyze(declaration, label, node) {
      if (!open.includes(declaration)) return modelOf(declaration);
      const cycle = [...open.slice(open.indexOf(declaration)), declaration].map(nameOf).join(' > ');
      const remedy = 'Give it a @Converter, or leave it out with @Ignore()';
      const owner = ts.isClassLike(open.at(-1)!) ? context : context.forTags();
      return owner.report(node, 'NESTED_CYCLE', `${label} makes a record contain itself (${cycle})`, remedy);
    },
  };
  found.forEach(modelOf);

  const byFile = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
  return {
    records: [...models]
      .sort(([a, x], [b, y]) => byFile(x.file, y.file) || a.pos - b.pos)
      .map(([, model]) => model),
    diagnostics: context.diagnostics.sort(
      (a, b) => byFile(a.file, b.file) || a.line - b.line || a.column - b.column,
    ),
  };
}

function recordsOf(context: Context, program: ts.Program, source: ts.SourceFile): RecordDeclaration[] {
  const { text } = source;
  const classes = text.includes('@') && text.includes('class') ? recordClasses(context, source) : [];
  const isSuspect = classes.length > 0 || /@[Tt]abularRecord/.test(text);
  if (isSuspect && reportSyntax(context, program, source)) return [];
  return [
    ...classes.filter((declaration) => !hasModifier(declaration, ts.ModifierFlags.Abstract)),
    ...taggedTypes(context, source),
  ];
}

function recordClassOf(context: Context, type: ts.Type): ts.ClassLikeDeclaration | undefined {
  const declaration = type.getSymbol()?.valueDeclaration;
  const isRecord = declaration && ts.isClassLike(declaration) && recordCall(context, declaration);
  return isRecord && !hasModifier(declaration, ts.ModifierFlags.Abstract) ? declaration : undefined;
}

function nameOf(declaration: RecordDeclaration): string {
  return declaration.name?.text ?? 'the default export';
}

function recordClasses(context: Context, source: ts.SourceFile): ts.ClassLikeDeclaration[] {
  const found: ts.ClassLikeDeclaration[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isClassLike(node) && recordCall(context, node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(source);
  return found;
}

/** A file that does not parse would give a handler with members missing. */
function reportSyntax(context: Context, program: ts.Program, source: ts.SourceFile): boolean {
  const [first] = program.getSyntacticDiagnostics(source);
  if (!first) return false;
  const message = ts.flattenDiagnosticMessageText(first.messageText, ' ').replace(/\.$/, '');
  context.reportAt(source, first.start, 'SYNTAX_ERROR', message, 'Correct the syntax');
  return true;
}
