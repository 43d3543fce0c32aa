/**
 * Runs the generator as part of a Vite, esbuild, Rollup or webpack build.
 *
 * @packageDocumentation
 */
import { createUnplugin, type UnpluginOptions } from 'unplugin';
import { generate, type ProjectOptions } from '../generate.js';
import { formatDiagnostic, printable } from '../output/format-diagnostic.js';
import { viteHooks } from './vite-hooks.js';

export type { ProjectOptions };

type Hooks = Omit<UnpluginOptions, 'name'>;

function rollupHooks(options: ProjectOptions): Hooks {
  return {
    buildStart() {
      const { diagnostics, inputs } = generate(options);
      for (const file of inputs.files) this.addWatchFile(file);
      if (diagnostics.length > 0)
        throw new Error(diagnostics.map((found) => formatDiagnostic(found)).join('\n'));
    },
  };
}

function esbuildHooks(options: ProjectOptions): Hooks {
  return {
    esbuild: {
      config(build) {
        // With its default target esbuild keeps decorators, which no runtime takes yet.
        build.supported = { decorators: false, ...build.supported };
      },
      setup(build) {
        let watchFiles: string[] = [];
        build.onStart(() => {
          const { diagnostics, inputs } = generate({
            ...options,
            cwd: options.cwd ?? build.initialOptions.absWorkingDir,
          });
          watchFiles = [...inputs.files];
          const errors = diagnostics.map(({ code, message, remedy, file, line, column }) => ({
            text: printable(`${code}: ${message}. ${remedy}.`),
            location: { file, line, column: column - 1 },
          }));
          return { errors };
        });
        // Only a resolve or load callback can name files to watch, and esbuild warns of the first kind unless it
        // gives a path. Giving no contents leaves the loading to others.
        build.onLoad({ filter: /./ }, () => ({ watchFiles: watchFiles.splice(0) }));
      },
    },
  };
}

function webpackHooks(options: ProjectOptions): Hooks {
  return {
    webpack(compiler) {
      compiler.hooks.thisCompilation.tap('tabulon', (compilation: WebpackCompilation) => {
        if (compilation.compiler !== compiler) return;
        const { diagnostics, inputs } = generate({ ...options, cwd: options.cwd ?? compiler.context });
        compilation.fileDependencies.addAll(inputs.files);
        for (const found of diagnostics)
          compilation.errors.push(new compiler.webpack.WebpackError(formatDiagnostic(found)));
      });
    },
  };
}

/** The part of webpack's `Compilation` that is used here. */
interface WebpackCompilation {
  readonly compiler: unknown;
  readonly fileDependencies: { addAll(files: Iterable<string>): unknown };
  readonly errors: Error[];
}

const HOOKS: Readonly<Record<string, (options: ProjectOptions) => Hooks>> = {
  vite: viteHooks,
  esbuild: esbuildHooks,
  rollup: rollupHooks,
  webpack: webpackHooks,
};

// Not unplugin's own types: they import those of every bundler, which fails to compile where one is not installed.
/** The plugin in the form that each bundler takes. */
export interface BundlerPlugins {
  /** For `plugins` in a Vite config. */
  vite(options?: ProjectOptions): { name: string };
  /** For `plugins` in esbuild's build options. */
  esbuild(options?: ProjectOptions): { name: string; setup(build: unknown): void };
  /** For `plugins` in a Rollup config, before the TypeScript plugin. */
  rollup(options?: ProjectOptions): { name: string };
  /** For `plugins` in a webpack config. */
  webpack(options?: ProjectOptions): { apply(compiler: unknown): void };
}

/**
 * Generates the handlers when a build starts and when a file changes, and shows diagnostics as build errors.
 * Under Vite and esbuild it also has standard decorators compiled.
 *
 * @example
 * ```ts
 * export default defineConfig({ plugins: [tabulon.vite()] });
 * ```
 */
export const tabulon = createUnplugin<ProjectOptions | undefined, false>((options = {}, { framework }) => ({
  name: 'tabulon',
  ...HOOKS[framework](options),
})) as BundlerPlugins;
