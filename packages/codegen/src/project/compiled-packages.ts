import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { ts } from 'ts-morph';
import { GeneratorError } from '../model/diagnostic.js';
import { readConfig, type Config } from './config.js';

const DECLARATION = /\.d\.([cm]?)ts$/;
const TABULON = /^(?:tabulon|@tabulon\/.*)$/;
const OUTPUT_FOLDERS = new Set(['dist', 'build', 'lib', 'out', 'esm', 'es', 'cjs', 'mjs', 'types']);

interface Package {
  readonly folder: string;
  readonly config: Config | undefined;
}

/** A source file that is read in place of its declarations. */
export interface CompiledSource {
  /** The options of its own package. */
  readonly options: ts.CompilerOptions | undefined;
  /** The declaration file that it gave, unless a bundler joined it to others. */
  readonly output: string | undefined;
}

/**
 * Leads from the declaration files of packages that use Tabulon back to their sources. Declarations have neither
 * decorators nor initializers.
 */
export class CompiledPackages {
  readonly sources = new Map<string, CompiledSource>();
  private readonly packages = new Map<string, Package | undefined>();

  constructor(private readonly ownFiles: ReadonlySet<string>) {}

  /** The file to read where `importer` imports `file`. */
  follow(file: string, importer: string, isRelative: boolean): string {
    if (this.ownFiles.has(file)) return file;
    const owner = DECLARATION.test(file) ? this.packageOf(dirname(file)) : undefined;
    const source = owner && (mappedSource(file) ?? mirroredSource(file, owner))?.replaceAll(sep, '/');
    if (source && !this.ownFiles.has(source)) {
      this.sources.set(source, { options: owner.config?.options, output: file });
      return source;
    }

    const from = this.sources.get(importer);
    if (!from || DECLARATION.test(file) || this.sources.has(file)) return file;
    if (isRelative || this.packageOf(dirname(file)) === this.packageOf(dirname(importer))) {
      const path = relative(dirname(importer), file).replace(/\.([cm]?)tsx?$/, '.d.$1ts');
      const output = from.output && join(dirname(from.output), path);
      this.sources.set(file, { ...from, output: output && existsSync(output) ? output : undefined });
    }
    return file;
  }

  /** The package or project that a folder is in, if that uses Tabulon. */
  private packageOf(folder: string): Package | undefined {
    if (!this.packages.has(folder)) {
      const manifest = readJson(join(folder, 'package.json'));
      const isTop = manifest.name || existsSync(join(folder, 'tsconfig.json')) || dirname(folder) === folder;
      this.packages.set(folder, isTop ? userOfTabulon(folder, manifest) : this.packageOf(dirname(folder)));
    }
    return this.packages.get(folder);
  }
}

/** Whether the package that a folder is in may have records: it depends on Tabulon, or is one of a workspace. */
export function mayHaveRecords(folder: string): boolean {
  if (!folder.includes('/node_modules/')) return true;
  const manifest = readJson(join(folder, 'package.json'));
  return manifest.name || /\/node_modules\/[^/]+$/.test(folder)
    ? namesTabulon(manifest)
    : mayHaveRecords(dirname(folder));
}

function namesTabulon({ dependencies, peerDependencies, devDependencies }: Record<string, unknown>): boolean {
  return [dependencies, peerDependencies, devDependencies]
    .flatMap((list) => Object.keys(list ?? {}))
    .some((name) => TABULON.test(name));
}

function userOfTabulon(folder: string, manifest: Record<string, unknown>): Package | undefined {
  if (TABULON.test(String(manifest.name))) return undefined;
  const isDeclared = namesTabulon(manifest);
  if (!isDeclared && folder.split(sep).includes('node_modules')) return undefined;
  const config = configIn(folder);
  // In a workspace, only the root may name the dependency.
  const isUsed = (file: string): boolean =>
    /['"](?:tabulon|@tabulon\/decorators)['"]|@tabularRecord/.test(ts.sys.readFile(file) ?? '');
  return isDeclared || config?.fileNames.some(isUsed) ? { folder, config } : undefined;
}

function configIn(folder: string): Config | undefined {
  const path = join(folder, 'tsconfig.json');
  try {
    return existsSync(path) ? readConfig(path) : undefined;
  } catch (error) {
    // A published tsconfig may extend one that was left behind.
    if (error instanceof GeneratorError) return undefined;
    throw error;
  }
}

/** The source that a declaration map names. */
function mappedSource(file: string): string | undefined {
  const { sources, sourceRoot } = readJson(`${file}.map`);
  if (!Array.isArray(sources) || sources.length !== 1) return undefined;
  const source = resolve(dirname(file), String(sourceRoot ?? ''), String(sources[0]));
  return !DECLARATION.test(source) && existsSync(source) ? source : undefined;
}

/** The source that has the same place among the sources as a declaration file has in the output. */
function mirroredSource(file: string, { folder, config }: Package): string | undefined {
  const { declarationDir, outDir, rootDir } = config?.options ?? {};
  const output = [declarationDir, outDir].find((each) => each && file.startsWith(`${each}/`));
  const parts = relative(output ?? folder, file.replace(DECLARATION, '')).split(sep);
  const paths = output ? [parts.join(sep)] : [];
  while (OUTPUT_FOLDERS.has(parts[0]) && parts.length > 1) {
    parts.shift();
    paths.push(parts.join(sep));
  }
  const roots = [...(rootDir ? [rootDir] : []), join(folder, 'src'), folder];
  return paths
    .flatMap((path) => roots.map((root) => join(root, path)))
    .flatMap((stem) => ['.ts', '.tsx', '.mts', '.cts'].map((extension) => stem + extension))
    .find((path) => existsSync(path));
}

function readJson(path: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return {};
  }
}
