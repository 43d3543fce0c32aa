/**
 * Cuts a large source into parts that can be read apart, in any thread or process.
 *
 * @packageDocumentation
 */
export { split, type SplitOptions } from './split.js';
export { url, type UrlOptions, type UrlSource } from './url.js';
