import type { Session } from '../import/session-target.js';
import { KeySequence } from '../postgres/key-sequence.js';
import { withFaithfulValues } from './column-values.js';
import type { TypeormDataSource } from './data-source.js';
import { type Column, type DataSource, dataSourceOf, type Metadata, type Runner } from './internals.js';
import { SkippingInserts } from './skip-existing.js';
import { divide, limitsOf, type StatementLimits } from './statement-size.js';
import { Transaction } from './transaction.js';

const isCounter = ({ generationStrategy }: Column): boolean =>
  generationStrategy === 'increment' || generationStrategy === 'identity';

function sequencesOf(runner: Runner, { columns, tablePath }: Metadata): Map<Column, KeySequence> {
  const { driver, options } = dataSourceOf(runner);
  if (options.type !== 'postgres') return new Map();
  const table = tablePath.replace(/[^.]+/g, (name) => driver.escape(name));
  const query = runner.query.bind(runner);
  return new Map(
    columns.filter(isCounter).map((column) => [column, new KeySequence(query, table, column.databaseName)]),
  );
}

/** One import into an entity's table. */
export class TypeormSession<T extends object> implements Session<T> {
  private transaction: Transaction | undefined = undefined;
  private builders!: DataSource;
  private columns!: readonly Column[];
  private limits!: StatementLimits;
  private sequences!: Map<Column, KeySequence>;
  private skipping: SkippingInserts | undefined = undefined;

  constructor(
    private readonly dataSource: TypeormDataSource,
    private readonly entity: object | string,
    private readonly skipExisting: boolean,
  ) {}

  get fatalError(): unknown {
    return this.transaction?.fatalError;
  }

  async begin(): Promise<void> {
    const metadata = this.dataSource.getMetadata(this.entity) as Metadata;
    const runner = this.dataSource.createQueryRunner() as Runner;
    this.transaction = new Transaction(runner);
    await this.transaction.start();
    this.builders = withFaithfulValues(dataSourceOf(runner));
    this.columns = metadata.columns.filter(({ isInsert }) => isInsert);
    this.limits = await limitsOf(runner, this.columns);
    this.sequences = sequencesOf(runner, metadata);
    if (this.skipExisting) this.skipping = new SkippingInserts(runner, this.entity);
    await this.skipping?.prepare();
  }

  write(records: readonly T[]): Promise<number> {
    const statements = divide(records, this.columns, this.limits);
    const keysOf = (column: Column): unknown[] => records.map((record) => column.getEntityValue(record));
    return this.transaction!.atomically(statements.length, async (runner) => {
      for (const [column, sequence] of this.sequences) await sequence.beforeWrite(keysOf(column));
      let stored = records.length;
      if (this.skipping)
        stored = await this.skipping.countStored(runner, (counting) => this.insert(statements, counting));
      else await this.insert(statements, runner);
      for (const [column, sequence] of this.sequences) sequence.afterWrite(keysOf(column));
      return records.length - Math.min(records.length, Math.max(0, stored));
    });
  }

  async commit(): Promise<void> {
    for (const sequence of this.sequences.values()) await sequence.beforeCommit();
    await this.transaction!.commit();
  }

  async rollback(): Promise<void> {
    await this.transaction?.rollback();
  }

  private async insert(statements: readonly T[][], runner: Runner): Promise<void> {
    const { columns } = this;
    for (const records of statements) {
      // Unless the columns are named, some drivers drop a record's own value for an auto-increment key.
      const hasOwnKeys = columns.some(
        (column) => isCounter(column) && records.some((record) => column.getEntityValue(record) != null),
      );
      await this.builders
        .createQueryBuilder(runner)
        .insert()
        .into(this.entity, hasOwnKeys ? columns.map(({ propertyPath }) => propertyPath) : undefined)
        .values(records)
        .orIgnore(this.skipExisting)
        .updateEntity(false)
        .execute();
    }
  }
}
