import { ts } from 'ts-morph';
import type { ExportReference } from '../model/record-model.js';
import type { Context } from './context.js';
import { importedFile, packageExport } from './package-exports.js';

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

/** How a generated module imports a record. Reports that it cannot. */
export function recordExport(
  context: Context,
  declaration: ts.Declaration,
  symbol: ts.Symbol,
  name: string,
): ExportReference {
  const usable = ts.isClassLike(declaration) ? 'as a value' : 'as a type';
  const source = declaration.getSourceFile();
  const module = { file: source.fileName };
  const refuse = (reason: string, remedy: string): ExportReference => {
    context.report(
      declaration,
      'UNEXPORTED_CLASS',
      `${name} is ${reason}, so its handler cannot import it`,
      remedy,
    );
    return { module, exportName: name };
  };

  if (context.project.compiled.has(source.fileName)) {
    return (
      packageExport(context, (entry) => exportNameOf(context, entry, symbol, usable)) ??
      refuse(
        'in no module of its package that this project imports',
        'Export it from one, and build that package',
      )
    );
  }
  const exportName = exportNameOf(context, source, symbol, usable);
  if (exportName !== undefined) return { module, exportName };
  return refuse(
    'not exported',
    ts.isSourceFile(declaration.parent) ? 'Export it' : 'Declare it at the top of a module, and export it',
  );
}

/** How a generated module gets the value that a name stands for: as the user's file imports it, or from that file. */
export function referenceTo(context: Context, symbol: ts.Symbol): ExportReference | undefined {
  const value = context.resolve(context.checker.getExportSymbolOfSymbol(symbol));
  const home = value.valueDeclaration?.getSourceFile();
  const compiled = home && context.project.compiled.get(home.fileName);
  if (!compiled) return writtenReference(context, symbol);

  const nameIn = (module: ts.SourceFile): string | undefined =>
    exportNameOf(context, module, value, 'as a value');
  const exportName = nameIn(home);
  const byPath =
    compiled.output && exportName ? { module: { file: compiled.output }, exportName } : undefined;
  return packageExport(context, nameIn) ?? byPath;
}

function writtenReference(context: Context, symbol: ts.Symbol): ExportReference | undefined {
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
    module: file && text.startsWith('.') ? { file: importedFile(context, file) } : { package: text },
    exportName: ts.isImportSpecifier(binding) ? (binding.propertyName ?? binding.name).text : 'default',
  };
}
