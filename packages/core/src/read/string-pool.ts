import { detached } from '../text/strings.js';

const MAX_STRINGS = 4096;
/** Longer strings seldom repeat, and would let a pool grow large. */
const MAX_LENGTH = 128;
/** Fewer cells than this say too little of a column, and leave too little to gain. */
const MIN_CELLS = 32;

/** The strings that one column repeats. Kept records then share them, which spares memory and the collector's time. */
export class StringPool {
  private strings: Map<string, string> | undefined = undefined;
  private pays = true;

  /** A forced pool stays on whatever the column holds, as it also frees each string from its window. */
  constructor(readonly isForced: boolean) {}

  wants(cells: number): boolean {
    return this.isForced || (this.pays && cells >= MIN_CELLS);
  }

  /** Turns the pool off for a column that does not repeat. */
  judge(cells: number, distinct: number): void {
    this.pays = distinct * 4 <= cells;
  }

  share(text: string): string {
    const strings = (this.strings ??= new Map());
    let shared = text.length <= MAX_LENGTH ? strings.get(text) : undefined;
    if (shared === undefined) {
      shared = detached(text);
      if (text.length <= MAX_LENGTH && strings.size < MAX_STRINGS) strings.set(shared, shared);
    }
    return shared;
  }
}
