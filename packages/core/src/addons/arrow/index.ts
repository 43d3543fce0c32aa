/**
 * Hands columns to Apache Arrow. It needs `apache-arrow`.
 *
 * @packageDocumentation
 */
export { toArrow } from './to-arrow.js';
