import { ts } from 'ts-morph';
import { decoratorsOf } from '../analyze/decorator-calls.js';
import type { Config } from '../project/config.js';

/**
 * Compiles a module that has standard decorators to JavaScript without them. Vite 8 passes them through, and no
 * browser runs them. Gives `undefined` for any other module.
 */
export function lowerDecorators(
  code: string,
  path: string,
  configs: readonly Config[],
): { code: string; map: string | undefined } | undefined {
  if (!/\.[cm]?tsx?$/.test(path) || !code.includes('@') || !code.includes('class')) return undefined;
  const { options = {} } = configs.find(({ fileNames }) => fileNames.includes(path)) ?? configs[0] ?? {};
  if (options.experimentalDecorators) return undefined;
  if (!hasDecorator(ts.createSourceFile(path, code, ts.ScriptTarget.Latest))) return undefined;

  const { outputText, sourceMapText, diagnostics } = ts.transpileModule(code, {
    fileName: path,
    reportDiagnostics: true,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      jsx: ts.JsxEmit.Preserve,
      sourceMap: true,
      inlineSources: true,
      useDefineForClassFields:
        options.useDefineForClassFields ?? (options.target ?? Infinity) >= ts.ScriptTarget.ES2022,
      verbatimModuleSyntax: options.verbatimModuleSyntax ?? false,
    },
  });
  // The compiler would mend broken syntax by guessing. The bundler reports it.
  if (diagnostics?.some(({ file }) => file)) return undefined;
  return { code: outputText.replace(/\/\/# sourceMappingURL=.*$/, ''), map: sourceMapText };
}

function hasDecorator(node: ts.Node): boolean {
  return decoratorsOf(node).length > 0 || Boolean(ts.forEachChild(node, hasDecorator));
}
