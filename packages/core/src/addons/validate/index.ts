/**
 * Checks a file's structure, and its content against a Frictionless Table Schema or a record class.
 *
 * @packageDocumentation
 */
export type { Finding, FindingCode, FindingGroup, ValidationResult } from './result.js';
export type { TableSchema, TableSchemaField } from './table-schema.js';
export { validate, type ValidateOptions } from './validate.js';
