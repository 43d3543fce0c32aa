import { ts } from 'ts-morph';
import type { ExportReference } from '../model/record-model.js';
import { findUpward } from '../project/config.js';
import type { Context } from './context.js';

/**
 * How the project gets a symbol that a compiled package declares. Its source is only read: the program runs the
 * package's output, so the handler must import it as the project's own code does.
 */
export function packageExport(
  context: Context,
  nameIn: (module: ts.SourceFile) => string | undefined,
): ExportReference | undefined {
  const { program, sources, compiled, root } = context.project;
  const isInstalled = ({ text }: ts.StringLiteral): boolean => {
    const name = /^(?:@[^/]+\/)?[^./#][^/]*/.exec(text)?.[0];
    return name !== undefined && findUpward([`node_modules/${name}`], root) !== undefined;
  };
  const others = [...compiled.keys()].sort().flatMap((path) => program.getSourceFile(path) ?? []);
  for (const specifier of [
    ...sources.flatMap(specifiersOf),
    ...others.flatMap(specifiersOf).filter(isInstalled),
  ]) {
    const module = context.checker.getSymbolAtLocation(specifier)?.valueDeclaration;
    if (!module || !ts.isSourceFile(module) || sources.includes(module)) continue;
    const exportName = nameIn(module);
    if (exportName === undefined) continue;
    if (!specifier.text.startsWith('.')) return { module: { package: specifier.text }, exportName };
    return { module: { file: importedFile(context, module.fileName) }, exportName };
  }
  return undefined;
}

/** The file that a generated module imports for one that the generator read. */
export function importedFile({ project }: Context, path: string): string {
  return project.compiled.get(path)?.output ?? path;
}

function specifiersOf({ statements }: ts.SourceFile): ts.StringLiteral[] {
  return statements
    .flatMap((node) =>
      ts.isImportDeclaration(node) || ts.isExportDeclaration(node) ? (node.moduleSpecifier ?? []) : [],
    )
    .filter(ts.isStringLiteral);
}
