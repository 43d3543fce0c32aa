/**
 * The generator behind `tabulon generate`, for build scripts.
 *
 * @packageDocumentation
 */
export { generate, type GenerateOptions, type GenerateResult, type ProjectOptions } from './generate.js';
export { GeneratorError, type Diagnostic, type DiagnosticCode } from './model/diagnostic.js';
export type { ImportExtension } from './model/import-extension.js';
export { formatDiagnostic } from './output/format-diagnostic.js';
export { watch, type Watcher, type WatchOptions } from './watch.js';
