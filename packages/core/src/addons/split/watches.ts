import type { Cells } from '../../read/cells.js';
import type { Column } from '../../read/column.js';

/** What the sieve looks for in a column's cells. It stands in a tag as `kind << 6`. */
const enum Watch {
  Number,
  Date,
  /** Nothing reads it, so only a decimal comma counts. */
  Unread,
  /** Its converter is a user's, so only an empty cell is passed. */
  Opaque,
}

const UNREAD_TAG = Watch.Unread << 6;
const OPAQUE_TAG = Watch.Opaque << 6;

/** A tag for each column, 0 where nothing in it can matter, and the tag of any further ones. */
export interface Watches {
  readonly tags: readonly number[];
  readonly beyond: number;
}

/** Columns that have one converter and have learnt the same get one tag, and so share their skeletons. */
export function watchesOf(cells: Cells, hasUnreadColumns: boolean): Watches {
  const { conventions, settings } = cells.stream;
  const { showsComma, hasAssumed } = conventions.plan.conventions;
  const { width = 0, anyField } = cells.placements;
  const commasMatter =
    hasUnreadColumns && !settings.locale && !showsComma && (conventions.mayHaveCommas || hasAssumed);
  const unread = commasMatter ? UNREAD_TAG : 0;
  const classes = new Map<object, Map<string, number>>();
  let classCount = 0;

  function tagOf({ converter, state, hasConventions }: Column): number {
    if (!hasConventions) return 0;
    if (!converter.convention) return OPAQUE_TAG;
    const learnt = JSON.stringify(state, (key, value) =>
      /^(position|since|firstShown)$/.test(key) ? undefined : value,
    );
    const known = classes.get(converter) ?? classes.set(converter, new Map()).get(converter)!;
    if (!known.has(learnt)) known.set(learnt, ++classCount);
    return (
      (known.get(learnt)! << 8) | ((converter.convention === 'dateOrder' ? Watch.Date : Watch.Number) << 6)
    );
  }

  const tags = new Array<number>(Math.max(width, anyField ? cells.columns.length : 0)).fill(unread);
  for (const column of cells.columns) if (column.position >= 0) tags[column.position] = tagOf(column);
  if (anyField) return { tags, beyond: cells.columns[0]?.hasConventions === false ? 0 : OPAQUE_TAG };
  return { tags, beyond: settings.longRows === 'truncate' ? unread : 0 };
}

/** Marks the first two characters of each name, as `INITIALS` of ../../../assembly/sieve has them. */
export function markInitials(initials: Uint8Array, names: readonly string[]): void {
  initials.fill(0);
  for (const name of names.map((each) => each.trim().toLowerCase())) {
    const at = (name.charCodeAt(0) & 31) << 5;
    const second = name.charCodeAt(1);
    // A quote is doubled in the bytes that the sieve sees.
    if (/^\W/.test(name)) initials.fill(1, at, at + 32);
    else if (name) initials[at | (second > 0x20 ? second & 31 : 0)] = 1;
  }
}
