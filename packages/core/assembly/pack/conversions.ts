import { readBoolean } from '../booleans';
import { readDate } from '../dates';
import { splat } from '../masks';
import { BOUNDS } from '../memory';
import { DEFERRED, readNumber } from '../numbers';
import { DEFERRED_ROWS, GAPS, HAS_GAPS, VALUES } from './areas';
import { EMPTY_IS_DEFERRED } from './cells';

// These convert a column straight from the input, without slots. Its cells are every `width`th field from `field`.
// `listCells` puts them all in DEFERRED_ROWS. Each `take` function goes through the `count` that are listed, stores in
// VALUES those that it can read, keeps the others on the list, and gives how many those are.

/** Lists the `count` cells, except the empty ones where those are gaps. It has no branch on them, as they come at random. */
export function listCells(field: u32, width: u32, count: u32, empty: u32): u32 {
  if (empty == EMPTY_IS_DEFERRED) {
    let rows = i16x8(0, 1, 2, 3, 4, 5, 6, 7);
    for (let at: u32 = 0; at < count << 1; at += 16, rows = i16x8.add(rows, i16x8.splat(8)))
      v128.store(at, rows, DEFERRED_ROWS);
    store<u32>(HAS_GAPS, 0);
    return count;
  }
  let listed: u32 = 0;
  memory.fill(VALUES, 0, count << 3);
  for (let row: u32 = 0, at = field << 3; row < count; row++, at += width << 3) {
    const isFilled = <u32>(load<u32>(at, BOUNDS) != load<u32>(at, BOUNDS + 4));
    store<u8>(row, empty & (isFilled - 1), GAPS);
    store<u16>(listed << 1, row, DEFERRED_ROWS);
    listed += isFilled;
  }
  store<u32>(HAS_GAPS, count - listed);
  return listed;
}

/** Takes the numbers that `convertNumbers` would. */
export function takeNumbers(
  field: u32,
  width: u32,
  count: u32,
  source: usize,
  sign: u32,
  decimals: u32,
  least: f64,
  most: f64,
): u32 {
  const signs = splat(sign - 0x30);
  let kept: u32 = 0;
  for (let entry: u32 = 0; entry < count << 1; entry += 2) {
    const row = <u32>load<u16>(entry, DEFERRED_ROWS);
    const at = (field + row * width) << 3;
    const value = reinterpret<f64>(
      inline.always(
        readNumber(source + load<u32>(at, BOUNDS), source + load<u32>(at, BOUNDS + 4), sign, signs, decimals),
      ),
    );
    if (value >= least && value <= most) store<f64>(row << 3, value, VALUES);
    else store<u16>(kept++ << 1, row, DEFERRED_ROWS);
  }
  return kept;
}

/** Takes the dates that `convertDates` would. */
export function takeDates(field: u32, width: u32, count: u32, source: usize): u32 {
  let kept: u32 = 0;
  for (let entry: u32 = 0; entry < count << 1; entry += 2) {
    const row = <u32>load<u16>(entry, DEFERRED_ROWS);
    const at = (field + row * width) << 3;
    const bits = inline.always(readDate(source + load<u32>(at, BOUNDS), source + load<u32>(at, BOUNDS + 4)));
    if (bits != DEFERRED) store<i64>(row << 3, bits, VALUES);
    else store<u16>(kept++ << 1, row, DEFERRED_ROWS);
  }
  return kept;
}

/** Takes the booleans that `convertBooleans` would, as a byte each. */
export function takeBooleans(field: u32, width: u32, count: u32, source: usize): u32 {
  let kept: u32 = 0;
  for (let entry: u32 = 0; entry < count << 1; entry += 2) {
    const row = <u32>load<u16>(entry, DEFERRED_ROWS);
    const at = (field + row * width) << 3;
    const start = load<u32>(at, BOUNDS);
    const value = inline.always(readBoolean(source + start, load<u32>(at, BOUNDS + 4) - start));
    if (value >= 0) store<u8>(row, value, VALUES);
    else store<u16>(kept++ << 1, row, DEFERRED_ROWS);
  }
  return kept;
}
