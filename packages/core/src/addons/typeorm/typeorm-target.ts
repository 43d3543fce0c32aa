import { invalidOption } from '../../options/settings.js';
import type { ImportTarget } from '../import/import-target.js';
import { sessionTarget } from '../import/session-target.js';
import type { TypeormDataSource } from './data-source.js';
import { TypeormSession } from './typeorm-session.js';

/** How records are inserted. */
export interface TypeormOptions {
  /** Passes over a record whose primary key or unique column is in the table already. Default: `false`. */
  readonly skipExisting?: boolean | undefined;
}

/**
 * A target that inserts records as rows of an entity, in one transaction, with each statement under the database's
 * limits on parameters and size. Imports that share a target, or a SQLite connection, take turns.
 *
 * @param entity - The entity's class, schema or name.
 * @example
 * ```ts
 * await importRecords(Book, file('books.csv'), typeormTarget(dataSource, Book, { skipExisting: true }));
 * ```
 */
export function typeormTarget<T extends object>(
  dataSource: TypeormDataSource,
  entity: object | string,
  options: TypeormOptions = {},
): ImportTarget<T> {
  const { skipExisting = false, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown) throw invalidOption(`unknown option "${unknown}"; typeormTarget takes only skipExisting`);
  return sessionTarget(() => new TypeormSession<T>(dataSource, entity, skipExisting));
}
