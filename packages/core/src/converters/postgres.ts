import type { TabularConverter } from '@tabulon/decorators';
import type { BuiltInConverter } from './built-in.js';

/** A converter whose usual text PostgreSQL would misread, or that cannot read what PostgreSQL writes. */
export interface PostgresAware<T> extends BuiltInConverter<T> {
  /** What takes its place with the option `postgres`, and within a PostgreSQL array. */
  readonly postgres?: BuiltInConverter<T>;
}

export function forPostgres<T>(converter: TabularConverter<T>): BuiltInConverter<T> {
  return (converter as PostgresAware<T>).postgres ?? converter;
}
