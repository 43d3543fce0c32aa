export type { ConverterContext, TabularConverter } from './converter.js';
export type { FormatOptions } from './format-options.js';
