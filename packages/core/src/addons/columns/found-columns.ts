import { ColumnBuilder } from './column-builder.js';
import type { Column } from './column-types.js';
import type { Forecast } from './forecast.js';
import type { ColumnSet } from './known-columns.js';
import type { Member } from './members.js';
import { OPEN, type Storage } from './storage.js';

/** An object that lies deeper is one value, so one that contains itself has an end. */
const MAX_DEPTH = 6;

/** A place in the records. Where it holds a nested record, the value is in its children. */
interface Place {
  readonly keys: readonly string[];
  readonly builder: ColumnBuilder;
  readonly children: Map<string, Place>;
  /** What the model has here, if anything. */
  readonly declared: 'column' | 'record' | undefined;
  /** Whether some record has had its key. */
  isSeen: boolean;
}

function isNested({ keys, declared }: Place, value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null || declared === 'column') return false;
  const isObject = Object.prototype.toString.call(value) === '[object Object]';
  if (!keys.length) return isObject || Array.isArray(value);
  if (declared === 'record') return isObject;
  const prototype: object | null = Object.getPrototypeOf(value);
  return isObject && keys.length <= MAX_DEPTH && (!prototype || !Object.getPrototypeOf(prototype));
}

/**
 * The columns of records that a schema or a handler makes as it likes, found in the records themselves. The members
 * of the model underneath give the order and the layouts, as far as the records bear them out.
 */
export class FoundColumns implements ColumnSet {
  private readonly root: Place;

  constructor(
    members: readonly Member[],
    private readonly forecast: Forecast,
  ) {
    this.root = this.newPlace([], OPEN, 'record');
    for (const { keys, storage } of members) {
      let parent = this.root;
      for (const key of keys.slice(0, -1))
        parent = parent.children.get(key) ?? this.addChild(parent, key, OPEN, 'record');
      this.addChild(parent, keys.at(-1)!, storage, 'column');
    }
  }

  add(row: number, record: unknown): void {
    this.root.isSeen = true;
    this.addAt(this.root, row, record);
  }

  finish(rowCount: number): [string, Column][] {
    return this.finishAt(this.root, rowCount);
  }

  private addAt(place: Place, row: number, value: unknown): void {
    if (!isNested(place, value)) {
      place.builder.append(row, value);
      for (const child of place.children.values()) this.addAt(child, row, value === null ? null : undefined);
      return;
    }
    for (const key of Object.keys(value)) {
      if (place.children.has(key)) continue;
      const { builder } = this.addChild(place, key, OPEN, undefined);
      for (let before = 0; before < row; before++)
        builder.append(before, place.builder.isNull(before) ? null : undefined);
    }
    place.builder.append(row, undefined);
    for (const [key, child] of place.children) {
      const isThere = Object.hasOwn(value, key) || (key in value && !(key in Object.prototype));
      child.isSeen ||= isThere;
      this.addAt(child, row, isThere ? value[key] : undefined);
    }
  }

  private finishAt(place: Place, rowCount: number): [string, Column][] {
    const own = place.builder.finish(rowCount);
    const children = [...place.children.values()];
    // Until a record shows otherwise, the model's members stand.
    const hasValues = own.nullCount < rowCount;
    const isShown = hasValues || children.some(({ isSeen }) => isSeen);
    const nested = children.flatMap((child) => {
      const columns = this.finishAt(child, rowCount);
      return child.isSeen || !isShown ? columns : [];
    });
    const isColumn = hasValues || (!nested.length && place !== this.root);
    return isColumn ? [[place.builder.name, own], ...nested] : nested;
  }

  private addChild(parent: Place, key: string, storage: Storage, declared: Place['declared']): Place {
    const child = this.newPlace([...parent.keys, key], storage, declared);
    parent.children.set(key, child);
    return child;
  }

  private newPlace(keys: readonly string[], storage: Storage, declared: Place['declared']): Place {
    const builder = new ColumnBuilder(keys.length ? keys.join('.') : 'value', storage, this.forecast);
    return { keys, builder, children: new Map(), declared, isSeen: false };
  }
}
