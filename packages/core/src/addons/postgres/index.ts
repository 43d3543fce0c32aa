/**
 * A target for `importRecords` that loads a PostgreSQL table through `COPY`. It needs `pg` and `pg-copy-streams`.
 *
 * @packageDocumentation
 */
export type { PostgresPool } from './pool.js';
export { type PostgresOptions, postgresTarget } from './postgres-target.js';
