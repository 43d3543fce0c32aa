// The Arrow type and buffers for each layout of a column.
import * as arrow from 'apache-arrow';
import { excerpt } from '../../errors/excerpt.js';
import { TabularError } from '../../errors/tabular-error.js';
import type { Column, DictionaryColumn } from '../columns/column-types.js';
import { type Storage, STRING } from '../columns/storage.js';
import { alike, columnOf, hasValue } from './rebuild.js';

const TYPES: Readonly<Record<string, new () => arrow.DataType>> = {
  Int8Array: arrow.Int8,
  Int16Array: arrow.Int16,
  Int32Array: arrow.Int32,
  BigInt64Array: arrow.Int64,
  Uint8Array: arrow.Uint8,
  Uint16Array: arrow.Uint16,
  Uint32Array: arrow.Uint32,
  BigUint64Array: arrow.Uint64,
  Float32Array: arrow.Float32,
  Float64Array: arrow.Float64,
};

const INT64: Storage = { kind: 'bigint', type: BigInt64Array };

const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

function dataOf(type: arrow.DataType, { length, nullCount, validity }: Column, buffers: object): arrow.Data {
  return arrow.makeData({ type, length, nullCount, nullBitmap: validity, ...buffers });
}

function bitsOf(bytes: Uint8Array): Uint8Array {
  const bits = new Uint8Array(Math.ceil(bytes.length / 8));
  for (let row = 0; row < bytes.length; row++) bits[row >>> 3] |= bytes[row] << (row & 7);
  return bits;
}

function timestampsOf(name: string, times: Float64Array): BigInt64Array {
  const words = new Int32Array(times.length * 2);
  for (let row = 0; row < times.length; row++) {
    if (Number.isNaN(times[row]))
      throw new TabularError(
        'UNWRITABLE_VALUE',
        `column ${excerpt(name)} holds an invalid Date, which Arrow has no value for`,
      );
    words[row * 2] = times[row];
    words[row * 2 + 1] = Math.floor(times[row] / 2 ** 32);
  }
  return new BigInt64Array(words.buffer);
}

/** The text of a value that Arrow has no type for: its own where it has one, and otherwise JSON. */
function textOf(value: unknown): string {
  if (typeof value !== 'object') return String(value);
  const json = JSON.stringify(value, (_, inner: unknown) => {
    if (typeof inner === 'bigint') return String(inner);
    return ['Map', 'Set'].includes(tagOf(inner)) ? [...(inner as Iterable<unknown>)] : inner;
  });
  if (json[0] === '"') return JSON.parse(json);
  const text = Array.isArray(value) || !value!.toString ? '[object ' : String(value);
  return text.startsWith('[object ') ? json : text;
}

function offsetsOf(values: readonly unknown[]): Int32Array {
  const offsets = new Int32Array(values.length + 1);
  values.forEach(
    (value, row) => (offsets[row + 1] = offsets[row] + ((value as unknown[] | null)?.length ?? 0)),
  );
  return offsets;
}

function binaryData(piece: Column, values: readonly unknown[]): arrow.Data {
  const valueOffsets = offsetsOf(values);
  const data = new Uint8Array(valueOffsets[values.length]);
  values.forEach((value, row) => value && data.set(value as Uint8Array, valueOffsets[row]));
  return dataOf(new arrow.Binary(), piece, { valueOffsets, data });
}

function listChunks(name: string, pieces: readonly Column[], values: readonly unknown[][]): arrow.Data[] {
  const items = values.map((lists) => columnOf(name, lists.filter(hasValue).flat()));
  const children = arrowChunks(name, alike(name, items));
  const type = new arrow.List(new arrow.Field('item', children[0].type, true));
  return pieces.map((piece, at) =>
    dataOf(type, piece, { valueOffsets: offsetsOf(values[at]), child: children[at] }),
  );
}

/** Plain arrays take the type that all their values have. */
function arrayChunks(name: string, pieces: readonly Column[]): arrow.Data[] {
  const values = pieces.map((piece) => piece.toArray());
  const all = (test: (value: unknown) => boolean): boolean =>
    values.every((piece) => piece.every((value) => !hasValue(value) || test(value)));
  if (all(() => false)) return pieces.map(({ length }) => arrow.makeData({ type: new arrow.Null(), length }));
  if (all(Array.isArray)) return listChunks(name, pieces, values);
  if (all((value) => tagOf(value) === 'Uint8Array'))
    return pieces.map((piece, at) => binaryData(piece, values[at]));
  if (all((value) => typeof value === 'bigint' && BigInt.asIntN(64, value) === value))
    return arrowChunks(
      name,
      values.map((piece) => columnOf(name, piece, INT64)),
    );

  const texts = values.map((piece) =>
    columnOf(
      name,
      piece.map((value) => (hasValue(value) ? textOf(value) : null)),
      STRING,
    ),
  );
  if (texts.every(({ kind }) => kind === 'string')) return arrowChunks(name, texts);
  throw new TabularError(
    'UNWRITABLE_VALUE',
    `column ${excerpt(name)} holds half of a surrogate pair, which UTF-8 has no form for`,
  );
}

/** The pieces share one dictionary, as the IPC file format demands. */
function dictionaryChunks(name: string, pieces: readonly DictionaryColumn<unknown>[]): arrow.Data[] {
  const dictionary = new arrow.Vector(arrowChunks(name, [columnOf(name, pieces[0].dictionary)]));
  const indices = new TYPES[tagOf(pieces[0].indices)]() as arrow.Uint8;
  const type = new arrow.Dictionary(dictionary.type, indices);
  return pieces.map((piece) => dataOf(type, piece, { data: piece.indices, dictionary }));
}

function flatData(name: string, piece: Exclude<Column, { kind: 'array' | 'dictionary' }>): arrow.Data {
  switch (piece.kind) {
    case 'string':
      return dataOf(new arrow.Utf8(), piece, { valueOffsets: piece.offsets, data: piece.bytes });
    case 'boolean':
      return dataOf(new arrow.Bool(), piece, { data: bitsOf(piece.values) });
    case 'date':
      return dataOf(new arrow.TimestampMillisecond('UTC'), piece, { data: timestampsOf(name, piece.values) });
    default:
      return dataOf(new TYPES[tagOf(piece.values)](), piece, { data: piece.values });
  }
}

/** The Arrow data, all of one type, for the pieces of a column that have one layout. */
export function arrowChunks(name: string, pieces: readonly Column[]): arrow.Data[] {
  const { kind } = pieces[0];
  if (kind === 'array') return arrayChunks(name, pieces);
  if (kind === 'dictionary') return dictionaryChunks(name, pieces as DictionaryColumn<unknown>[]);
  return pieces.map((piece) => flatData(name, piece as Parameters<typeof flatData>[1]));
}
