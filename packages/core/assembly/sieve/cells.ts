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

/**
 * A bit for each field of a block that holds one of the `signs`, counted from the block's first. The last field, which
 * is open, follows `count` others.
 */
function fieldsWith(signs: u64, ends: u64, count: u32): u64 {
  // With no sign left, a step marks the open field. No sign is an end, so the greater mask has the last bit.
  const open = (<u64>(signs <= ends)) << count;
  let fields: u64 = 0;
  do {
    fields |= (<u64>1) << popcnt(ends & (signs - 1));
    signs &= signs - 1;
    fields |= (<u64>1) << popcnt(ends & (signs - 1));
    signs &= signs - 1;
  } while (signs);
  return fields & ~open;
}

/** A bit for each field of a block that ends a row, and perhaps for some past its last end. */
function lastFieldsOf(rowEnds: u64, ends: u64): u64 {
  const delimiters = ends ^ rowEnds;
  let fields: u64 = 0;
  let unit: u64 = 1;
  do {
    fields |= unit << popcnt(delimiters & (rowEnds - 1));
    rowEnds &= rowEnds - 1;
    fields |= (unit << 1) << popcnt(delimiters & (rowEnds - 1));
    rowEnds &= rowEnds - 1;
    unit <<= 2;
  } while (rowEnds);
  return fields;
}

function patternFrom(area: usize, column: u32): u64 {
  return load<u64>(area + (column >> 3)) >> (column & 7);
}

/**
 * Lists, from the byte `entry` of CELL_LIST on, the cells of one block that may show something, and gives the list's
 * size. `column` is that of its first field, and `signed` the same if that has had a sign, or else -1.
 */
function listBlock(entry: u32, block: u32, events: u64, column: u32, signed: u32, columns: u32): u32 {
  const ends = load<u64>(block >> 1, FIELD_ENDS);
  const rowEnds = load<u64>(block >> 1, ROW_ENDS);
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
  return entry;
}

/**
 * Lists the cells before `limit` that may show their column something, each by a byte in it or by its end, and gives
 * how many. `columns` is the last entry in WATCHES.
 */
export function listCells(limit: u32, columns: u32, seesEveryCell: bool): u32 {
  let entry: u32 = 0;
  /** The fields from the row's start up to the block's. */
  let column: u32 = 0;
  /** 1 where the field that is open has had a sign. */
  let wasSigned: u64 = 0;
  let anyOdd: u64 = 0;
  const plainColumns: u32 = seesEveryCell ? 0 : columns;
  for (let at: u32 = 0; at << 1 < limit; at += 32) {
    const ends = load<u64>(at, FIELD_ENDS);
    const rowEnds = load<u64>(at, ROW_ENDS);
    const usual = load<u64>(at, USUAL_SIGNS);
    const signs = usual | load<u64>(at, OTHER_SIGNS);
    const count = <u32>popcnt(ends);
    // Adding a field's first sign carries through the rest of it, which leaves just the later ones set.
    const carried = ~ends + signs + wasSigned;
    const signed = wasSigned;
    wasSigned = (signs | ~(ends | carried)) >> 63;
    const odd = (signs & carried) | (signs ^ usual);

    // Most blocks have rows of the right width, and signs only where they are harmless.
    if (column < plainColumns) {
      let suspects =
        (inline.always(lastFieldsOf(rowEnds, ends)) ^ inline.always(patternFrom(LAST_COLUMNS, column))) &
        ~(~(<u64>0) << count);
      suspects |=
        inline.always(fieldsWith(signs & ~carried, ends, count)) &
        inline.always(patternFrom(STRICT_COLUMNS, column));
      // Odd signs come at random, so after the first they are always looked for.
      if ((anyOdd |= odd))
        suspects |=
          inline.always(fieldsWith(odd & ~(~ends + odd), ends, count)) &
          inline.always(patternFrom(WATCHED_COLUMNS, column));
      // A pattern reaches for 56 fields.
      if (!(suspects | ((count + 8) >> 6))) {
        column += count - <u32>popcnt(rowEnds) * columns;
        continue;
      }
    }

    const events = (signs | (seesEveryCell ? ends : rowEnds)) & inline.always(below(limit, at << 1));
    entry = inline.always(listBlock(entry, at << 1, events, column, signed ? column : -1, columns));
    column = rowEnds ? <u32>popcnt((ends >> 1) >> (63 - clz(rowEnds))) : column + count;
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
