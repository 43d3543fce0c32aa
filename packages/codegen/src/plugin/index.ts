/**
 * Runs the generator as part of a Vite, esbuild, Rollup or webpack build.
 *
 * @packageDocumentation
 */
import { createUnplugin, type UnpluginInstance, type UnpluginOptions } from 'unplugin';
import { generate, type ProjectOptions } from '../generate.js';
import { formatDiagnostic, printable } from '../output/format-diagnostic.js';
import { viteHooks } from './vite-hooks.js';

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
        // Only a resolve or load callback can name files to watch. Giving no path leaves the resolving to others.
        build.onResolve({ filter: /./ }, ({ kind }) => (kind === 'entry-point' ? { watchFiles } : undefined));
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

/**
 * Generates the handlers when a build starts and when a file changes, and shows diagnostics as build errors.
 * Under Vite and esbuild it also has standard decorators compiled.
 *
 * @example
 * ```ts
 * export default defineConfig({ plugins: [tabulon.vite()] });
 * ```
 */
export const tabulon: Pick<
  UnpluginInstance<ProjectOptions | undefined, false>,
  'vite' | 'esbuild' | 'rollup' | 'webpack'
> = createUnplugin<ProjectOptions | undefined, false>((options = {}, { framework }) => ({
  name: 'tabulon',
  ...HOOKS[framework](options),
}));
