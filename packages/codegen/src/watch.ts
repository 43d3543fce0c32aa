import { readdirSync, statSync, watch as watchFolder, type FSWatcher } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { generate, type GenerateResult, type ProjectOptions } from './generate.js';
import { GeneratorError } from './model/diagnostic.js';

/** What {@link watch} takes. */
export interface WatchOptions extends ProjectOptions {
  /** Called after each run. */
  readonly onResult: (result: GenerateResult) => void;
  /** Called when a later run cannot read the tsconfig or write the output. Watching goes on. */
  readonly onError: (error: GeneratorError) => void;
}

/** A running {@link watch}. */
export interface Watcher {
  /** Stops watching. */
  close(): void;
}

/** An editor's save, or a switch of branch, comes as several events. */
const SETTLE_MILLISECONDS = 50;

/**
 * Generates now, and again whenever a file of the project, a file that it imports or its tsconfig changes.
 *
 * @throws {@link GeneratorError} when the first run cannot read the tsconfig or write the output.
 */
export function watch(options: WatchOptions): Watcher {
  const { onResult, onError, ...project } = options;
  const watchers = new Map<string, FSWatcher>();
  let timer: NodeJS.Timeout | undefined;
  let output = new Set<string>();

  const schedule = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      try {
        run();
      } catch (error) {
        if (!(error instanceof GeneratorError)) throw error;
        onError(error);
      }
    }, SETTLE_MILLISECONDS);
  };

  const notice = (path: string, known: readonly string[]): void => {
    if (output.has(path)) return;
    const isFolder = watchers.has(path) || statSync(path, { throwIfNoEntry: false })?.isDirectory();
    if (isFolder || known.includes(path) || /(\.[cm]?tsx?|package\.json)$/.test(path)) schedule();
  };

  const run = (): void => {
    const started = Date.now();
    const result = generate({ ...project, cwd });
    const { files, folders } = result.inputs;
    output = new Set([result.out, ...result.written, ...result.removed]);

    // A folder that was removed and made again needs a new watcher, so all are replaced.
    const previous = [...watchers.values()];
    watchers.clear();
    const below = folders.flatMap((folder) => subfolders(folder, result.out));
    for (const folder of new Set([...files.map((file) => dirname(file)), ...below])) {
      try {
        const watcher = watchFolder(folder, (_, name) =>
          name ? notice(join(folder, name), files) : schedule(),
        );
        watchers.set(folder, watcher.on('error', schedule));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ENOENT')
          onError(new GeneratorError((error as Error).message));
      }
    }
    for (const watcher of previous) watcher.close();

    const changedAt = (file: string): number => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? started;
    if (files.map(changedAt).some((time) => time >= started && time <= Date.now())) schedule();
    onResult(result);
  };

  const cwd = resolve(options.cwd ?? '.');
  run();
  return {
    close() {
      clearTimeout(timer);
      for (const watcher of watchers.values()) watcher.close();
    },
  };
}

/** Lists a folder and those below it. A recursive watcher would also walk node_modules. */
function subfolders(folder: string, out: string): string[] {
  if (folder === out || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const below = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== 'node_modules' && !entry.name.startsWith('.'))
    .flatMap((entry) => subfolders(join(folder, entry.name), out));
  return [folder, ...below];
}
