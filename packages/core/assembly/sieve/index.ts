import { BOUNDS, ROWS } from '../memory';
import { INITIALS, REPORT, WATCHED, WATCHES } from './areas';
import { hasInnerComma, isKnown, KIND, OPAQUE, UNREAD } from './skeleton';

export { ENTRIES, INITIALS, MAX_WATCHES, REPORT, SKELETONS, TAGS, UNKNOWN, WATCHED, WATCHES } from './areas';

/** As in `RowFlag`. */
const ANNOTATION: u32 = 1;
const MAY_BE_BLANK: u32 = 2;
const FAULT: u32 = 8;

/** Whether each cell of a row is blank, or may be a name of the header. Any byte past ASCII may be space, or a letter's other case. */
function mayBeFiller(source: usize, firstField: u32, endField: u32): bool {
  for (let field = firstField; field < endField; field++) {
    let at = load<u32>(field << 3, BOUNDS);
    const end = load<u32>(field << 3, BOUNDS + 4);
    while (at < end && load<u8>(source + at) <= 0x20) at++;
    if (at >= end) continue;
    const first = <u32>load<u8>(source + at);
    const next = <u32>load<u8>(source + at, 1);
    const second = at + 1 < end && next > 0x20 ? next : 0;
    if ((first | second) < 0x80 && !load<u8>(((first & 31) << 5) | (second & 31), INITIALS)) return false;
  }
  return true;
}

function isHarmless(source: usize, field: u32, watch: u32): bool {
  const start = load<u32>(field << 3, BOUNDS);
  const length = load<u32>(field << 3, BOUNDS + 4) - start;
  if ((watch & KIND) >= UNREAD) {
    if ((watch & KIND) == OPAQUE) return !length;
    if (!hasInnerComma(source + start, length)) return true;
  }
  return length <= 32 && inline.always(isKnown(source + start, length, watch));
}

/**
 * Passes the rows from `row` that are plainly records or plainly none, and whose cells show no column anything new.
 * Gives the first that it did not pass, or `endRow`. The columns from `columns` on all have the tag `beyond`.
 */
export function sift(
  row: u32,
  endRow: u32,
  source: usize,
  watchedCount: u32,
  columns: u32,
  beyond: u32,
  skipsBlank: bool,
): u32 {
  let records: u32 = 0;
  let column: i32 = -1;
  store<i32>(REPORT, -1, 12);
  for (; row < endRow; row++) {
    const first = load<u32>(row << 4, ROWS);
    const width = load<u32>(row << 4, ROWS + 16) - first;
    const flags = load<u32>(row << 4, ROWS + 12);
    if (flags) {
      if (flags & FAULT) break;
      if (flags & ANNOTATION) continue;
      const isEmpty = load<u32>(first << 3, BOUNDS + 4) == load<u32>(row << 4, ROWS + 4);
      if (flags == MAY_BE_BLANK && isEmpty && skipsBlank) continue;
    }
    if (inline.always(mayBeFiller(source, first, first + width))) break;

    for (let index: u32 = 0; index < watchedCount; index++) {
      const position = <u32>load<u16>(index << 1, WATCHED);
      if (position >= width) break;
      if (inline.always(isHarmless(source, first + position, load<u32>(position << 2, WATCHES)))) continue;
      column = position;
      break;
    }
    for (let position = columns; beyond && position < width && column < 0; position++)
      if (!isHarmless(source, first + position, beyond)) column = position;
    if (column >= 0) break;
    records++;
  }
  store<u32>(REPORT, records);
  store<i32>(REPORT, column, 4);
  return row;
}
