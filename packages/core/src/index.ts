export {
  Converter,
  ExtraFields,
  FieldName,
  FieldOrder,
  FieldPrefix,
  Ignore,
  TabularRecord,
} from '@tabulon/decorators';
export type {
  ConverterContext,
  FormatOptions,
  NamingConvention,
  RecordOptions,
  TabularConverter,
} from '@tabulon/decorators';

export { parse, type ParseResult, readRecords, tryParse } from './read/read-records.js';
export type { RecordReader } from './read/record-reader.js';
export type { ReaderDialect } from './read/row-stream.js';
export { createWriter, stringify, writeRecords } from './write/write-records.js';
export type { RecordWriter } from './write/record-writer.js';
export { parseStream, stringifyStream } from './streams/transform-streams.js';
export { toStream } from './streams/to-stream.js';
export type { TabularSyncSource, TabularChunk, TabularSource } from './input/source.js';
export type { TabularSink } from './output/sink.js';

export { type ReaderPosition, TabularReader } from './fields/tabular-reader.js';
export { TabularWriter } from './fields/tabular-writer.js';
export { type FieldVisitor, TabularPushParser } from './fields/push-parser.js';
export type { FieldReader, FieldResult } from './fields/field-cursor.js';
export type { FieldWriter } from './fields/field-appender.js';

export * as converters from './converters/index.js';
export * as handlers from './handlers/index.js';
export { defineHandler, type HandlerDefinition } from './handlers/define-handler.js';
export {
  defineRecord,
  type DefineRecordOptions,
  type MemberDefinition,
  type RecordOf,
} from './model/define-record.js';
export { reflectHandler, type ReflectOptions } from './model/reflect-handler.js';
export type { CheckedOptions } from './model/column-keys.js';
export { TabularRegistry } from './model/registry.js';
export type {
  ModelHandler,
  PlainHandler,
  RecordClass,
  RecordHandler,
  RecordType,
  WritableType,
} from './model/handler.js';

export { dialects } from './options/dialects.js';
export { type DialectCandidates, inferDialect, type InferredDialect } from './plan/infer-dialect.js';
export type {
  CellPosition,
  ReadOptions,
  RejectsLog,
  TabularLimits,
  TabularPart,
  TabularProgress,
  TabularWarning,
  WriteOptions,
} from './options/options.js';
export { TabularError, type TabularErrorCode, type TabularErrorDetails } from './errors/tabular-error.js';
