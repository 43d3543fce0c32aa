export type { ConverterContext, TabularConverter } from './converter.js';
export type { FormatOptions } from './format-options.js';
export type { ConverterDecorator, MemberDecorator, RecordDecorator } from './decorator-types.js';
export {
  Converter,
  ExtraFields,
  FieldName,
  FieldOrder,
  FieldPrefix,
  Ignore,
  TabularRecord,
} from './decorators.js';
export { designType } from './reflection.js';
export { readMetadata, type MemberMetadata, type RecordMetadata } from './metadata.js';
export { applyNaming, isNamingConvention, type NamingConvention } from './naming.js';
export type { ConverterSource, DefaultConverters, RecordOptions } from './record-options.js';
