/**
 * Passes records through a Standard Schema validator, such as those of zod and valibot, as they are read.
 *
 * @packageDocumentation
 */
export type { StandardSchema } from './standard-schema.js';
export { withSchema } from './with-schema.js';
