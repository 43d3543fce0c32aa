import { ts } from 'ts-morph';
import type { ModuleReference } from '../model/record-model.js';
import type { Context } from './context.js';
import { importedFile } from './package-exports.js';

/** Where the user's code gets `Temporal` from. */
export interface TemporalImport {
  readonly module: ModuleReference;
  readonly exportName: string;
}

/**
 * Finds the import through which a declaration names `Temporal`, following type aliases and constants into other
 * files. Gives `undefined` where it means the global.
 */
export function temporalImport(context: Context, declaration: ts.Node): TemporalImport | undefined {
  const seen = new Set<ts.Node>();
  const visit = (node: ts.Node): TemporalImport | undefined => {
    if (seen.has(node) || ts.isDecorator(node)) return undefined;
    seen.add(node);
    if (!ts.isIdentifier(node)) return ts.forEachChild(node, visit);

    const symbol = context.symbolOf(node);
    if (symbol?.name === 'Temporal') return importOf(context, node);
    const next = symbol?.declarations?.find(
      (found) =>
        ts.isTypeAliasDeclaration(found) || ts.isVariableDeclaration(found) || ts.isPropertySignature(found),
    );
    return next && visit(next);
  };
  return visit(declaration);
}

function importOf(context: Context, name: ts.Identifier): TemporalImport | undefined {
  const { checker } = context;
  const { parent } = name;
  const namespace =
    ts.isQualifiedName(parent) && parent.right === name
      ? parent.left
      : ts.isPropertyAccessExpression(parent) && parent.name === name
        ? parent.expression
        : undefined;
  const binding = checker.getSymbolAtLocation(namespace ?? name)?.declarations?.[0];
  const specifier = binding && ts.findAncestor(binding, ts.isImportDeclaration)?.moduleSpecifier;
  // The package temporal-spec has the types alone.
  if (!specifier || !ts.isStringLiteral(specifier) || specifier.text === 'temporal-spec') return undefined;

  const exportName = ts.isImportSpecifier(binding) ? (binding.propertyName ?? binding.name).text : name.text;
  const file = checker.getSymbolAtLocation(specifier)?.valueDeclaration?.getSourceFile().fileName;
  const module =
    file && specifier.text.startsWith('.')
      ? { file: importedFile(context, file) }
      : { package: specifier.text };
  return { module, exportName };
}
