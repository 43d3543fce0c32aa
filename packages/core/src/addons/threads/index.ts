/**
 * Reads a file into typed columns on all cores. It needs Node's worker threads.
 *
 * @packageDocumentation
 */
export { loadColumns, type LoadColumnsOptions } from './load-columns.js';
