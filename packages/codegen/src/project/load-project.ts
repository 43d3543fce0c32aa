import { existsSync } from 'node:fs';
import type { ts } from 'ts-morph';
import { CompiledPackages, type CompiledSource } from './compiled-packages.js';
import { projectConfigs, readConfig, type Config, type ProjectPlace } from './config.js';
import { createProgram } from './program.js';
import { importResolver } from './resolve-imports.js';

/** The user's code, parsed. None of it is ever run. */
export interface LoadedProject {
  readonly program: ts.Program;
  readonly root: string;
  readonly hasTsconfig: boolean;
  /** The files whose records get handlers, in a stable order. */
  readonly sources: readonly ts.SourceFile[];
  /** The sources of other packages, which were read in place of their declarations, by path. */
  readonly compiled: ReadonlyMap<string, CompiledSource>;
  /** The files whose change may change the output. */
  readonly inputs: readonly string[];
  /** The folders in which a new file may change the output. */
  readonly folders: readonly string[];
}

/** Loads a project. `isOutput` tells the generator's own files from the user's. */
export function loadProject(place: ProjectPlace, isOutput: (text: string) => boolean): LoadedProject {
  const configs = new Map<string, Config>();
  const own = projectConfigs(place, configs);
  const roots = new Set(own.flatMap((config) => config.fileNames));
  const references = own.flatMap((config) => config.references).filter((path) => existsSync(path));
  const foreign = new Set(references.flatMap((path) => readConfig(path).fileNames));
  const [main] = [...own, ...configs.values()].sort((a, b) => b.fileNames.length - a.fileNames.length);

  const compiled = new CompiledPackages(roots);

  // Without strictNullChecks the checker would drop `null` and `undefined` from every type.
  // Compilers before TypeScript 6 load every @types package by default, and the project may rely on that.
  const program = createProgram(
    [...roots],
    { types: ['*'], ...main.options, strictNullChecks: true },
    importResolver(compiled, main.imports),
  );

  const files = program
    .getSourceFiles()
    .filter(
      ({ fileName, text }) =>
        (roots.has(fileName) || !fileName.includes('/node_modules/')) && !isOutput(text),
    )
    .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
  const isOwn = (file: ts.SourceFile): boolean =>
    roots.has(file.fileName) ||
    !(
      foreign.has(file.fileName) ||
      compiled.sources.has(file.fileName) ||
      program.isSourceFileFromExternalLibrary(file)
    );
  return {
    program,
    root: place.root,
    hasTsconfig: !main.imports,
    compiled: compiled.sources,
    sources: files.filter((file) => (file.isDeclarationFile ? roots.has(file.fileName) : isOwn(file))),
    inputs: [
      ...new Set([...configs.values(), ...own].flatMap((config) => config.configFiles)),
      ...files.map((file) => file.fileName),
    ],
    folders: own.flatMap((config) => config.folders),
  };
}
