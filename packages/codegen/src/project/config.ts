import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { ts } from 'ts-morph';
import { GeneratorError } from '../model/diagnostic.js';
import { displayPath } from '../output/format-diagnostic.js';
import { DENO_CONFIGS, importMapOf, tsconfigOf, type DenoConfig, type ImportMap } from './deno.js';

/** A tsconfig, with what it extends. */
export interface Config {
  readonly options: ts.CompilerOptions;
  readonly fileNames: readonly string[];
  readonly references: readonly string[];
  /** The tsconfig and the files that it extends. */
  readonly configFiles: readonly string[];
  /** The folders in which a new file may join the project. */
  readonly folders: readonly string[];
  /** Set where there is no tsconfig. */
  readonly imports?: ImportMap;
}

/** The compiler's complaints that leave the list of files in doubt. Unknown options do not. */
const FATAL_CODES = new Set([5083, 6053, 18000]);

/** Where a project is. */
export interface ProjectPlace {
  readonly root: string;
  /** Its tsconfig or deno.json, if it has one. */
  readonly file: string | undefined;
}

const CONFIG_NAMES = ['tsconfig.json', ...DENO_CONFIGS];

/** Finds the project that `project` names, or the nearest one to `cwd`. */
export function findProject(project: string | undefined, cwd: string): ProjectPlace {
  if (project === undefined) {
    const file = findUpward(CONFIG_NAMES, cwd);
    const mark = file ?? findUpward(['package.json'], cwd);
    return { root: mark ? dirname(mark) : cwd, file };
  }
  const path = resolve(cwd, project);
  if (!existsSync(path)) throw new GeneratorError(`${displayPath(path, cwd)} does not exist`);
  return statSync(path).isDirectory()
    ? { root: path, file: findIn(CONFIG_NAMES, path) }
    : { root: dirname(path), file: path };
}

/** The configs whose files are the project's own. `seen` gets each tsconfig on the way. */
export function projectConfigs(
  { root, file }: ProjectPlace,
  seen: Map<string, Config> = new Map(),
): Config[] {
  return file && !DENO_CONFIGS.includes(basename(file))
    ? ownConfigs(file, seen)
    : [impliedConfig(root, file)];
}

/** A project without a tsconfig is read as Deno reads it. A member of a workspace has the imports of its root too. */
function impliedConfig(root: string, file: string | undefined): Config {
  const config = file ? readDenoConfig(file) : {};
  const configFiles = [file && findUpward(DENO_CONFIGS, dirname(root)), file].flatMap((path) => {
    const map = path && readDenoConfig(path).importMap;
    return path ? [path, ...(map ? [resolve(dirname(path), map)] : [])] : [];
  });
  const {
    options,
    fileNames,
    wildcardDirectories = {},
  } = ts.parseJsonConfigFileContent(tsconfigOf(config), ts.sys, root);
  const imports = Object.assign({}, ...configFiles.map((path) => importMapOf(path, readDenoConfig(path))));
  return {
    options,
    fileNames,
    references: [],
    configFiles,
    folders: Object.keys(wildcardDirectories),
    imports,
  };
}

function readDenoConfig(path: string): DenoConfig {
  const { config, error } = ts.readConfigFile(path, ts.sys.readFile);
  return error ? refuse(path, error) : config;
}

function refuse(path: string, diagnostic: ts.Diagnostic): never {
  const reason = ts.flattenDiagnosticMessageText(diagnostic.messageText, ' ');
  throw new GeneratorError(`${displayPath(path)} cannot be read: ${reason}`);
}

export function readConfig(path: string): Config {
  const fail = (diagnostic: ts.Diagnostic): never => refuse(path, diagnostic);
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
function ownConfigs(path: string, seen: Map<string, Config>): Config[] {
  if (seen.has(path)) return [];
  const config = readConfig(path);
  seen.set(path, config);
  if (config.fileNames.length > 0 || config.references.length === 0) return [config];
  return config.references.flatMap((reference) => ownConfigs(reference, seen));
}

/** The fields that matter here of the package.json that governs `folder`. */
export function nearestPackage(folder: string): { readonly type?: string; readonly sideEffects?: unknown } {
  const path = findUpward(['package.json'], folder);
  try {
    return path ? Object(JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''))) : {};
  } catch (error) {
    throw new GeneratorError(`${displayPath(path!)} cannot be read: ${(error as Error).message}`);
  }
}

/** The first of `names` in the nearest folder that has one. */
export function findUpward(names: readonly string[], folder: string): string | undefined {
  return (
    findIn(names, folder) ?? (dirname(folder) === folder ? undefined : findUpward(names, dirname(folder)))
  );
}

function findIn(names: readonly string[], folder: string): string | undefined {
  return names.map((name) => join(folder, name)).find((path) => existsSync(path));
}
