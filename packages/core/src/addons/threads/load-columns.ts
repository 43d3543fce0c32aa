import { availableParallelism } from 'node:os';
import type { TabularSource } from '../../input/source.js';
import { guardSource } from '../../input/supply.js';
import type { CheckedOptions } from '../../model/column-keys.js';
import type { RecordType } from '../../model/handler.js';
import type { ReadOptions } from '../../options/options.js';
import { invalidOption } from '../../options/settings.js';
import type { Columns } from '../columns/model-types.js';
import { keepHiddenClasses, openColumns } from '../columns/read-columns.js';
import { startWorker } from './helper.js';
import { isPlainFile, Relay, type Tuning } from './relay.js';

/** The options of `loadColumns`. */
export interface LoadColumnsOptions extends ReadOptions {
  /** The most threads that read, the calling one among them. Default: `os.availableParallelism()`. */
  readonly threads?: number | undefined;
}

const TUNING: Tuning = {
  threadBytes: 8 << 20,
  pieceBytes: 4 << 20,
  chunkBytes: 256 << 10,
  stretchBytes: 16 << 10,
  startHelper: startWorker,
};

/**
 * Reads a file into columns on several threads. It gives the values, errors and warnings that `parseColumns` gives.
 * Your own converters, initializers and callbacks run on the calling thread, in the order of the file. So does all of
 * a small file, and of a source that cannot be read from the middle.
 *
 * @example
 * ```ts
 * const { rowCount, columns } = await loadColumns(Order, file('orders.csv'));
 * ```
 */
export function loadColumns<T, Type extends RecordType<T> = never, Given = never>(
  type: RecordType<T> | Type,
  source: TabularSource,
  options?: CheckedOptions<LoadColumnsOptions, Type, Given>,
): Promise<Columns<T>>;
export function loadColumns<T>(
  type: RecordType<T>,
  source: TabularSource,
  options: LoadColumnsOptions = {},
): Promise<Columns<T>> {
  return loadWith(TUNING, type, source, options);
}

function splitOptions(options: LoadColumnsOptions): [threads: number, ReadOptions] {
  if (typeof options !== 'object' || !options) throw invalidOption('options must be an object');
  const { threads = availableParallelism(), ...reading } = options;
  if (Number.isInteger(threads) && threads > 0) return [threads, reading];
  throw invalidOption('option threads must be a whole number from 1');
}

export async function loadWith<T>(
  tuning: Tuning,
  type: RecordType<T>,
  source: TabularSource,
  options: LoadColumnsOptions,
): Promise<Columns<T>> {
  keepHiddenClasses();
  const [threads, reading] = guardSource(source, options, () => splitOptions(options));
  const relay = isPlainFile(source) ? new Relay(source, threads, tuning) : undefined;
  const [records, collector, decoder] = openColumns(type, relay?.source ?? source, reading);
  relay?.serve(decoder, collector, records.pump);
  try {
    for await (const record of records) collector.add(record);
    return collector.take();
  } finally {
    await relay?.close();
  }
}
