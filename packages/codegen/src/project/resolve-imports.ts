import { ts } from 'ts-morph';
import type { CompiledPackages } from './compiled-packages.js';
import { plainSpecifier, type ImportMap } from './deno.js';

export type ImportResolver = NonNullable<ts.CompilerHost['resolveModuleNameLiterals']>;

/** Resolves imports as the compiler does, but also those of Deno, and to the sources of compiled packages. */
export function importResolver(compiled: CompiledPackages, imports: ImportMap | undefined): ImportResolver {
  const caches = new Map<ts.CompilerOptions, ts.ModuleResolutionCache>();
  const cacheFor = (options: ts.CompilerOptions): ts.ModuleResolutionCache => {
    if (!caches.has(options)) {
      caches.set(options, ts.createModuleResolutionCache(ts.sys.getCurrentDirectory(), String, options));
    }
    return caches.get(options)!;
  };

  return (literals, importer, _reference, projectOptions, file) =>
    literals.map((literal) => {
      const name = plainSpecifier(literal.text, imports);
      const isRelative = name.startsWith('.');
      const resolveUnder = (
        options: ts.CompilerOptions,
        mode?: ts.ResolutionMode,
      ): ts.ResolvedModuleWithFailedLookupLocations =>
        ts.resolveModuleName(name, importer, options, ts.sys, cacheFor(options), undefined, mode);

      const source = compiled.sources.get(importer);
      let result = resolveUnder(projectOptions, ts.getModeForUsageLocation(file, literal, projectOptions));
      // The project's `paths` are not those of another package, and its rules for extensions may be stricter.
      if (source && (!result.resolvedModule || !result.resolvedModule.isExternalLibraryImport)) {
        const own = resolveUnder(source.options ?? LENIENT);
        if (own.resolvedModule) result = own;
      }

      const found = result.resolvedModule;
      const path = found && compiled.follow(found.resolvedFileName, importer, isRelative);
      if (!path || path === found.resolvedFileName) return result;
      const extension = path.slice(path.lastIndexOf('.'));
      return { resolvedModule: { resolvedFileName: path, extension, isExternalLibraryImport: true } };
    });
}

const LENIENT = { module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler };
