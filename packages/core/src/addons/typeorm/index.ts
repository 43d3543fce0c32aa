/**
 * A target for `importRecords` that inserts into a TypeORM entity's table. It does not load TypeORM.
 *
 * @packageDocumentation
 */
export type { TypeormDataSource } from './data-source.js';
export { type TypeormOptions, typeormTarget } from './typeorm-target.js';
