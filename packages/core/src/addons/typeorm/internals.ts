// What the target uses of TypeORM 0.3 and 1 beyond `TypeormDataSource`, which stays small as it is public.
import type { EntityColumn, InsertBuilder, QueryRunner } from './data-source.js';

interface Transformer {
  to(value: unknown): unknown;
}

export interface Column extends EntityColumn {
  readonly databaseName: string;
  readonly type: unknown;
  readonly transformer?: Transformer | Transformer[] | undefined;
  readonly utc?: boolean;
  readonly isNullable: boolean;
  readonly isGenerated: boolean;
  readonly isCreateDate: boolean;
  readonly isUpdateDate: boolean;
  readonly isVersion: boolean;
}

export interface Metadata {
  readonly columns: readonly Column[];
  readonly tablePath: string;
}

export interface Driver {
  readonly transactionSupport: string;
  escape(name: string): string;
  preparePersistentValue(value: unknown, column: Column): unknown;
}

export interface DataSource {
  readonly options: { readonly type: string };
  readonly driver: Driver;
  readonly logger: { log(level: 'warn', message: string): unknown };
  getMetadata(entity: unknown): Metadata;
  createQueryBuilder(runner: Runner): { insert(): InsertBuilder };
}

export interface Runner extends QueryRunner {
  /** The name in TypeORM 1. */
  readonly dataSource?: DataSource;
  /** The name in TypeORM 0.3. */
  readonly connection: DataSource;
  readonly broadcaster: { broadcast(event: string): Promise<void> };
  isTransactionActive: boolean;
  transactionDepth: number;
  query<Result>(sql: string, parameters?: unknown[], isStructured?: boolean): Promise<Result>;
}

export const dataSourceOf = (runner: Runner): DataSource => runner.dataSource ?? runner.connection;

export const isMysql = ({ options }: DataSource): boolean => ['mysql', 'mariadb'].includes(options.type);

export const isPostgres = ({ options }: DataSource): boolean =>
  ['postgres', 'cockroachdb'].includes(options.type);

/** A view of one of TypeORM's objects with some members replaced. Its other users see no change. */
export function overlay<T extends object>(original: T, members: Partial<T>): T {
  return Object.create(original, Object.getOwnPropertyDescriptors(members)) as T;
}
