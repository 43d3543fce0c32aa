import type { Cells } from '../../read/cells.js';
import type { Column } from '../../read/column.js';
import { Byte, type Grammar } from '../../scan/grammar.js';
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
  const unread = commasMatter ? Watch.Unread | (Byte.Point << 8) : 0;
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

const COMMA = 0x2c;
const signOf = (watch: number): number => (watch >> 8) & 0xff;

export const isDate = (watch: number): boolean => (watch & Watch.Opaque) === Watch.Date;

/** The decimal sign that most cells will have. */
export function usualSign(watches: readonly number[]): number {
  return watches.some((watch) => signOf(watch) === COMMA) ? COMMA : Byte.Point;
}

/** Fills the patterns of ../../../assembly/sieve. The last watch is for no column of a row of the right width. */
export function markPatterns(patterns: readonly Uint8Array[], watches: readonly number[]): void {
  const width = watches.length - 1;
  const sign = usualSign(watches);
  for (const pattern of patterns) pattern.fill(0);
  for (let field = 0; width && field < width + 64; field++) {
    const watch = watches[field % width];
    const bits = [field % width === width - 1, !!watch, !!watch && signOf(watch) !== sign];
    bits.forEach((bit, index) => (patterns[index][field >> 3] |= +bit << (field & 7)));
  }
}

/**
 * Marks how a row may start that is no record, as `INITIALS` of ../../../assembly/sieve has it: with space, an empty
 * cell, a comment, or the first two characters of a name.
 */
export function markInitials(initials: Int32Array, names: readonly string[], grammar: Grammar): void {
  initials.fill(-1).fill(0, Byte.Space + 1, 0x80);
  for (const token of [grammar.delimiter, grammar.quote, grammar.comment])
    if (token.length) initials[token[0]] = -1;
  for (const name of names.map((each) => each.trim().toLowerCase())) {
    // Anything may follow a name of one character.
    const seconds = name.length > 1 ? 1 << name.charCodeAt(1) : -1;
    for (const first of [name, name.toUpperCase()])
      if (first && first < '\x80') initials[first.charCodeAt(0)] |= seconds;
  }
}
