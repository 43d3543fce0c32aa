/**
 * A table of text cells in memory, to look at and edit.
 *
 * @packageDocumentation
 */
export { Table } from './table.js';
