/**
 * Loads records into a database or any other target, all or nothing.
 *
 * @packageDocumentation
 */
export { type ImportOptions, importRecords, type ImportResult } from './import-records.js';
export type { ImportTarget } from './import-target.js';
