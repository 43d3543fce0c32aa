import { Field, makeData, RecordBatch, Schema, Struct, Table } from 'apache-arrow';
import { TabularError } from '../../errors/tabular-error.js';
import type { Column } from '../columns/column-types.js';
import { arrowChunks } from './arrow-data.js';
import { alike, columnOf } from './rebuild.js';

/** What `parseColumns` gives, or one batch of `readColumns`. */
interface AnyColumns {
  readonly rowCount: number;
  readonly columns: object;
}

function checked(batch: AnyColumns): AnyColumns {
  if (typeof batch?.rowCount === 'number' && typeof batch.columns === 'object') return batch;
  throw new TabularError(
    'INVALID_SOURCE',
    'toArrow takes what parseColumns gives, or the batches of readColumns',
  );
}

function tableOf(batches: readonly AnyColumns[]): Table {
  const byName = batches.map((batch) => new Map<string, Column>(Object.entries(checked(batch).columns)));
  const names = [...new Set(byName.flatMap((columns) => [...columns.keys()]))];
  const chunks = names.map((name) => {
    const pieces = byName.map(
      (columns, index) => columns.get(name) ?? columnOf(name, new Array(batches[index].rowCount).fill(null)),
    );
    return arrowChunks(name, alike(name, pieces));
  });
  const schema = new Schema(names.map((name, index) => new Field(name, chunks[index][0].type, true)));
  const type = new Struct(schema.fields);
  const recordBatches = batches.map(({ rowCount: length }, index) => {
    const children = chunks.map((data) => data[index]);
    return new RecordBatch(schema, makeData({ type, length, nullCount: 0, children }));
  });
  return new Table(schema, recordBatches);
}

async function awaitTable(source: AsyncIterable<AnyColumns>): Promise<Table> {
  const batches: AnyColumns[] = [];
  for await (const batch of source) batches.push(batch);
  return tableOf(batches);
}

/** A reader has both kinds of iterator, and refuses the one that its source cannot serve. */
function syncIterator(source: Partial<Iterable<AnyColumns>>): Iterator<AnyColumns> | undefined {
  try {
    return source[Symbol.iterator]?.();
  } catch (error) {
    if (error instanceof TabularError && error.code === 'ASYNC_REQUIRED') return undefined;
    throw error;
  }
}

/**
 * Makes an apache-arrow `Table` of columns, with a record batch for each batch. Numbers, strings, the indices of
 * dictionaries and the validity bitmaps are shared with the columns, not copied.
 *
 * @example
 * ```ts
 * const bytes = tableToIPC(toArrow(parseColumns(Order, file('orders.csv'))));
 * ```
 */
export function toArrow(columns: AnyColumns | Iterable<AnyColumns>): Table;
/** Makes a `Table` of batches that have to be awaited. */
export function toArrow(batches: AsyncIterable<AnyColumns>): Promise<Table>;
export function toArrow(
  source: AnyColumns | Iterable<AnyColumns> | AsyncIterable<AnyColumns>,
): Table | Promise<Table> {
  const any: Partial<Iterable<AnyColumns> & AsyncIterable<AnyColumns>> = Object(source);
  const iterator = syncIterator(any);
  if (iterator) return tableOf([...{ [Symbol.iterator]: () => iterator }]);
  return any[Symbol.asyncIterator]
    ? awaitTable(any as AsyncIterable<AnyColumns>)
    : tableOf([source as AnyColumns]);
}
