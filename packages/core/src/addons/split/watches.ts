import type { Cells } from '../../read/cells.js';
import type { Column } from '../../read/column.js';
import { showsNothingNew } from './trial.js';

/**
 * What the sieve looks for in a column, as bits. Those from 8 hold a sign that is harmless where it is a cell's only one, and
 * those from 17 a number for the columns that share their skeletons. The lowest six are for a skeleton's length.
 */
export const enum Watch {
  Date = 1 << 6,
  /** Nothing reads it, so only a decimal comma counts. */
  Unread = 2 << 6,
  /** Its converter is a user's, so only an empty cell is passed. */
  Opaque = 3 << 6,
  /** Even a cell without a point, a comma or a year may show something. */
  EveryCell = 1 << 16,
}

const OPAQUE = Watch.Opaque | Watch.EveryCell;

/** A watch for each column, 0 where nothing in it can matter, and then one for all further columns. */
export function watchesOf(cells: Cells, hasUnreadColumns: boolean): number[] {
  const { conventions, settings } = cells.stream;
  const { showsComma, hasAssumed } = conventions.plan.conventions;
  const { width = 0, anyField } = cells.placements;
  const commasMatter =
    hasUnreadColumns && !settings.locale && !showsComma && (conventions.mayHaveCommas || hasAssumed);
  const unread = commasMatter ? Watch.Unread : 0;
  const made = new Map<object, Map<string, number>>();
  let count = 0;

  function newWatch(column: Column): number {
    const { convention } = column.converter;
    const passes = (skeleton: string): boolean => showsNothingNew(skeleton, column, conventions);
    const isHarmless = (sign: string): boolean => [`1${sign}1`, `1${sign}111`, `0${sign}111`].every(passes);
    const number = ++count << 17;
    if (convention === 'currency' || !passes('1')) return number | Watch.EveryCell;
    const sign = ['.', ','].find(isHarmless)?.charCodeAt(0) ?? 0;
    return number | (sign << 8) | (convention === 'dateOrder' ? Watch.Date : 0);
  }

  /** Columns that have one converter and have learnt the same get one watch. */
  function watchOf(column: Column): number {
    const { converter, state } = column;
    if (!column.hasConventions) return 0;
    if (!converter.convention || settings.transformCell) return OPAQUE;
    const learnt = JSON.stringify(state, (key, value) =>
      /^(position|since|firstShown)$/.test(key) ? undefined : value,
    );
    const known = made.get(converter) ?? made.set(converter, new Map()).get(converter)!;
    return known.get(learnt) ?? known.set(learnt, newWatch(column)).get(learnt)!;
  }

  const watches = new Array<number>(anyField ? cells.columns.length : width).fill(unread);
  for (const column of cells.columns) if (column.position >= 0) watches[column.position] = watchOf(column);
  if (anyField) return [...watches, watches[0] === 0 ? 0 : OPAQUE];
  return [...watches, settings.longRows === 'truncate' ? unread : 0];
}

/** Marks the first two characters of each name, as `INITIALS` of ../../../assembly/sieve has them. */
export function markInitials(initials: Uint8Array, names: readonly string[]): void {
  initials.fill(0);
  for (const name of names.map((each) => each.trim().toLowerCase())) {
    const at = (name.charCodeAt(0) & 31) << 5;
    // Anything may follow a name of one character, and a quote is doubled in the bytes that the sieve sees.
    if (/^(?:\W|.$)/.test(name)) initials.fill(1, at, at + 32);
    else if (name) initials[at | (name.charCodeAt(1) & 31)] = 1;
  }
}
