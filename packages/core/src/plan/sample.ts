import type { FormatOptions } from '@tabulon/decorators';
import { Byte, type Grammar } from '../scan/grammar.js';
import { ScalarScanner } from '../scan/scalar-scanner.js';
import { decodeWindow } from '../scan/window-text.js';
import { type Grid, RowFlag, Window } from '../scan/window.js';

/** How much of the input detection looks at. */
export const SAMPLE_BYTES = 1 << 16;

/** Scans the whole records of a sample, at most `maxRows`, to see how a dialect fits it. */
export function scanSample(
  grammar: Grammar,
  bytes: Uint8Array,
  final: boolean,
  maxRows: number,
  columns: number = Infinity,
): Window {
  const window = new Window(grammar);
  const scanner = new ScalarScanner(grammar, { recordBytes: Infinity, columns });
  window.bytes = bytes;
  while (window.size < bytes.length && window.rowCount < maxRows) {
    const next = scanner.scan(window, window.size, bytes.length, final);
    if (next < 0) scanner.abandon(window);
    if (next <= window.size) break;
    window.size = next;
  }
  window.setNextRow(window.fieldCount, window.size, 0);
  decodeWindow(window, undefined);
  return window;
}

/** The text of each field of a record. */
export function fieldsOf(window: Grid, row: number): string[] {
  const fields: string[] = [];
  for (let field = window.firstField(row); fields.length < window.width(row); field++)
    fields.push(window.fieldText(field));
  return fields;
}

/** The records that hold something, that could be read, and that `skipRow` does not leave out. */
export function contentRows(window: Window, skipRow?: FormatOptions['skipRow']): number[] {
  const rows: number[] = [];
  for (let row = 0; row < window.rowCount; row++)
    if (!(window.flags(row) & (RowFlag.Annotation | RowFlag.Fault)) && !window.isBare(row)) rows.push(row);
  return skipRow ? rows.filter((row) => !skipRow(fieldsOf(window, row))) : rows;
}

/** Whether a space follows every delimiter, but for those before a quoted or empty field. */
export function alwaysSpaced(sample: Window, fromRow: number = 0): boolean {
  let spaces = 0;
  for (let row = fromRow; row < sample.rowCount; row++) {
    for (let field = sample.firstField(row) + 1; field < sample.firstField(row + 1); field++) {
      if (sample.bytes[sample.rawStart(field) - 1] === Byte.Space) spaces++;
      else if (!sample.isQuoted(field) && sample.fieldText(field)) return false;
    }
  }
  return spaces > 0;
}
