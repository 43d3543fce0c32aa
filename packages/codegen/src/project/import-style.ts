import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { ts } from 'ts-morph';
import type { ImportExtension } from '../model/import-extension.js';
import type { LoadedProject } from './load-project.js';

/** Where tools put what they write: `.next`, `.nuxt`, `.svelte-kit` and their like, and the usual names. */
const BUILD_FOLDER = /^(?:dist|build|out)\/|(?:^|\/)(?:\.[^./][^/]*|node_modules|generated|__generated__)\//;
const BUILD_BANNER =
  /@generated|\bdo not (?:edit|modify)\b|\bauto-?generated\b|\b(?:automatically generated|generated automatically)\b/i;

/** Follows the project's own imports, as those are known to work with its compiler, bundler and test runner. */
export function importExtension(project: LoadedProject, isModule: boolean): ImportExtension {
  // Deno needs it, and whatever else runs TypeScript without a tsconfig takes it.
  if (!project.hasTsconfig) return 'ts';
  const options = project.program.getCompilerOptions();
  const votes = countImports(project);
  // Node's type stripping reads no tsconfig, so a project that it runs may have set neither option.
  const allowsSource = options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions;
  const { module = ts.ModuleKind.None } = options;
  const isBundled =
    options.moduleResolution === ts.ModuleResolutionKind.Bundler ||
    (options.moduleResolution === undefined && module === ts.ModuleKind.Preserve);
  const isSourceByDefault = allowsSource && !isBundled;
  if ((isSourceByDefault || votes.ts > 0) && votes.ts >= Math.max(votes.js, votes.none)) return 'ts';
  if (isModule && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext) return 'js';
  if (votes.js !== votes.none) return votes.js > votes.none ? 'js' : 'none';
  return isModule && (votes.js > 0 || !isBundled) ? 'js' : 'none';
}

function countImports(project: LoadedProject): Record<ImportExtension, number> {
  const votes = { none: 0, js: 0, ts: 0 };
  const { outDir = project.root } = project.program.getCompilerOptions();
  const built = [relative(project.root, outDir).replaceAll('\\', '/'), ...ignoredFolders(project.root)];
  const written = project.sources.filter((file) => isWritten(file, project.root, built));
  for (const statement of written.flatMap((file) => file.statements)) {
    const specifier =
      ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)
        ? statement.moduleSpecifier
        : undefined;
    if (!specifier || !ts.isStringLiteral(specifier) || !specifier.text.startsWith('.')) continue;
    if (/\.[cm]?tsx?$/.test(specifier.text)) votes.ts++;
    else if (/\.[cm]?jsx?$/.test(specifier.text)) {
      // That a file of JavaScript is imported by its name does not show that a bundler finds `a.ts` under `a.js`.
      if (!isScript(resolve(statement.getSourceFile().fileName, '..', specifier.text))) votes.js++;
    } else if (!/\.(json|s?css|svg|png|vue|html)$|\?/.test(specifier.text)) votes.none++;
  }
  return votes;
}

function isScript(path: string): boolean {
  return existsSync(path) && !['ts', 'tsx'].some((extension) => existsSync(path.replace(/jsx?$/, extension)));
}

/** The folders that a project's .gitignore names outright. A tool may be told to build anywhere. */
function ignoredFolders(root: string): string[] {
  const lines = ts.sys.readFile(join(root, '.gitignore'))?.split(/\r?\n/) ?? [];
  return lines.flatMap((line) => /^\/?([\w.][\w./-]*?)\/?$/.exec(line)?.[1] ?? []);
}

/** Whether a person wrote a file. What a build leaves follows its tool's habits, and comes and goes. */
function isWritten(file: ts.SourceFile, root: string, built: readonly string[]): boolean {
  const path = relative(root, file.fileName).replaceAll('\\', '/');
  return !(
    file.isDeclarationFile ||
    built.some((folder) => path.startsWith(`${folder}/`)) ||
    BUILD_FOLDER.test(path) ||
    BUILD_BANNER.test(file.text.slice(0, file.statements[0]?.getStart()))
  );
}

/** What generated modules call the runtime. Under Deno a project may know it only as `npm:tabulon@1`. */
export function runtimePackage({ sources }: LoadedProject): string {
  const names = sources
    .flatMap(({ statements }) => statements.filter(ts.isImportDeclaration))
    .map(({ moduleSpecifier }) => (moduleSpecifier as ts.StringLiteral).text)
    .filter((name) => /^(?:tabulon|npm:tabulon(?:@[^/]+)?)$/.test(name));
  return names.length === 0 || names.includes('tabulon') ? 'tabulon' : names[0];
}
