import type { ImportTarget } from '../import/import-target.js';
import { invalidOption } from '../../options/settings.js';
import type { QueryRunner, TypeormDataSource } from './data-source.js';

/** How records are inserted. */
export interface TypeormOptions {
  /** Passes over a record whose primary key or unique column is in the table already. Default: `false`. */
  readonly skipExisting?: boolean | undefined;
}

/** The parameters that one statement may have. Any other driver gets the 999 of an old SQLite. */
const PARAMETER_LIMITS: Readonly<Record<string, number>> = {
  'better-sqlite3': 32_766,
  sqljs: 32_766,
  postgres: 32_767,
  cockroachdb: 32_767,
  mysql: 65_535,
  mariadb: 65_535,
  mssql: 2_098,
  spanner: 950,
};

/** SQL Server takes no more rows in one statement, and no database gains much from more. */
const MAX_ROWS = 1000;

/**
 * A target that inserts records as rows of an entity, in one transaction, with each statement under the driver's
 * limit on parameters. It serves one import at a time.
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
  let runner: QueryRunner | undefined;
  let rowsBefore = 0;
  let sent = 0;

  const countRows = (): Promise<number> => runner!.manager.count(entity, { withDeleted: true });

  async function insert(records: T[]): Promise<void> {
    const columns = dataSource.getMetadata(entity).columns.filter(({ isInsert }) => isInsert);
    const limit = PARAMETER_LIMITS[dataSource.options.type] ?? 999;
    const size = Math.max(1, Math.min(MAX_ROWS, Math.floor(limit / columns.length)));
    // Unless the columns are named, some drivers drop a record's own value for an auto-increment key.
    const hasOwnKeys = columns.some(
      (column) =>
        column.generationStrategy === 'increment' &&
        records.some((record) => column.getEntityValue(record) != null),
    );
    for (let start = 0; start < records.length; start += size) {
      await runner!.manager
        .createQueryBuilder()
        .insert()
        .into(entity, hasOwnKeys ? columns.map(({ propertyPath }) => propertyPath) : undefined)
        .values(records.slice(start, start + size))
        .orIgnore(skipExisting)
        .updateEntity(false)
        .execute();
    }
  }

  async function release(): Promise<void> {
    const finished = runner;
    runner = undefined;
    await finished?.release();
  }

  return {
    async begin() {
      dataSource.getMetadata(entity); // Throws for an unknown entity, before there is anything to undo.
      runner = dataSource.createQueryRunner();
      try {
        await runner.startTransaction();
      } catch (error) {
        await release();
        throw error;
      }
      sent = 0;
      if (skipExisting) rowsBefore = await countRows();
    },
    async writeBatch(records) {
      // A savepoint makes a batch all or nothing, and keeps PostgreSQL's transaction usable after a failed one.
      const savepoint = dataSource.driver.transactionSupport === 'nested' ? runner : undefined;
      await savepoint?.startTransaction();
      try {
        await insert(records);
      } catch (error) {
        await savepoint?.rollbackTransaction();
        throw error;
      }
      await savepoint?.commitTransaction();
      sent += records.length;
    },
    async countSkipped() {
      // Drivers do not agree on how an insert tells the rows that it stored.
      return skipExisting ? Math.min(sent, Math.max(0, sent + rowsBefore - (await countRows()))) : 0;
    },
    async commit() {
      await runner!.commitTransaction();
      await release();
    },
    async rollback() {
      try {
        await runner?.rollbackTransaction();
      } finally {
        await release();
      }
    },
  };
}
