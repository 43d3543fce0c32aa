/**
 * Reads a table into typed columns, without making an object for each record.
 *
 * @packageDocumentation
 */
export type {
  ArrayColumn,
  BigIntColumn,
  BooleanColumn,
  Column,
  DateColumn,
  DictionaryColumn,
  NumberColumn,
  StringColumn,
} from './column-types.js';
export type { ColumnOf, Columns } from './model-types.js';
export type { AsyncColumnReader, ColumnReader } from './column-reader.js';
export { parseColumns, readColumns, type ReadColumnsOptions } from './read-columns.js';
