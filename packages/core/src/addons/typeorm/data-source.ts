// The parts of TypeORM that the target calls, declared here so that neither code nor types depend on it.

export interface EntityColumn {
  readonly propertyPath: string;
  readonly isInsert: boolean;
  readonly generationStrategy?: string | undefined;
  getEntityValue(entity: object): unknown;
}

export interface InsertBuilder {
  into(entity: unknown, columns?: string[]): InsertBuilder;
  values(records: unknown): InsertBuilder;
  orIgnore(ignore: boolean): InsertBuilder;
  updateEntity(enabled: boolean): InsertBuilder;
  execute(): Promise<unknown>;
}

export interface QueryRunner {
  readonly manager: {
    createQueryBuilder(): { insert(): InsertBuilder };
    count(entity: unknown, options: { withDeleted: boolean }): Promise<number>;
  };
  startTransaction(): Promise<void>;
  commitTransaction(): Promise<void>;
  rollbackTransaction(): Promise<void>;
  release(): Promise<void>;
}

/** The part of TypeORM's `DataSource` that an import uses. */
export interface TypeormDataSource {
  /** Names the kind of database. */
  readonly options: { readonly type: string };
  /** Tells whether the database has transactions. */
  readonly driver: { readonly transactionSupport: string };
  /** Gives the columns of an entity. */
  getMetadata(entity: unknown): { readonly columns: readonly EntityColumn[] };
  /** Takes a connection. */
  createQueryRunner(): QueryRunner;
}
