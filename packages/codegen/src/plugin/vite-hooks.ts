import { resolve, sep } from 'node:path';
import type { UnpluginOptions } from 'unplugin';
import { generate, type GenerateResult, type ProjectOptions } from '../generate.js';
import { GeneratorError } from '../model/diagnostic.js';
import { formatDiagnostic } from '../output/format-diagnostic.js';
import { findProject, projectConfigs, type Config } from '../project/config.js';
import { lowerDecorators } from './lower-decorators.js';

/** The part of Vite's server that is used, so that the build does without Vite. */
interface DevServer {
  readonly config: { readonly logger: { error(message: string): void } };
  readonly watcher: { add(files: string[]): unknown };
}

/** Vite's dev server must outlive a mistake, so there one fails the project's modules instead of the start. */
export function viteHooks(options: ProjectOptions): Omit<UnpluginOptions, 'name'> {
  let cwd = resolve(options.cwd ?? '.');
  let server: { log(message: string): void; watch(files: readonly string[]): void } | undefined;
  let configs: readonly Config[] = [];
  let result: GenerateResult | undefined;
  let failure = '';

  const run = (): void => {
    try {
      result = generate({ ...options, cwd });
      configs = projectConfigs(findProject(options.project, cwd));
      failure = result.diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join('\n');
      server?.watch(result.inputs.files);
    } catch (error) {
      if (!result || !(error instanceof GeneratorError)) throw error;
      failure = error.message;
    }
    if (failure) server?.log(failure);
  };

  return {
    enforce: 'pre',
    vite: {
      configResolved({ root }: { root: string }) {
        cwd = resolve(options.cwd ?? root);
      },
      configureServer({ config, watcher }: DevServer) {
        server = {
          log: (message) => config.logger.error(message),
          watch: (files) => watcher.add([...files]),
        };
      },
    },
    buildStart() {
      run();
      if (server) return;
      for (const file of result?.inputs.files ?? []) this.addWatchFile(file);
      if (failure) throw new Error(failure);
    },
    watchChange(id) {
      if (!server || !result) return;
      const path = resolve(id);
      const isNewSource = /\.[cm]?tsx?$/.test(path) && !path.startsWith(result.out + sep);
      if (isNewSource || result.inputs.files.includes(path)) run();
    },
    transform(code, id) {
      const [path] = id.split('?');
      if (failure && result?.inputs.files.includes(resolve(path))) throw new Error(failure);
      const lowered = /[?&](raw|url)\b/.test(id) ? undefined : lowerDecorators(code, path, configs);
      return lowered && { code: lowered.code, map: lowered.map ?? null };
    },
  };
}
