import type { ConverterContext, TabularConverter } from 'tabulon';
import { converters, defineRecord, TabularError, tryParse } from 'tabulon';

export const SEEDED = { seed: 20240131, numRuns: 500 };

export const inLocale = (locale: string): ConverterContext => ({ locale });

/** The code and message of the `TabularError` that `action` throws. */
export function failure(action: () => unknown): string {
  let result: unknown;
  try {
    result = action();
  } catch (error) {
    if (error instanceof TabularError) return `${error.code} ${error.message}`;
    throw error;
  }
  throw new Error(`Expected an error, but got ${String(result)}`);
}

/** Reads cells as one column of a file. A bad cell gives the code of its error. */
export function readColumn(converter: TabularConverter<any>, cells: readonly string[]): unknown[] {
  const text = ['id\tcell', ...cells.map((cell, index) => `${index}\t${cell}`)].join('\n');
  const { records, errors } = tryParse(defineRecord({ id: converters.int32, cell: converter }), text);
  const results: unknown[] = [];
  for (const { id, cell } of records) results[id] = cell;
  for (const { record, code } of errors) results[record! - 1] = code;
  return results;
}
