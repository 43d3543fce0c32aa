import {
  createWriter,
  readRecords,
  type RecordReader,
  type TabularError,
  type TabularProgress,
} from 'tabulon';
import { Order } from './generated/tabulon/index.js';

/** How many good rows, and how many bad ones, are kept for the table. */
export const PREVIEW_ROWS = 200;

export type Row = { line: number; order: Order } | { line: number; errors: TabularError[] };

export interface Imported {
  /** The first good and bad rows, in the order of the file. */
  rows: Row[];
  rejected: number;
  /** The good rows, as plain CSV. */
  cleaned: Blob;
  /** The finished reader, which knows the header, the dialect and the counts. */
  reader: RecordReader<Order>;
}

/** Streams a file through `Order`. Bad rows are skipped; a bad header throws. */
export async function importOrders(
  file: File,
  signal: AbortSignal,
  onProgress: (progress: TabularProgress) => void,
): Promise<Imported> {
  const rows: Row[] = [];
  let rejected = 0;
  let errors: TabularError[] = [];
  const reader = readRecords(Order, file, {
    fallbackEncoding: 'windows-1252',
    signal,
    onProgress,
    onError(error) {
      // A row gives one error for each bad cell.
      if (errors.length === 0 || errors[0].record !== error.record) {
        errors = [];
        if (++rejected <= PREVIEW_ROWS) rows.push({ line: error.line!, errors });
      }
      errors.push(error);
    },
  });

  const parts: Blob[] = [];
  const sink = new WritableStream<Uint8Array<ArrayBuffer>>({
    write: (bytes) => void parts.push(new Blob([bytes])),
  });
  const writer = createWriter(Order, sink, { escapeFormulas: true });
  for await (const order of reader) {
    if (reader.recordsRead <= PREVIEW_ROWS) rows.push({ line: reader.line!, order });
    await writer.write(order);
    // Lets the browser paint, which it cannot do while the file's chunks keep arriving.
    if (reader.recordsRead % 20_000 === 0) await new Promise((resolve) => setTimeout(resolve));
  }
  await writer.close();
  return { rows, rejected, cleaned: new Blob(parts, { type: 'text/csv' }), reader };
}
