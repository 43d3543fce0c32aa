import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { analyze } from './analyze/analyze.js';
import { emit, emitSideEffects } from './emit/emit.js';
import { GeneratorError, type Diagnostic } from './model/diagnostic.js';
import { IMPORT_EXTENSIONS, type ImportExtension } from './model/import-extension.js';
import type { RecordModel } from './model/record-model.js';
import { displayPath } from './output/format-diagnostic.js';
import { applyChanges, compareOutput, isOutput } from './output/output-folder.js';
import { findProject, nearestPackage } from './project/config.js';
import { importExtension, runtimePackage } from './project/import-style.js';
import { loadProject, type LoadedProject } from './project/load-project.js';

/** Which project to read, and where to write. */
export interface ProjectOptions {
  /**
   * A tsconfig, a deno.json or a folder. Default: the nearest `tsconfig.json` or `deno.json` at or above `cwd`, else the
   * folder of the nearest `package.json`, else `cwd`.
   */
  readonly project?: string | undefined;
  /** The output folder. Default: `src/generated/tabulon` in the project's folder. */
  readonly out?: string | undefined;
  /** The folder that `project` and `out` are relative to. Default: the working directory. */
  readonly cwd?: string | undefined;
  /** How the output's relative imports end. Default: as those that the project's authors wrote. */
  readonly importExtension?: ImportExtension | undefined;
}

/** What {@link generate} takes. */
export interface GenerateOptions extends ProjectOptions {
  /** Changes nothing, and only tells what would be written and removed. Default: `false`. */
  readonly check?: boolean | undefined;
}

/** What a run found and did. Paths are absolute. */
export interface GenerateResult {
  /** The mistakes found. If there is any, nothing was written or removed. */
  readonly diagnostics: readonly Diagnostic[];
  /** The names of the records. */
  readonly records: readonly string[];
  /** The output folder. */
  readonly out: string;
  /** The files that were missing or different. */
  readonly written: readonly string[];
  /** The generated files that are no longer needed. */
  readonly removed: readonly string[];
  /** What to watch: the files that were read, and the folders in which a new file would join the project. */
  readonly inputs: { readonly files: readonly string[]; readonly folders: readonly string[] };
}

/**
 * Writes the handlers of a project's records, as `tabulon generate` does. It never runs the project's code.
 *
 * @throws {@link GeneratorError} when the tsconfig cannot be read or the output cannot be written.
 * @example
 * ```ts
 * const { diagnostics } = generate({ project: 'tsconfig.json' });
 * for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
 * ```
 */
export function generate(options: GenerateOptions = {}): GenerateResult {
  try {
    return run(options);
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    throw syscall ? new GeneratorError(message, { cause: error }) : error;
  }
}

function run(options: GenerateOptions): GenerateResult {
  const cwd = resolve(options.cwd ?? '.');
  if (options.importExtension !== undefined && !IMPORT_EXTENSIONS.includes(options.importExtension)) {
    throw new GeneratorError(`importExtension must be one of ${IMPORT_EXTENSIONS.join(', ')}`);
  }
  const place = findProject(options.project, cwd);
  const { root } = place;
  const out =
    options.out === undefined ? join(root, 'src', 'generated', 'tabulon') : resolve(cwd, options.out);
  if (existsSync(out) && !statSync(out).isDirectory()) {
    throw new GeneratorError(`cannot write to ${displayPath(out, cwd)}: it is a file, not a folder`);
  }

  const project = loadProject(place, isOutput);
  const { records, diagnostics } = analyze(project);
  const result = {
    diagnostics,
    records: records.map(({ name }) => name),
    out,
    written: [],
    removed: [],
    inputs: {
      files: project.inputs.map((path) => resolve(path)),
      folders: project.folders.map((path) => resolve(path)),
    },
  };
  if (diagnostics.length > 0) return result;

  const changes = compareOutput(out, outputFiles(project, records, out, options.importExtension));
  if (changes.conflicts.length > 0) return { ...result, diagnostics: changes.conflicts.map(conflict) };
  if (!options.check) applyChanges(out, changes);
  return { ...result, written: [...changes.writes.keys()], removed: changes.removals };
}

function outputFiles(
  project: LoadedProject,
  records: readonly RecordModel[],
  out: string,
  chosen: ImportExtension | undefined,
): Map<string, string> {
  const manifest = join(out, 'package.json');
  const hasOwnManifest = existsSync(manifest) && !isOutput(readFileSync(manifest, 'utf8'));
  const { type, sideEffects = true } = nearestPackage(hasOwnManifest ? out : dirname(out));
  // A CommonJS module could not import a class from an .mts file.
  const extension = type !== 'module' && records.some(({ file }) => file.endsWith('.mts')) ? '.mts' : '.ts';
  const style = chosen ?? importExtension(project, type === 'module' || extension === '.mts');
  const files = emit(records, {
    root: project.root,
    out,
    style,
    extension,
    runtime: runtimePackage(project),
  });
  if (sideEffects !== true && !hasOwnManifest) files.set(manifest, emitSideEffects(type));
  return files;
}

function conflict(file: string): Diagnostic {
  return {
    code: 'OUTPUT_CONFLICT',
    file,
    line: 1,
    column: 1,
    message: 'this file is in the place of a generated one, and the generator did not write it',
    remedy: 'Move it, or choose another folder with --out',
  };
}
