// Makes new columns of plain values, for the few cases in which those at hand cannot go to Arrow as they are.
import { ColumnBuilder } from '../columns/column-builder.js';
import type { Column } from '../columns/column-types.js';
import { Forecast } from '../columns/forecast.js';
import { ARRAY, OPEN, type Storage, storageFor } from '../columns/storage.js';

export function columnOf(name: string, values: readonly unknown[], storage: Storage = OPEN): Column {
  const builder = new ColumnBuilder(name, storage, new Forecast());
  for (let row = 0; row < values.length; row++) builder.append(row, values[row]);
  return builder.finish(values.length);
}

export const hasValue = (value: unknown): boolean => value !== null && value !== undefined;

function haveOneLayout(first: Column, second: Column): boolean {
  if (first.kind === 'dictionary' && second.kind === 'dictionary') {
    const { dictionary } = second;
    return (
      first.dictionary.length === dictionary.length &&
      first.dictionary.every((value, at) => value === dictionary[at])
    );
  }
  if ('values' in first && 'values' in second && first.values.constructor !== second.values.constructor)
    return false;
  return first.kind === second.kind;
}

/** Gives the pieces of a column one layout. They differ where values chose it, or a later one widened it. */
export function alike(name: string, pieces: readonly Column[]): readonly Column[] {
  if (pieces.every((piece) => haveOneLayout(pieces[0], piece))) return pieces;
  const values = pieces.map((piece) => piece.toArray());
  const storages = new Set<Storage>();
  for (const piece of values) for (const value of piece) if (hasValue(value)) storages.add(storageFor(value));
  const storage = storages.size === 1 ? [...storages][0] : ARRAY;
  return values.map((piece) => columnOf(name, piece, storage));
}
