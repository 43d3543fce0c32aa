import { ENTRIES, REPORT, SKELETONS, TAGS, UNKNOWN } from './areas';

/** The parts of a watch, as src/addons/split/watches.ts has them. */
export const EVERY_CELL: u32 = 1 << 16;
export const KIND: u32 = 3 << 6;
const DATE: u32 = 1 << 6;
export const UNREAD: u32 = 2 << 6;
export const OPAQUE: u32 = 3 << 6;

export function digitsOf(bytes: v128): v128 {
  return i8x16.lt_s(i8x16.add(bytes, i8x16.splat(0x50)), i8x16.splat(-118));
}

/** Each lane of `lanes` moved up by one, with the last of `before` in the first. */
function shifted(before: v128, lanes: v128): v128 {
  return i8x16.shuffle(before, lanes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
}

function firstLanes(count: u32): v128 {
  return i8x16.lt_s(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(<i8>count));
}

/** What a number shows depends on its signs, the lengths of its runs of digits, and whether they start with zero. */
function numberSkeleton(bytes: v128, digits: v128, digitsBefore: v128): v128 {
  const one = i8x16.splat(0x31);
  const isKeptZero = v128.andnot(i8x16.eq(bytes, i8x16.splat(0x30)), shifted(digitsBefore, digits));
  return v128.bitselect(one, bytes, v128.andnot(digits, isKeptZero));
}

/** What a date shows depends on whether a day or month is past 12. They stand in the first six bytes, where 3 to 9 are alike. */
function dateSkeleton(bytes: v128, digits: v128, isHead: bool): v128 {
  const one = i8x16.splat(0x31);
  const head = v128.bitselect(i8x16.min_u(bytes, i8x16.splat(0x33)), one, i64x2(0xffffffffffff, 0));
  return v128.bitselect(isHead ? head : one, bytes, digits);
}

/** Whether a cell of up to 32 bytes has a skeleton that is known. If not, that is left in UNKNOWN. */
export function isKnown(at: usize, length: u32, watch: u32): bool {
  const isDate = (watch & KIND) == DATE;
  const bytes = v128.load(at);
  const digits = inline.always(digitsOf(bytes));
  let head: v128;
  let tail = i8x16.splat(0);
  if (isDate) head = inline.always(dateSkeleton(bytes, digits, true));
  else head = inline.always(numberSkeleton(bytes, digits, tail));
  head = v128.and(head, inline.always(firstLanes(length)));
  let mixed = head;
  if (length > 16) {
    const rest = v128.load(at, 16);
    const restDigits = inline.always(digitsOf(rest));
    if (isDate) tail = inline.always(dateSkeleton(rest, restDigits, false));
    else tail = inline.always(numberSkeleton(rest, restDigits, digits));
    tail = v128.and(tail, inline.always(firstLanes(length - 16)));
    mixed = i8x16.add(head, tail);
  }

  const tag = watch | length;
  const key = <u64>i64x2.extract_lane(mixed, 0) + rotl<u64>(i64x2.extract_lane(mixed, 1), 29) + tag;
  let entry = <u32>((key * 0x9e3779b97f4a7c15) >> 54);
  for (let found = load<u32>(entry << 2, TAGS); found; found = load<u32>(entry << 2, TAGS)) {
    const difference = v128.or(
      v128.xor(head, v128.load(entry << 5, SKELETONS)),
      v128.xor(tail, v128.load(entry << 5, SKELETONS + 16)),
    );
    if (found == tag && !v128.any_true(difference)) return true;
    entry = (entry + 1) & (ENTRIES - 1);
  }
  v128.store(UNKNOWN, head);
  v128.store(UNKNOWN, tail, 16);
  store<u32>(REPORT, tag, 24);
  store<u32>(REPORT, entry, 28);
  return false;
}
