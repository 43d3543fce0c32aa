import { detached } from '../../text/strings.js';
import type { Logical } from './cell-type.js';

/** Half of what V8 lets a `Map` hold. */
const MAP_SIZE = 1 << 23;

/** The values of a unique key so far, each with its line. */
export class SeenValues {
  private readonly maps: Map<Logical, number>[] = [new Map()];

  /** Gives the line on which a value was seen before, or else notes it. */
  add(value: Logical, line: number): number | undefined {
    const { maps } = this;
    for (const map of maps) {
      const first = map.get(value);
      if (first !== undefined) return first;
    }
    if (maps[0].size === MAP_SIZE) maps.unshift(new Map());
    maps[0].set(typeof value === 'string' ? detached(value) : value, line);
    return undefined;
  }
}
