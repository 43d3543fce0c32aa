import { invalidOption, resolveSettings, type Settings } from '../options/settings.js';
import type { ReadOptions } from '../options/options.js';
import { RowStream } from '../read/row-stream.js';
import { RowFlag } from '../scan/window.js';

const NEEDS_RECORDS = ['columns', 'reuse', 'transformHeader'] as const;

/** Starts field-level reading, to which a header is a record like any other. */
export function openRows(options: ReadOptions | undefined): RowStream {
  const settings: Settings = resolveSettings(options);
  const misplaced = settings.header ? 'header' : NEEDS_RECORDS.find((name) => settings[name]);
  if (misplaced)
    throw invalidOption(
      `option ${misplaced} does not apply at field level, where the header is the first record`,
    );
  return new RowStream(settings, { header: false });
}

/** Whether field-level reading shows a record that has flags. It reports a bad one, or throws. */
export function isShown(stream: RowStream, row: number, record: number): boolean {
  if (stream.isSkippedBlank(row)) return false;
  const error =
    stream.window.flags(row) & (RowFlag.Fault | RowFlag.NonstandardQuote) && stream.faultOf(row, record);
  if (!error) return true;
  const { onError, rejects } = stream.settings;
  if (error.code === 'LIMIT_EXCEEDED' || !(onError ?? rejects)) throw error;
  rejects?.add([error]);
  onError?.(error);
  return false;
}
