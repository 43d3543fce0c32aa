import { BOUNDS, INPUT, SLOTS } from '../memory';
import { DEFERRED_ROWS, ENDS, GAPS, HAS_GAPS, SPELLINGS, VALUES } from './areas';

// Each function packs `count` cells of one column, every `width`th field from `field`, and gives how many of them it
// has listed in DEFERRED_ROWS. `empty` is the code in GAPS for a bare empty cell, or else one of these two:
const EMPTY_IS_TEXT: u32 = 0;
export const EMPTY_IS_DEFERRED: u32 = 3;

/** The first words of slots without a value, as in `Slot`. */
const DEFERRED_SLOT: i32 = -1;
const EMPTY_SLOT: i32 = -2;

/** Lists a row if it `isDeferred`, and gives the list's length. Empty cells come at random, so nothing branches on them. */
function note(length: u32, row: u32, isDeferred: u32): u32 {
  store<u16>(length << 1, row, DEFERRED_ROWS);
  return length + isDeferred;
}

/** Packs doubles, for numbers and dates. As for records, no NaN is a value: `Column.correct` defers a cell with any. */
export function packNumbers(field: u32, width: u32, count: u32, empty: u32): u32 {
  const mayBeGap = <u32>(empty != EMPTY_IS_DEFERRED);
  let deferred: u32 = 0;
  let gaps: u32 = 0;
  for (let row: u32 = 0, at = field << 3; row < count; row++, at += width << 3) {
    const bits = load<i64>(at, SLOTS);
    const hasNoValue = <u32>isNaN<f64>(reinterpret<f64>(bits));
    const isGap = (<u32>(bits == <i64>EMPTY_SLOT)) & mayBeGap;
    store<i64>(row << 3, bits & (<i64>hasNoValue - 1), VALUES);
    store<u8>(row, empty & -isGap, GAPS);
    gaps |= isGap;
    if (hasNoValue ^ isGap) deferred = inline.always(note(deferred, row, 1));
  }
  store<u32>(HAS_GAPS, gaps);
  return deferred;
}

/** Packs a byte for each boolean. */
export function packBooleans(field: u32, width: u32, count: u32, empty: u32): u32 {
  const mayBeGap = <u32>(empty != EMPTY_IS_DEFERRED);
  let deferred: u32 = 0;
  let gaps: u32 = 0;
  for (let row: u32 = 0, at = field << 3; row < count; row++, at += width << 3) {
    const word = load<i32>(at, SLOTS);
    const isGap = (<u32>(word == EMPTY_SLOT)) & mayBeGap;
    store<u8>(row, <u32>(word > 0), VALUES);
    store<u8>(row, empty & -isGap, GAPS);
    gaps |= isGap;
    deferred = inline.always(note(deferred, row, (<u32>(word < 0)) ^ isGap));
  }
  store<u32>(HAS_GAPS, gaps);
  return deferred;
}

/** Whether an empty cell is surely not `""`. `quote` is the last byte of a quote. */
function isBare(start: u32, quote: i32): u32 {
  return <u32>(<i32>load<u8>(start, INPUT - 1) != quote);
}

/** Most strings fit the first two stores. The next string overwrites what they copy too much. */
function copy(to: u32, from: usize, length: u32): void {
  v128.store(to, v128.load(from), VALUES);
  v128.store(to, v128.load(from, 16), VALUES + 16);
  for (let done: u32 = 32; done < length; done += 32) {
    v128.store(to + done, v128.load(from + done), VALUES);
    v128.store(to + done, v128.load(from + done, 16), VALUES + 16);
  }
}

function copyAll(field: u32, width: u32, count: u32, source: usize, base: u32, reach: u32): void {
  let size: u32 = 0;
  for (let end: u32 = 0, at = field << 3; end < count << 2; end += 4, at += width << 3) {
    const start = load<u32>(at, BOUNDS);
    const length = load<u32>(at, BOUNDS + 4) - start;
    inline.always(copy(size, source + start, reach ? max(length, reach) : length));
    size += length;
    store<u32>(end, base + size, ENDS);
  }
}

