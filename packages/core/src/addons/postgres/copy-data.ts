import { escapeCell, NULL_CELL } from './cell-text.js';
import type { Query } from './key-sequence.js';
import type { Row } from './row-encoder.js';
import { quote, type Table } from './table.js';

/** A `COPY` statement, and a line for each of its rows. */
export interface CopyData {
  readonly statement: string;
  readonly lines: readonly string[];
}

/** `COPY` gives a default to a whole column or not at all, so the server is asked for those of single cells. */
async function fillDefaults(
  query: Query,
  rows: readonly Row[],
  index: number,
  sql: string | null,
): Promise<void> {
  const open = rows.filter((row) => row[index] === undefined);
  if (!open.length) return;
  const defaults =
    sql === null
      ? []
      : await query<{ text: string | null }>(`SELECT ${sql} AS text FROM generate_series(1, ${open.length})`);
  open.forEach((row, place) => {
    const text = defaults[place]?.text;
    row[index] = text == null ? NULL_CELL : escapeCell(text);
  });
}

/** Names the columns for which some row has a cell, and completes the rows. */
export async function copyDataOf(
  query: Query,
  { sql, columns }: Table,
  rows: readonly Row[],
): Promise<CopyData> {
  const indexes = [...columns.keys()].filter((index) => rows.some((row) => row[index] !== undefined));
  // A list of columns cannot be empty.
  if (!indexes.length) indexes.push(0);
  for (const index of indexes) await fillDefaults(query, rows, index, columns[index].defaultText);
  const names = indexes.map((index) => quote(columns[index].name));
  return {
    statement: `COPY ${sql} (${names.join(', ')}) FROM STDIN (ENCODING 'UTF8')`,
    lines: rows.map((row) => `${indexes.map((index) => row[index]).join('\t')}\n`),
  };
}
