import { TabularError } from '../../errors/tabular-error.js';
import { printable } from '../../errors/excerpt.js';
import { dataSourceOf, isMysql, overlay, type Runner } from './internals.js';

/** The drivers that are known to tell how many rows an insert stored. */
const COUNTING_DRIVERS = ['better-sqlite3', 'sqlite', 'sqljs', 'postgres', 'cockroachdb', 'mysql', 'mariadb'];
const MYSQL_DUPLICATE_CODES = [1062, 1586];

interface MysqlWarning {
  readonly Level: string;
  readonly Code: unknown;
  readonly Message: string;
}

/** `INSERT IGNORE` also cuts long text, and stores or drops rows that break other rules, with only a warning. */
async function refuseWarnings(runner: Runner): Promise<void> {
  const warnings = await runner.query<MysqlWarning[]>('SHOW WARNINGS');
  const cause = warnings.find(
    ({ Level, Code }) => Level !== 'Note' && !MYSQL_DUPLICATE_CODES.includes(Number(Code)),
  );
  if (!cause) return;
  throw new TabularError('INVALID_RECORD', `the database refused a row: ${printable(cause.Message)}`, {
    cause,
  });
}

/** Runs inserts that pass over known rows, and counts the rows that they store. */
export class SkippingInserts {
  constructor(
    private readonly runner: Runner,
    private readonly entity: unknown,
  ) {}

  async prepare(): Promise<void> {
    // By default MariaDB lists only 64 warnings, which those for known rows would use up.
    if (isMysql(dataSourceOf(this.runner))) await this.runner.query('SET SESSION max_error_count = 65535');
  }

  /** `insert` runs its statements on the runner that it is given. */
  async countStored(runner: Runner, insert: (runner: Runner) => Promise<void>): Promise<number> {
    const dataSource = dataSourceOf(runner);
    if (!COUNTING_DRIVERS.includes(dataSource.options.type)) {
      const before = await this.countRows();
      await insert(runner);
      return (await this.countRows()) - before;
    }
    let stored = 0;
    // The query builder drops the count, and its listeners' queries would replace the warnings.
    const query = async <Result>(sql: string, parameters?: unknown[]): Promise<Result> => {
      const result = await runner.query<Result & { affected: number }>(sql, parameters, true);
      if (isMysql(dataSource)) await refuseWarnings(runner);
      stored += result.affected;
      return result;
    };
    await insert(overlay(runner, { query }));
    return stored;
  }

  private countRows(): Promise<number> {
    return this.runner.manager.count(this.entity, { withDeleted: true });
  }
}
