import { ts } from 'ts-morph';
import type { LoadedProject } from './load-project.js';

/** How a relative import ends: without an extension, with that of the compiled file, or with that of the source. */
export type ImportStyle = 'bare' | 'js' | 'ts';

/** Follows the project's own imports, as those are known to work with its compiler, bundler and test runner. */
export function importStyle({ program, sources }: LoadedProject, isModule: boolean): ImportStyle {
  const options = program.getCompilerOptions();
  const votes = { bare: 0, js: 0, ts: 0 };
  for (const statement of sources.flatMap((file) => (file.isDeclarationFile ? [] : [...file.statements]))) {
    const specifier =
      ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)
        ? statement.moduleSpecifier
        : undefined;
    if (!specifier || !ts.isStringLiteral(specifier) || !specifier.text.startsWith('.')) continue;
    if (/\.[cm]?jsx?$/.test(specifier.text)) votes.js++;
    else if (/\.[cm]?tsx?$/.test(specifier.text)) votes.ts++;
    else if (!/\.(json|s?css|svg|png|vue|html)$|\?/.test(specifier.text)) votes.bare++;
  }

  // Node's type stripping reads no tsconfig, so a project that it runs may have set neither option.
  const allowsSource =
    options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions || votes.ts > 0;
  if (allowsSource && votes.ts >= Math.max(votes.js, votes.bare)) return 'ts';
  const { module = ts.ModuleKind.None } = options;
  if (isModule && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext) return 'js';
  if (votes.js === votes.bare) return isModule ? 'js' : 'bare';
  return votes.js > votes.bare ? 'js' : 'bare';
}
