import { pathToFileURL, fileURLToPath } from 'node:url';

export const DENO_CONFIGS = ['deno.json', 'deno.jsonc'];

/** The fields of a deno.json that matter here. */
export interface DenoConfig {
  readonly compilerOptions?: object;
  readonly exclude?: readonly string[];
  readonly imports?: Readonly<Record<string, string>>;
  readonly importMap?: string;
}

/** What specifiers stand for: an absolute path, or another specifier. A key that ends in a slash is a prefix. */
export type ImportMap = Readonly<Record<string, string>>;

/** The tsconfig that says what Deno assumes, with what a deno.json changes. */
export function tsconfigOf({ compilerOptions, exclude = [] }: DenoConfig): object {
  return {
    compilerOptions: {
      strict: true,
      ...compilerOptions,
      // Deno's own libraries, such as deno.window, are not at hand. Those of the web have the types of columns.
      lib: ['esnext', 'dom'],
      target: 'esnext',
      module: 'preserve',
      moduleResolution: 'bundler',
      allowImportingTsExtensions: true,
    },
    exclude: ['node_modules', 'vendor', ...exclude.filter((pattern) => !pattern.startsWith('!'))],
  };
}

/** The `imports` of the file at `path`. */
export function importMapOf(path: string, { imports = {} }: DenoConfig): ImportMap {
  const absolute = (target: string): string => fileURLToPath(new URL(target, pathToFileURL(path)));
  return Object.fromEntries(
    Object.entries(imports).map(([key, target]) => [
      key,
      /^\.{0,2}\//.test(target) ? absolute(target) : target,
    ]),
  );
}

/** Spells a specifier of Deno's so that the compiler can resolve it: `npm:zod@4/mini` is `zod/mini`. */
export function plainSpecifier(specifier: string, imports: ImportMap = {}): string {
  const [key] = Object.keys(imports)
    .filter((each) => each === specifier || specifier.startsWith(each.replace(/\/?$/, '/')))
    .sort((a, b) => b.length - a.length);
  const mapped = key === undefined ? specifier : imports[key] + specifier.slice(key.length);
  const plain = mapped.replace(/^npm:\/?((?:@[^/]+\/)?[^/@]+)(?:@[^/]*)?/, '$1');
  // The compiler fetches nothing, but may find a package of the same name in node_modules.
  return /^(?:jsr|https?):/.test(plain) ? specifier : plain;
}
