import { invalidOption, resolveSettings, type Settings } from '../options/settings.js';
import type { ReadOptions } from '../options/options.js';
import { withPart } from '../options/part.js';
import { RowStream } from '../read/row-stream.js';

const NEEDS_RECORDS = ['columns', 'reuse', 'transformHeader'] as const;

/** Starts field-level reading, to which a header is a record like any other. */
export function openRows(options: ReadOptions | undefined): RowStream {
  const settings: Settings = resolveSettings(options);
  const misplaced = settings.header ? 'header' : NEEDS_RECORDS.find((name) => settings[name]);
  if (misplaced)
    throw invalidOption(
      `option ${misplaced} does not apply at field level, where the header is the first record`,
    );
  return new RowStream(withPart(settings), { header: false });
}

/** Whether a record that has flags can be shown. It reports a bad one, or throws; one that `isSkipped` only past a limit. */
export function isSound(stream: RowStream, row: number, record: number, isSkipped: boolean = false): boolean {
  const error = stream.faultOf(row, record);
  if (!error) return true;
  const { onError, rejects } = stream.settings;
  if (error.code === 'LIMIT_EXCEEDED' || !(isSkipped || onError || rejects)) throw error;
  if (isSkipped) return false;
  rejects?.add([error]);
  onError?.(error);
  return false;
}
