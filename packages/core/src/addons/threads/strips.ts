// How rows leave one thread's column, and join another's.
import { utf8Text } from '../../text/strings.js';
import type { ColumnBuilder } from '../columns/column-builder.js';
import { Gap } from '../columns/presence.js';
import type { Storage } from '../columns/storage.js';
import type { TypedStore } from '../columns/stores.js';
import type { StringStore } from '../columns/string-store.js';
import type { Strip } from './messages.js';

function stripOf({ storage: { kind }, store, gaps: allGaps }: ColumnBuilder, rows: number): Strip {
  const gaps = allGaps?.subarray(0, rows);
  if (kind !== 'string') {
    const values =
      kind === 'open' || kind === 'array' ? undefined : (store as TypedStore).values.subarray(0, rows);
    return { kind, values, offsets: undefined, gaps };
  }
  const { bytes, offsets } = store as StringStore;
  return { kind, values: bytes.subarray(0, offsets[rows]), offsets: offsets.subarray(0, rows + 1), gaps };
}

/** Hands over the arrays of a column, with its first rows, and leaves it empty. */
export function takeStrip(builder: ColumnBuilder, rows: number): Strip {
  const strip = stripOf(builder, rows);
  builder.restart();
  return strip;
}

function whole<View extends ArrayBufferView>(view: View): View {
  return new (view.constructor as new (buffer: ArrayBufferLike) => View)(view.buffer);
}

/** Gives an empty column the arrays of a strip that is no longer needed, if they suit it. */
export function reuseStrip(builder: ColumnBuilder, strip: Strip | undefined): void {
  if (!strip || !hasLayout(builder, strip)) return;
  const values = whole(strip.values!);
  const offsets = strip.offsets && whole(strip.offsets);
  Object.assign(builder.store, offsets ? { bytes: values, offsets } : { values });
  builder.capacity = offsets ? offsets.length - 1 : values.length;
  builder.gaps = strip.gaps && whole(strip.gaps);
}

function valueAt({ kind, values, offsets, gaps }: Strip, row: number, declared: Storage): unknown {
  if (gaps?.[row]) return gaps[row] === Gap.Null ? null : undefined;
  if (offsets) return utf8Text((values as Uint8Array).subarray(offsets[row], offsets[row + 1]));
  const value = values![row] as number;
  if (kind === 'date') return new Date(value);
  if (kind === 'dictionary' && declared.kind === kind) return declared.choices[value];
  return kind === 'boolean' ? value !== 0 : value;
}

function hasLayout({ storage, store }: ColumnBuilder, { kind, values }: Strip): boolean {
  if (storage.kind !== kind || !values) return false;
  return kind === 'string' || (store as TypedStore).values[Symbol.toStringTag] === values[Symbol.toStringTag];
}

function copyOffsets(target: Int32Array, at: number, source: Int32Array, from: number, to: number): void {
  const shift = target[at] - source[from];
  for (let row = from + 1, next = at + 1; row <= to; row++, next++) target[next] = source[row] + shift;
}

/** Appends the rows of a strip from `from` up to `to` to a column that has `at` rows. `declared` is its first layout. */
export function joinStrip(
  builder: ColumnBuilder,
  declared: Storage,
  at: number,
  strip: Strip,
  from: number,
  to: number,
): void {
  // A column takes its layout from its first value, and a default may have widened it.
  while (from < to && !hasLayout(builder, strip)) builder.append(at++, valueAt(strip, from++, declared));
  if (from === to) return;

  const { values, offsets, gaps } = strip;
  builder.reserve(at + to - from);
  builder.setGaps(at, to - from, gaps?.subarray(from, to));
  if (offsets) {
    const store = builder.store as StringStore;
    store.put((values as Uint8Array).subarray(offsets[from], offsets[to]), store.offsets[at], at + to - from);
    copyOffsets(store.offsets, at, offsets, from, to);
  } else {
    (builder.store as TypedStore).values.set((values as Uint8Array).subarray(from, to), at);
  }
}
