import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ts } from 'ts-morph';
import { GeneratorError } from '../model/diagnostic.js';
import { displayPath } from '../output/format-diagnostic.js';

/** A tsconfig, with what it extends. */
export interface Config {
  readonly options: ts.CompilerOptions;
  readonly fileNames: readonly string[];
  readonly references: readonly string[];
  /** The tsconfig and the files that it extends. */
  readonly configFiles: readonly string[];
  /** The folders in which a new file may join the project. */
  readonly folders: readonly string[];
}

/** The compiler's complaints that leave the list of files in doubt. Unknown options do not. */
const FATAL_CODES = new Set([5083, 6053, 18000]);

/** Finds the tsconfig that `project` names, or the nearest one to `cwd`. */
export function findConfig(project: string | undefined, cwd: string): string {
  if (project === undefined) {
    const found = findUpward('tsconfig.json', cwd);
    if (found) return found;
    throw new GeneratorError('there is no tsconfig.json in this folder or above it. Name one with --project');
  }
  const path = resolve(cwd, project);
  const file = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, 'tsconfig.json') : path;
  if (!existsSync(file)) throw new GeneratorError(`${displayPath(file, cwd)} does not exist`);
  return file;
}

export function readConfig(path: string): Config {
  const fail = (diagnostic: ts.Diagnostic): never => {
    const reason = ts.flattenDiagnosticMessageText(diagnostic.messageText, ' ');
    throw new GeneratorError(`${displayPath(path)} cannot be read: ${reason}`);
  };
  const { error } = ts.readConfigFile(path, ts.sys.readFile);
  if (error) fail(error);

  const source = ts.readJsonConfigFile(path, ts.sys.readFile);
  const parsed = ts.parseJsonSourceFileConfigFileContent(source, ts.sys, dirname(path), undefined, path);
  parsed.errors.filter(({ code }) => FATAL_CODES.has(code)).forEach(fail);
  return {
    options: parsed.options,
    fileNames: parsed.fileNames,
    references: (parsed.projectReferences ?? []).map((reference) =>
      ts.resolveProjectReferencePath(reference),
    ),
    configFiles: [path, ...(source.extendedSourceFiles ?? [])],
    folders: Object.keys(parsed.wildcardDirectories ?? {}),
  };
}

/** A tsconfig that has no files and only refers to others, as in Vite's templates, stands for those. */
export function ownConfigs(path: string, seen: Map<string, Config> = new Map()): Config[] {
  if (seen.has(path)) return [];
  const config = readConfig(path);
  seen.set(path, config);
  if (config.fileNames.length > 0 || config.references.length === 0) return [config];
  return config.references.flatMap((reference) => ownConfigs(reference, seen));
}

/** The fields that matter here of the package.json that governs `folder`. */
export function nearestPackage(folder: string): { readonly type?: string; readonly sideEffects?: unknown } {
  const path = findUpward('package.json', folder);
  try {
    return path ? Object(JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''))) : {};
  } catch (error) {
    throw new GeneratorError(`${displayPath(path!)} cannot be read: ${(error as Error).message}`);
  }
}

function findUpward(name: string, folder: string): string | undefined {
  if (existsSync(join(folder, name))) return join(folder, name);
  return dirname(folder) === folder ? undefined : findUpward(name, dirname(folder));
}
