// How a source starts, by which another state of it is known.
import { canReadAgain } from '../../input/ranges.js';
import type { TabularSource } from '../../input/source.js';
import type { RecordType } from '../../model/handler.js';
import type { ReadOptions } from '../../options/options.js';
import type { Part } from '../../options/part.js';
import { isInInput, prepareDecoder } from '../../read/read-records.js';
import { PAUSED, RecordDecoder } from '../../read/record-decoder.js';
import { StreamingReader } from '../../read/record-reader.js';
import { OPENING_LENGTH, type RowMark, rowMarker, wholeOf } from './row-hashes.js';

/** It skips the records that it hashes, so that bad ones count too, and a user's converters do not see them twice. */
class FirstRows extends RecordDecoder<unknown> {
  readonly hashes = new Set<number>();
  private markRow: (() => RowMark) | undefined = undefined;

  protected override get isSkipping(): boolean {
    return true;
  }

  protected override takeRow(): typeof PAUSED {
    const { counted } = this;
    super.takeRow();
    if (this.counted > counted) this.hashes.add((this.markRow ??= rowMarker(this))().hash);
    this.done = this.counted >= OPENING_LENGTH;
    return PAUSED;
  }
}

/** The different hashes among the first records of a part's whole source, in order. A stream has none. */
export async function hashFirstRows(
  type: RecordType<unknown>,
  source: TabularSource,
  options: ReadOptions,
): Promise<number[]> {
  if (!canReadAgain(source)) return [];
  const quiet = { onError: undefined, onWarning: undefined, onProgress: undefined, rejects: undefined };
  const part = wholeOf(options.part as Part);
  const decoder = new FirstRows(...prepareDecoder(type, { ...options, ...quiet, part }));
  try {
    await new StreamingReader(decoder, source).toArray();
  } catch (error) {
    // It is for the part that has the row to report.
    if (!isInInput(error)) throw error;
  }
  return [...decoder.hashes];
}
