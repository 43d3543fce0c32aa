import { Project, ts } from 'ts-morph';
import type { ImportResolver } from './resolve-imports.js';

/** Where ts-morph's file system shows the standard library, which it carries in memory. */
const LIBRARY = '/node_modules/typescript/lib';

/** The files of the last run. Parsing the declarations of the platform is most of the work, and they never change. */
let parsed = new Map<string, ts.SourceFile>();

/** Parses files and all that they import with ts-morph's compiler, so that the user's TypeScript may be any. */
export function createProgram(
  roots: readonly string[],
  options: ts.CompilerOptions,
  resolver: ImportResolver,
): ts.Program {
  const library = new Project().getModuleResolutionHost();
  const previous = parsed;
  parsed = new Map();

  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    resolveModuleNameLiterals: resolver,
    getDefaultLibLocation: () => LIBRARY,
    getDefaultLibFileName: () => `${LIBRARY}/${ts.getDefaultLibFileName(options)}`,
    getSourceFile(path, settings) {
      const text =
        path.startsWith(LIBRARY) && library.fileExists(path) ? library.readFile(path) : ts.sys.readFile(path);
      if (text === undefined) return undefined;
      const { languageVersion, impliedNodeFormat } = settings as ts.CreateSourceFileOptions;
      const key = [path, languageVersion, impliedNodeFormat, options.moduleDetection, options.jsx].join();
      const known = previous.get(key);
      const source = known?.text === text ? known : ts.createSourceFile(path, text, settings, true);
      parsed.set(key, source);
      return source;
    },
  };
  return ts.createProgram(roots, options, host);
}
