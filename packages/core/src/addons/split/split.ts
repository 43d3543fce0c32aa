import { asChunk, checkSource } from '../../input/feed.js';
import { canReadAgain, type RangedSource } from '../../input/ranges.js';
import type { TabularSource } from '../../input/source.js';
import { type AnySource, guardSource } from '../../input/supply.js';
import type { CheckedOptions } from '../../model/column-keys.js';
import type { RecordType } from '../../model/handler.js';
import type { ReadOptions, TabularPart } from '../../options/options.js';
import type { Identity } from '../../options/part.js';
import { invalidOption } from '../../options/settings.js';
import { plainCopy, wholePart } from '../../read/checkpoint.js';
import { isInInput, prepareDecoder } from '../../read/read-records.js';
import { StreamingReader } from '../../read/record-reader.js';
import { partsOf } from './parts.js';
import { Splitter } from './splitter.js';

/** The options of the reading that the parts are for, and their size. */
export interface SplitOptions extends Omit<ReadOptions, 'take'> {
  /** A part ends with the first row that brings it to this many bytes, as UTF-8. Default: 32 MiB. */
  readonly partBytes?: number | undefined;
}

/** A file's usual chunk is sifted so fast that handing each read to the thread pool would take a tenth of the time. */
function inLargeChunks(source: TabularSource): TabularSource {
  const ranged = source as Partial<RangedSource>;
  const open: RangedSource['~open'] = (request) => ranged['~open']!({ ...request, chunkBytes: 2 << 20 });
  return ranged['~open'] ? Object.create(source as object, { '~open': { value: open } }) : source;
}

/**
 * Cuts bytes, a `Blob`, `file(path)` or `url(href)` into parts of plain JSON. Read in order, with the option `part`,
 * they give the records and errors of one reading. It goes through the whole source once, and makes no records.
 * A header that does not fit is thrown here. A source that cannot be cut gives one part, and a warning to `onWarning`.
 *
 * @example
 * ```ts
 * const parts = await split(Order, file('orders.csv'), { partBytes: 64 << 20 });
 * for await (const order of readRecords(Order, file('orders.csv'), { part: parts[3] })) ship(order);
 * ```
 */
export function split<Type extends RecordType<unknown> = never, Given = never>(
  type: RecordType<unknown> | Type,
  source: TabularSource,
  options?: CheckedOptions<SplitOptions, Type, Given>,
): Promise<TabularPart[]>;
export async function split(
  type: RecordType<unknown>,
  source: TabularSource,
  options: SplitOptions = {},
): Promise<TabularPart[]> {
  const splitter = guardSource(source, options, () => {
    if (asChunk(source) === undefined) checkSource((source ?? {}) as AnySource);
    return openSplitter(type, options);
  });
  const onePart = (identity: Identity, why: string | undefined): TabularPart[] => {
    if (why) options.onWarning?.({ code: 'UNCUT_SOURCE', message: `the source is one part, as ${why}` });
    return [plainCopy(options.part ?? wholePart(splitter, identity))];
  };
  if (!canReadAgain(source) || Array.isArray(source))
    return onePart({}, 'a stream cannot be read from the middle');

  const reader = new StreamingReader(splitter, inLargeChunks(source));
  const { feed } = reader.pump;
  const isPacked = (): boolean => feed.isPacked || !(feed.seeks || typeof source === 'string');
  await reader.readHeaders();
  try {
    if (isPacked()) await reader.close();
    else await reader.toArray();
  } catch (error) {
    // A row that ends all reading is left to the last part, so that the records before it come first.
    if (!isInInput(error) || !error.line || !splitter.cuts.length) throw error;
  }
  if (isPacked()) return onePart(feed.identity, 'gzip cannot be read from the middle; unpack it to cut it');
  if (splitter.stream.input.decoder.encoding === 'iso-2022-jp')
    return onePart(
      feed.identity,
      'iso-2022-jp cannot be read from the middle; convert it to UTF-8 to cut it',
    );
  return splitter.cuts.length > 1 ? partsOf(splitter, feed.identity) : onePart(feed.identity, undefined);
}

function openSplitter(type: RecordType<unknown>, options: SplitOptions): Splitter {
  if (typeof options !== 'object' || !options) throw invalidOption('options must be an object');
  const { partBytes = 1 << 25, ...reading } = options;
  if (!(Number.isInteger(partBytes) && partBytes > 0))
    throw invalidOption('option partBytes must be a whole number from 1');
  const parts = prepareDecoder(type, reading, (settings) => {
    if (settings.take !== undefined) throw invalidOption('option take does not apply to split');
    // Errors and warnings are for whoever reads the parts.
    return { ...settings, onError: undefined, onWarning: undefined, rejects: undefined, reuse: undefined };
  });
  return new Splitter(...parts, partBytes);
}
