/**
 * Sends the rows that a reader refuses to a CSV file of their own.
 *
 * @packageDocumentation
 */
export { type RejectsOptions, rejectsTo } from './rejects-to.js';
