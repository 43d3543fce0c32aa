import { INPUT } from '../memory';
import {
  CELL_LIST,
  FIELD_ENDS,
  REPORT,
  LAST_COLUMNS,
  OTHER_SIGNS,
  ROW_ENDS,
  STRICT_COLUMNS,
  USUAL_SIGNS,
  WATCHED_COLUMNS,
  WATCHES,
} from './areas';
import { below, fieldEnd, fieldStart } from './outline';
import { EVERY_CELL, isKnown, KIND, OPAQUE, UNREAD } from './skeleton';

/** A bit for the field of the first of some `marks`, counted from the block's first. */
function fieldOfFirst(marks: u64, ends: u64): u64 {
  return select<u64>((<u64>1) << popcnt(ends & ~marks & (marks - 1)), 0, marks != 0);
}

/** A bit for each field of a block that holds or ends at one of the `marks`. */
function fieldsOf(marks: u64, ends: u64): u64 {
  let fields: u64 = 0;
  do {
    fields |= inline.always(fieldOfFirst(marks, ends));
    marks &= marks - 1;
    fields |= inline.always(fieldOfFirst(marks, ends));
    marks &= marks - 1;
  } while (marks);
  return fields;
}

function patternFrom(area: usize, column: u32): u64 {
  return load<u64>(area + (column >> 3)) >> (column & 7);
}

/**
 * Lists the cells before `limit` that may show their column something, each by a byte in it or by its end, and gives
 * how many. `columns` is the last entry in WATCHES.
 */
export function listCells(limit: u32, columns: u32, seesEveryCell: bool): u32 {
  let entry: u32 = 0;
  /** The fields from the row's start up to the block's, which may be fewer than none. */
  let column: u32 = 0;
  /** The column of the last sign, if it is in this row. */
  let signed: u32 = -1;
  for (let block: u32 = 0; block < limit; block += 64) {
    const ends = load<u64>(block >> 1, FIELD_ENDS);
    const rowEnds = load<u64>(block >> 1, ROW_ENDS);
    const usual = load<u64>(block >> 1, USUAL_SIGNS);
    const others = load<u64>(block >> 1, OTHER_SIGNS);
    const count = <u32>popcnt(ends);

    // Most blocks have rows of the right width, and only the usual sign, at most once in a cell and where that is harmless.
    if (!seesEveryCell && column < columns && count < 56) {
      const signedFields = inline.always(fieldsOf(usual, ends));
      let suspects = signedFields & inline.always(patternFrom(STRICT_COLUMNS, column));
      const hasTwo = popcnt(signedFields) != popcnt(usual) || (signedFields & (<u64>(signed == column))) != 0;
      if (others != 0 || hasTwo) {
        const fields = (hasTwo ? signedFields : 0) | inline.always(fieldsOf(others, ends));
        suspects |= fields & inline.always(patternFrom(WATCHED_COLUMNS, column));
      }
      const lastFields = inline.always(patternFrom(LAST_COLUMNS, column)) & ~(~(<u64>0) << count);
      if (!suspects && inline.always(fieldsOf(rowEnds, ends)) == lastFields) {
        const isSigned = signedFields >> count != 0 || (!count && signed == column);
        column += count - <u32>popcnt(rowEnds) * columns;
        signed = select<u32>(column, -1, isSigned);
        continue;
      }
    }

    let events = (usual | others | (seesEveryCell ? ends : rowEnds)) & inline.always(below(limit, block));
    for (; events; events &= events - 1) {
      const bit = ctz(events);
      const position = column + <u32>popcnt(ends & ~events & (events - 1));
      const watch = load<u32>(min(position, columns) << 2, WATCHES);
      const at = block + <u32>bit;
      // A column may have a sign that is harmless where it is the cell's only one.
      const isOdd = (<u32>(<u32>load<u8>(at, INPUT) != ((watch >> 8) & 0xff))) | (<u32>(position == signed));
      const isDue = select<u32>(watch & EVERY_CELL, watch & -isOdd, (ends >> bit) & 1);
      store<u32>(entry, at, CELL_LIST);
      store<u32>(entry, position, CELL_LIST + 4);
      entry += (<u32>(isDue != 0)) << 3;
      const rowEnded = -((<u32>(rowEnds >> bit)) & 1);
      signed = position | rowEnded;
      column -= (position + 1) & rowEnded;
    }
    column += count;
  }
  return entry >> 3;
}

function isDigit(at: u32): bool {
  return <u32>load<u8>(INPUT + at) - 0x30 < 10;
}

/** Gives the first of the listed cells from `index` on that is not known to be harmless, or `count`, and reports where it is. */
export function checkCells(index: u32, count: u32, columns: u32, quote: i32): u32 {
  let checkedEnd: i32 = -1;
  store<i32>(REPORT, -1, 28);
  for (; index < count; index++) {
    const at = load<u32>(index << 3, CELL_LIST);
    const position = load<u32>(index << 3, CELL_LIST + 4);
    const watch = load<u32>(min(position, columns) << 2, WATCHES);
    if (<i32>at <= checkedEnd) continue;
    if ((watch & KIND) == UNREAD && !(load<u8>(at, INPUT) == 0x2c && isDigit(at - 1) && isDigit(at + 1)))
      continue;

    const start = inline.always(fieldStart(at));
    const quotes = <u32>(<i32>load<u8>(start, INPUT) == quote);
    checkedEnd = inline.always(fieldEnd(at));
    const length = <u32>checkedEnd - start - quotes * 2;
    if (!length) continue;
    if (
      (watch & KIND) != OPAQUE &&
      length <= 32 &&
      inline.always(isKnown(INPUT + start + quotes, length, watch))
    )
      continue;
    store<u32>(REPORT, at, 16);
    store<u32>(REPORT, position, 20);
    break;
  }
  return index;
}