/**
 * Packs strings of which none is deferred and any may be empty, as `packStrings` would. It looks at no slot, and has
 * few enough values to keep them all in registers. `usual` is about how long the column's strings are.
 */
export function packPlainStrings(
  field: u32,
  width: u32,
  count: u32,
  source: usize,
  base: u32,
  usual: u32,
): void {
  // Copying as much for each as most need takes less time than a branch on its length, which is often mispredicted.
  if (usual > 20)
    inline.always(copyAll(field, width, count, source, base, min(usual + (usual >> 1), 512) | 1));
  else inline.always(copyAll(field, width, count, source, base, 0));
  store<u32>(HAS_GAPS, 0);
}

/** Packs the bytes of strings from `source`. Their ends are counted from `base`. A deferred one has no bytes. */
export function packStrings(
  field: u32,
  width: u32,
  count: u32,
  empty: u32,
  source: usize,
  quote: i32,
  base: u32,
): u32 {
  // An empty cell is deferred where a quote precedes it. These make that always or never, without a branch.
  const kept: u32 = empty == EMPTY_IS_DEFERRED ? 0 : -1;
  const passed = <u32>(empty == EMPTY_IS_TEXT);
  let deferred: u32 = 0;
  let gaps: u32 = 0;
  let size: u32 = 0;
  for (let row: u32 = 0, at = field << 3; row < count; row++, at += width << 3) {
    const start = load<u32>(at, BOUNDS);
    const length = load<u32>(at, BOUNDS + 4) - start;
    const isPlain = length | (((<u32>load<u8>(start, INPUT - 1)) ^ quote) & kept) | passed;
    let gap: u32 = 0;
    if (min(isPlain, load<u32>(at, SLOTS) - DEFERRED_SLOT)) {
      inline.always(copy(size, source + start, length));
      size += length;
      gap = empty & ((<i32>length - 1) >> 31);
    } else {
      deferred = inline.always(note(deferred, row, 1));
    }
    store<u8>(row, gap, GAPS);
    gaps |= gap;
    store<u32>(row << 2, base + size, ENDS);
  }
  store<u32>(HAS_GAPS, gaps);
  return deferred;
}

/** The code of the spelling that some bytes are, or -1. */
function lookUp(start: usize, length: u32): i32 {
  const bucket = (length * 31 + <u32>load<u8>(start) * 7 + <u32>load<u8>(start + length - 1)) & 0xff;
  for (let entry = load<u32>(bucket << 2, SPELLINGS); entry; entry = load<u32>(entry, SPELLINGS)) {
    if (load<u32>(entry, SPELLINGS + 4) != length) continue;
    let same: u32 = 0;
    let step: u32 = 16;
    for (; step == 16 && same < length; same += step) {
      const differing = i8x16.ne(v128.load(start + same), v128.load(entry + same, SPELLINGS + 12));
      step = ctz((<u32>i8x16.bitmask(differing)) | 0x10000);
    }
    if (same >= length) return load<i32>(entry, SPELLINGS + 8);
  }
  return -1;
}

/** Packs the code of each cell that is in SPELLINGS (i32). */
export function packCodes(field: u32, width: u32, count: u32, empty: u32, source: usize, quote: i32): u32 {
  let deferred: u32 = 0;
  let gaps: u32 = 0;
  for (let row: u32 = 0, at = field << 3; row < count; row++, at += width << 3) {
    const start = load<u32>(at, BOUNDS);
    const length = load<u32>(at, BOUNDS + 4) - start;
    const code = length ? inline.always(lookUp(source + start, length)) : -1;
    const isGap = (<u32>!length) & (<u32>(empty != EMPTY_IS_DEFERRED)) & inline.always(isBare(start, quote));
    store<i32>(row << 2, max(code, 0), VALUES);
    store<u8>(row, empty & -isGap, GAPS);
    gaps |= isGap;
    deferred = inline.always(note(deferred, row, (<u32>(code < 0)) ^ isGap));
  }
  store<u32>(HAS_GAPS, gaps);
  return deferred;
}
