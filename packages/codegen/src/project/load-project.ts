import { existsSync } from 'node:fs';
import type { ts } from 'ts-morph';
import { ownConfigs, readConfig, type Config } from './config.js';
import { createProgram } from './program.js';

/** The user's code, parsed. None of it is ever run. */
export interface LoadedProject {
  readonly program: ts.Program;
  /** The files whose records get handlers, in a stable order. */
  readonly sources: readonly ts.SourceFile[];
  /** The files whose change may change the output. */
  readonly inputs: readonly string[];
  /** The folders in which a new file may change the output. */
  readonly folders: readonly string[];
}

/** Loads the project of a tsconfig. `isOutput` tells the generator's own files from the user's. */
export function loadProject(configPath: string, isOutput: (text: string) => boolean): LoadedProject {
  const configs = new Map<string, Config>();
  const own = ownConfigs(configPath, configs);
  const roots = new Set(own.flatMap((config) => config.fileNames));
  const references = own.flatMap((config) => config.references).filter((path) => existsSync(path));
  const foreign = new Set(references.flatMap((path) => readConfig(path).fileNames));
  const [main] = [...own, ...configs.values()].sort((a, b) => b.fileNames.length - a.fileNames.length);

  // Without strictNullChecks the checker would drop `null` and `undefined` from every type.
  // Compilers before TypeScript 6 load every @types package by default, and the project may rely on that.
  const program = createProgram([...roots], { types: ['*'], ...main.options, strictNullChecks: true });

  const files = program
    .getSourceFiles()
    .filter(
      ({ fileName, text }) =>
        (roots.has(fileName) || !fileName.includes('/node_modules/')) && !isOutput(text),
    )
    .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
  const isOwn = (file: ts.SourceFile): boolean =>
    roots.has(file.fileName) ||
    !(foreign.has(file.fileName) || program.isSourceFileFromExternalLibrary(file));
  return {
    program,
    sources: files.filter((file) => (file.isDeclarationFile ? roots.has(file.fileName) : isOwn(file))),
    inputs: [
      ...[...configs.values()].flatMap((config) => config.configFiles),
      ...files.map((file) => file.fileName),
    ],
    folders: own.flatMap((config) => config.folders),
  };
}
