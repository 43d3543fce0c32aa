/** How a relative import ends: without an extension, with that of the compiled file, or with that of the source. */
export type ImportExtension = 'none' | 'js' | 'ts';

export const IMPORT_EXTENSIONS: readonly ImportExtension[] = ['none', 'js', 'ts'];
