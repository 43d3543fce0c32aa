import type { TabularSource, TabularSyncSource } from '../../input/source.js';
import { guardSource } from '../../input/supply.js';
import type { CheckedOptions } from '../../model/column-keys.js';
import type { RecordType } from '../../model/handler.js';
import { resolveHandler } from '../../model/registry.js';
import type { ReadOptions } from '../../options/options.js';
import { invalidOption } from '../../options/settings.js';
import { createDecoder } from '../../read/read-records.js';
import { PAUSED, type RecordDecoder } from '../../read/record-decoder.js';
import { StreamingReader } from '../../read/record-reader.js';
import { type BatchLimits, Collector } from './collector.js';
import { type AsyncColumnReader, BatchReader, type ColumnReader } from './column-reader.js';
import type { Columns } from './model-types.js';
import { SPECIMEN_TEXT, specimenHandler } from './specimen.js';

/** The options of `readColumns`. */
export interface ReadColumnsOptions extends ReadOptions {
  /** The rows in each batch but the last. Default: 65,536, or those of about 4 MiB of input if they are fewer. */
  readonly batchSize?: number | undefined;
}

const WHOLE: BatchLimits = { rows: Infinity, bytes: Infinity };
const DEFAULT_BATCH: BatchLimits = { rows: 1 << 16, bytes: 1 << 22 };

const specimens: unknown[] = [];

export function keepHiddenClasses(): void {
  if (specimens.length) return;
  const [records, collector] = openColumns(specimenHandler(), SPECIMEN_TEXT, {
    delimiter: ',',
    header: false,
  });
  specimens.push(records, collector, collect(records, collector));
}

function collect<T>(records: StreamingReader<unknown>, collector: Collector): Columns<T> {
  try {
    for (let record; (record = records.nextSync()) !== PAUSED;) collector.add(record);
  } finally {
    records.closeSync();
  }
  return collector.take();
}

export function openColumns(
  type: RecordType<unknown>,
  source: TabularSource,
  options: ReadOptions | undefined,
  limits: BatchLimits = WHOLE,
): [StreamingReader<unknown>, Collector, RecordDecoder<unknown>] {
  const [decoder, collector] = guardSource(source, options, () => {
    const made = createDecoder(type, options);
    if (options?.reuse) throw invalidOption('option reuse cannot serve columns, which have no records');
    return [made, new Collector(resolveHandler(type), made, source, limits)] as const;
  });
  return [new StreamingReader(decoder, source), collector, decoder];
}

function limitsOf(batchSize: number | undefined): BatchLimits {
  if (batchSize === undefined) return DEFAULT_BATCH;
  if (Number.isInteger(batchSize) && batchSize > 0) return { rows: batchSize, bytes: Infinity };
  throw invalidOption('option batchSize must be a whole number from 1');
}

/**
 * Reads all of a text, of bytes, or of any other synchronous source into columns. They have the values, errors and
 * warnings that `parse` gives.
 *
 * @example
 * ```ts
 * const { rowCount, columns } = parseColumns(Order, file('orders.csv'));
 * let total = 0;
 * for (let row = 0; row < rowCount; row++) total += columns.price.values[row];
 * ```
 */
export function parseColumns<T, Type extends RecordType<T> = never, Given = never>(
  type: RecordType<T> | Type,
  input: TabularSyncSource,
  options?: CheckedOptions<ReadOptions, Type, Given>,
): Columns<T>;
export function parseColumns<T>(
  type: RecordType<T>,
  input: TabularSyncSource,
  options?: ReadOptions,
): Columns<T> {
  keepHiddenClasses();
  const [records, collector] = openColumns(type, input, options);
  return collect(records, collector);
}

/**
 * Streams a source as batches of columns, in constant memory. Each batch belongs to the caller, and none is empty.
 *
 * @example
 * ```ts
 * for await (const { columns } of readColumns(Order, file('orders.csv'))) chart.add(columns.price.values);
 * ```
 */
export function readColumns<T, Type extends RecordType<T> = never, Given = never>(
  type: RecordType<T> | Type,
  source: TabularSyncSource,
  options?: CheckedOptions<ReadColumnsOptions, Type, Given>,
): ColumnReader<T>;
/** Streams any source as batches of columns, for `for await`. */
export function readColumns<T, Type extends RecordType<T> = never, Given = never>(
  type: RecordType<T> | Type,
  source: TabularSource,
  options?: CheckedOptions<ReadColumnsOptions, Type, Given>,
): AsyncColumnReader<T>;
export function readColumns<T>(
  type: RecordType<T>,
  source: TabularSource,
  options?: ReadColumnsOptions,
): ColumnReader<T> {
  keepHiddenClasses();
  const limits = guardSource(source, options, () => limitsOf(options?.batchSize));
  const [records, collector] = openColumns(type, source, withoutBatchSize(options), limits);
  return new BatchReader(records, collector);
}

function withoutBatchSize(options: ReadColumnsOptions | undefined): ReadOptions | undefined {
  if (typeof options !== 'object' || !options || !('batchSize' in options)) return options;
  const others = { ...options };
  delete others.batchSize;
  return others;
}
