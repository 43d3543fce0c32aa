/**
 * What the modules written by `tabulon generate` import. Application code imports from `tabulon` instead.
 *
 * @packageDocumentation
 */
export {
  base64,
  bigint,
  boolean,
  date,
  duration,
  enumOf,
  float64,
  instant,
  list,
  oneOf,
  plainDate,
  plainDateTime,
  plainTime,
  string,
  temporal,
  url,
  zonedDateTime,
} from './converters/index.js';
export { sameFields, sameOrder, sameParameters } from './model/class-checks.js';
export type { RowReader, RowWriter } from './model/fast-path.js';
export { generatedHandler, type Assignable } from './model/generated-handler.js';
export type { ModelHandler, RecordHandler } from './model/handler.js';
export { mappedHandler } from './model/mapped-handler.js';
export { plainHandler } from './model/plain-handler.js';
export { registerGenerated } from './model/registry.js';
export type { BuiltIn, Converted, Unchanged } from './model/unchanged.js';
