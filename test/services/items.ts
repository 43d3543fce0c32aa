import { mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { converters, defineRecord } from 'tabulon';
import { file } from 'tabulon/node';
import { rowsOf } from './postgres-pool.js';

export const Item = defineRecord({ id: converters.int32, note: converters.string });

/** It has no key, so nothing but the ledger keeps a row from being stored twice. */
export const ITEM_TABLE = 'CREATE TABLE item (id int CHECK (id >= 0), note text)';

export const range = (count, from = 1) => Array.from({ length: count }, (_, index) => from + index);

/** Each record takes two lines, so the nth starts on line 2n. */
export const textOf = (ids) => `id,note\n${ids.map((id) => `${id},"a\n${id},b"\n`).join('')}`;

export const storedIds = async (table = 'item') =>
  (await rowsOf(`SELECT id FROM ${table} ORDER BY id`)).flat();

const folder = mkdtempSync(join(tmpdir(), 'tabulon-items-'));
afterAll(() => rmSync(folder, { recursive: true }));
let seconds = 1e9;

/** Writes a file that is newer than all before it. */
export function fileOf(content, name = 'items.csv') {
  const path = join(folder, name);
  writeFileSync(path, Array.isArray(content) ? textOf(content) : content);
  utimesSync(path, seconds, ++seconds);
  return file(path);
}

/** A promise, with the function that resolves it. */
export function gate() {
  let open;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

export async function eventually(condition) {
  while (!(await condition())) await new Promise((resolve) => setTimeout(resolve, 20));
}
