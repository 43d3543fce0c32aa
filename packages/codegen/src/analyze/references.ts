import { ts } from 'ts-morph';
import type { ExportReference } from '../model/record-model.js';
import type { Context } from './context.js';

/** The name under which a file exports a symbol. `usable` says whether `export type` will do. */
export function exportNameOf(
  context: Context,
  source: ts.SourceFile,
  symbol: ts.Symbol,
  usable: 'as a value' | 'as a type',
): string | undefined {
  const module = context.checker.getSymbolAtLocation(source);
  const names = (module ? context.checker.getExportsOfModule(module) : [])
    .filter((exported) => context.resolve(exported) === symbol)
    .filter(
      ({ declarations }) =>
        usable === 'as a type' || !declarations?.some(ts.isTypeOnlyImportOrExportDeclaration),
    )
    .map((exported) => exported.name);
  return names.includes(symbol.name) ? symbol.name : names[0];
}

/** The name under which a record's own module exports it. Reports that it has none. */
export function recordExport(
  context: Context,
  declaration: ts.Declaration,
  symbol: ts.Symbol,
  name: string,
): string {
  const usable = ts.isClassLike(declaration) ? 'as a value' : 'as a type';
  const found = exportNameOf(context, declaration.getSourceFile(), symbol, usable);
  if (found !== undefined) return found;
  const remedy = ts.isSourceFile(declaration.parent)
    ? 'Export it'
    : 'Declare it at the top of a module, and export it';
  const message = `${name} is not exported, so its handler cannot import it`;
  context.report(declaration, 'UNEXPORTED_CLASS', message, remedy);
  return name;
}

/** How a generated module gets the value that a name stands for: as the user's file imports it, or from that file. */
export function referenceTo(context: Context, symbol: ts.Symbol): ExportReference | undefined {
  const [binding] = symbol.declarations ?? [];
  if (!binding) return undefined;
  const specifier = ts.findAncestor(binding, ts.isImportDeclaration)?.moduleSpecifier;
  if (!specifier) {
    const source = binding.getSourceFile();
    const exportName = exportNameOf(
      context,
      source,
      context.checker.getExportSymbolOfSymbol(symbol),
      'as a value',
    );
    return exportName === undefined ? undefined : { module: { file: source.fileName }, exportName };
  }
  if (ts.isNamespaceImport(binding)) return undefined;
  const { text } = specifier as ts.StringLiteral;
  const file = context.checker.getSymbolAtLocation(specifier)?.valueDeclaration?.getSourceFile().fileName;
  return {
    module: file && text.startsWith('.') ? { file } : { package: text },
    exportName: ts.isImportSpecifier(binding) ? (binding.propertyName ?? binding.name).text : 'default',
  };
}
